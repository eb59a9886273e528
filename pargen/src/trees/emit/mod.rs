//! Writes a selector as Rust.

mod code;
mod interface;
mod labeller;
mod reducer;
#[cfg(test)]
#[allow(dead_code)]
mod runtime;
mod sites;

use indexmap::IndexSet;
use support::code::{Writer, identifier, one_line};
use support::{Diagnostic, Diagnostics, Idx, IndexVec, Source, Span, emit, output};

use super::Analysis;
use super::grammar::{
    FamilyId, NonterminalId, OperatorId, Rule, RuleId, TreeGrammar, Value, VariantId,
};
use super::plan::Plan;
use crate::emit::ALLOW;
use code::{Role, Snippet};
use sites::Sites;

pub fn generate(
    Analysis { grammar, plan, .. }: &Analysis,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let parameters =
        grammar.rust.parameters.iter().filter_map(|&span| parameter(span, source, diagnostics));
    let parameters: Vec<(&str, String)> = parameters.collect();
    let emitter = Emitter {
        grammar,
        plan,
        source,
        node: grammar.rust.node_type.map_or("N".into(), |span| one_line(&source[span])),
        tree: grammar.rust.tree_type.map(|span| one_line(&source[span])),
        operators: distinct(grammar.operators.iter().map(|operator| identifier(&operator.name))),
        goals: distinct(
            grammar.nonterminals.iter().map(|goal| identifier(&goal.name).replace("r#", "")),
        ),
        acting: State::new(&parameters, str::to_owned),
        looking: State::new(&parameters, read_only),
        snippets: grammar.rules.map(|rule| code::snippets(grammar, rule, source, diagnostics)),
    };
    (!diagnostics.has_errors()).then(|| emitter.file())
}

struct Emitter<'a> {
    grammar: &'a TreeGrammar,
    plan: &'a Plan,
    source: &'a Source,
    node: String,
    tree: Option<String>,
    operators: IndexVec<OperatorId, String>,
    goals: IndexVec<NonterminalId, String>,
    acting: State,
    looking: State,
    snippets: IndexVec<RuleId, Vec<Snippet>>,
}

/// The parameters of `%param`, as actions or as guards see them.
struct State {
    as_written: Vec<String>,
    /// Renamed so as to hide none of ours, and each after a comma.
    parameters: String,
    arguments: String,
}

impl State {
    fn new(parameters: &[(&str, String)], view: fn(&str) -> String) -> State {
        let as_written =
            parameters.iter().map(|(name, written)| format!("{name}: {}", view(written))).collect();
        let own = |name: &str| format!("the_{}", name.trim_start_matches("r#"));
        State {
            as_written,
            parameters: parameters
                .iter()
                .map(|(name, written)| format!(", {}: {}", own(name), view(written)))
                .collect(),
            arguments: parameters.iter().map(|(name, _)| format!(", {}", own(name))).collect(),
        }
    }
}

impl Emitter<'_> {
    fn file(&self) -> String {
        let (rust, out) = (&self.grammar.rust, &mut Writer::new());
        out.line(&output::header("pargen", self.source));
        out.blank();
        for &span in &rust.prologue {
            out.user_code(&self.source[span], self.source, span);
            out.blank();
        }
        for part in [interface::write_types, interface::write_methods] {
            part(self, out);
            out.blank();
        }
        out.verbatim(
            include_str!("runtime.rs")
                .split_once("// ---- copied from here ----\n")
                .expect("the marker")
                .1,
        );
        out.blank();
        interface::write_tables(self, out);

        let generic = if rust.node_type.is_some() { "" } else { ", N: TreeNode" };
        out.blank();
        emit!(out, "{ALLOW}\nimpl<'run, 'tree{generic}> YyRun<'run, 'tree, {}> {{", self.node);
        labeller::write(self, out);
        reducer::write(self, out);
        self.grammar.families.ids().for_each(|family| self.write_family(family, out));
        for (rule, snippets) in self.snippets.entries() {
            snippets.iter().for_each(|snippet| snippet.write(self, rule, out));
        }
        out.line("}");
        if let Some(span) = rust.epilogue {
            out.blank();
            out.user_code(&self.source[span], self.source, span);
        }
        std::mem::take(out).finish().trim_end().to_owned() + "\n"
    }

    fn write_family(&self, id: FamilyId, out: &mut Writer) {
        let family = &self.grammar.families[id];
        if family.values.is_empty() {
            return;
        }
        out.blank();
        out.comment(&format!("%family {}", family.name));
        emit!(
            out,
            "#[inline]\nfn family_{id}(operator: Operator) -> {} {{\nmatch operator {{",
            self.family_type(id)
        );
        for (&member, &value) in family.members.iter().zip(&family.values) {
            out.user_code(
                &format!("{} => {},", self.any_of(&[member]), &self.source[value]),
                self.source,
                value,
            );
        }
        out.line("_ => unreachable!(),\n}\n}");
    }

    fn cite(&self, rule: &Rule, out: &mut Writer) {
        out.comment(&format!(
            "{} ({}:{})",
            rule.text,
            self.source.short_name(),
            self.source.line(rule.span.start)
        ));
    }

    fn any_of(&self, operators: &[OperatorId]) -> String {
        operators
            .iter()
            .map(|&id| format!("Operator::{}", self.operators[id]))
            .collect::<Vec<_>>()
            .join(" | ")
    }

    fn type_of(&self, nonterminal: NonterminalId) -> String {
        self.grammar.nonterminals[nonterminal]
            .value_type
            .map_or("()".into(), |span| one_line(&self.source[span]))
    }

    fn family_type(&self, family: FamilyId) -> String {
        self.grammar.families[family]
            .value_type
            .map_or("&'static str".into(), |span| one_line(&self.source[span]))
    }

    fn state(&self, role: Role) -> &State {
        if role == Role::Action { &self.acting } else { &self.looking }
    }

    fn sites(&self, variant: VariantId) -> Sites<'_> {
        Sites::of(&self.grammar.variants[variant].pattern)
    }

    /// A call of one of a rule's blocks of code. The values of its nonterminals are in variables.
    fn call(&self, variant: VariantId, role: Role, sites: &Sites) -> String {
        let id = self.grammar.variants[variant].rule;
        let snippet = self.snippets[id]
            .iter()
            .find(|snippet| snippet.role == role)
            .expect("the rule has the code");
        let node = |place| &sites.at(place).node;
        let mut arguments = String::from(if self.tree.is_some() { ", self.view.0" } else { "" });
        arguments += &self.state(role).arguments;
        arguments.extend(snippet.nodes.iter().map(|place| format!(", {}", node(place))));
        arguments.extend(snippet.values.iter().map(|place| {
            match self.grammar.rules[id].symbols[place].value {
                Value::Member(family) => {
                    format!(", Self::family_{family}(self.view.operator({}))", node(place))
                }
                _ => format!(", value_{}", place.index() + 1),
            }
        }));
        format!("Self::{}({})", role.function(id), arguments.trim_start_matches(", "))
    }
}

fn parameter<'a>(
    span: Span,
    source: &'a Source,
    diagnostics: &mut Diagnostics,
) -> Option<(&'a str, String)> {
    let is_name = |name: &str| identifier(name.trim_start_matches("r#")) == name;
    let parts =
        source[span].split_once(':').map(|(name, written)| (name.trim(), one_line(written)));
    let parts = parts.filter(|(name, written)| is_name(name) && !written.is_empty());
    diagnostics.extend(
        parts.is_none().then(|| Diagnostic::error(span, "a parameter is written `name: Type`")),
    );
    parts
}

/// `&T` for `&mut T`.
fn read_only(written: &str) -> String {
    let after_sign = written.strip_prefix('&').map(str::trim_start);
    let after_lifetime = after_sign.map(|rest| {
        rest.strip_prefix('\'').and_then(|rest| rest.split_once(' ')).map_or(rest, |parts| parts.1)
    });
    after_lifetime
        .and_then(|rest| rest.strip_prefix("mut "))
        .map_or(written.to_owned(), |target| format!("&{target}"))
}

/// Names such as `a.b` and `a_b` give one identifier, so the later is lengthened.
fn distinct<I: Idx>(names: impl Iterator<Item = String>) -> IndexVec<I, String> {
    let mut taken = IndexSet::new();
    for mut name in names {
        while !taken.insert(name.clone()) {
            name.push('_');
        }
    }
    taken.into_iter().collect()
}
