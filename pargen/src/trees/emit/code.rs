//! The user's guards, computed costs and actions, each as a function of what it refers to.

use support::code::Writer;
use support::{BitSet, Diagnostic, Diagnostics, Idx, Source, Span, emit};

use super::Emitter;
use crate::reader::references::{self, Reference, Sigil, Target};
use crate::trees::grammar::{Cost, Place, Rule, RuleId, TreeGrammar, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Guard,
    Cost,
    Action,
}

impl Role {
    pub fn function(self, rule: RuleId) -> String {
        format!("{}_{}", ["guard", "cost", "action"][self as usize], rule.index() + 1)
    }
}

/// A block of code with names in the place of its references.
pub struct Snippet {
    pub role: Role,
    span: Span,
    text: String,
    pub nodes: BitSet<Place>,
    pub values: BitSet<Place>,
    assigns: bool,
}

pub fn snippets(
    grammar: &TreeGrammar,
    rule: &Rule,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> Vec<Snippet> {
    if rule.action.is_none()
        && grammar.nonterminals[rule.left].value_type.is_some()
        && rule.pattern.nonterminals().count() != 1
    {
        let name = &grammar.nonterminals[rule.left].name;
        let error = Diagnostic::error(
            rule.span,
            format!("this rule needs an action that gives `{name}` its value"),
        );
        diagnostics
            .push(error.note("only a pattern with one nonterminal passes a value on by itself"));
    }
    let cost = if let Cost::Computed(code) = rule.cost { Some(code) } else { None };
    let blocks = [(Role::Guard, rule.guard), (Role::Cost, cost), (Role::Action, rule.action)];
    blocks
        .into_iter()
        .filter_map(|(role, span)| Some(snippet(rule, role, span?, source, diagnostics)))
        .collect()
}

fn snippet(
    rule: &Rule,
    role: Role,
    span: Span,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> Snippet {
    #[cfg(feature = "cli")]
    diagnostics.extend(references::check_syntax(source, span).err());
    let mut snippet = Snippet {
        role,
        span,
        text: String::new(),
        nodes: BitSet::new(),
        values: BitSet::new(),
        assigns: false,
    };
    if role == Role::Action {
        let operands = rule.pattern.parts().filter(|part| part.nonterminal().is_some());
        snippet.values.extend(operands.map(|part| part.place));
    }
    let names = references::find(source, span).filter_map(|reference| {
        let name = snippet.name(rule, &reference, source).map_err(|error| diagnostics.push(error));
        Some((reference.span, name.ok()?))
    });
    snippet.text = references::replace(source, span, names);
    snippet
}

impl Snippet {
    fn name(
        &mut self,
        rule: &Rule,
        reference: &Reference,
        source: &Source,
    ) -> Result<String, Diagnostic> {
        let error = |problem: &str| {
            Diagnostic::error(reference.span, format!("`{}` {problem}", &source[reference.span]))
        };
        let too_early =
            || error("has no value yet").label("guards and costs run before any action");
        let place = match reference.target {
            Target::Result if reference.sigil == Sigil::Place => Place::new(0),
            Target::Result if self.role != Role::Action => return Err(too_early()),
            Target::Result => {
                self.assigns = true;
                return Ok("yy_result".into());
            }
            Target::Number(number) if (1..=rule.symbols.len() as i64).contains(&number) => {
                Place::new(number as usize - 1)
            }
            Target::Number(_) => {
                return Err(error("refers to no symbol")
                    .label(format!("the pattern has symbols 1 to {}", rule.symbols.len())));
            }
            Target::Name(name) => {
                let names =
                    rule.symbols.map(|symbol| symbol.alias.as_deref().unwrap_or(&symbol.name));
                match names.ids().filter(|&place| names[place] == name).collect::<Vec<_>>()[..] {
                    [place] => place,
                    [] => return Err(error("names no symbol of the pattern").suggest(name, names)),
                    _ => {
                        let help = format!("give each a name: `{name}[left]`, `{name}[right]`");
                        return Err(error("could mean more than one symbol").help(help));
                    }
                }
            }
        };
        let (used, prefix) = match (reference.sigil, rule.symbols[place].value) {
            (Sigil::Place, _) | (_, Value::Node) => (&mut self.nodes, "yy_node"),
            (_, Value::Reduced(_)) if self.role != Role::Action => {
                return Err(too_early().help("`@` in the place of `$` gives the node"));
            }
            _ => (&mut self.values, "yy_value"),
        };
        used.insert(place);
        Ok(format!("{prefix}{}", place.index() + 1))
    }

    pub fn write(&self, emitter: &Emitter, id: RuleId, out: &mut Writer) {
        let rule = &emitter.grammar.rules[id];
        let mut parameters =
            Vec::from_iter(emitter.tree.as_ref().map(|tree| format!("tree: &'tree {tree}")));
        parameters.extend(emitter.state(self.role).as_written.iter().cloned());
        parameters.extend(
            self.nodes
                .iter()
                .map(|place| format!("yy_node{}: {}", place.index() + 1, emitter.node)),
        );
        parameters.extend(self.values.iter().map(|place| {
            let value_type = match rule.symbols[place].value {
                Value::Member(family) => emitter.family_type(family),
                Value::Reduced(nonterminal) => emitter.type_of(nonterminal),
                Value::Node => unreachable!("counted among the nodes"),
            };
            format!("mut yy_value{}: {value_type}", place.index() + 1)
        }));
        let result = match self.role {
            Role::Guard => "bool".into(),
            Role::Cost => "u32".into(),
            Role::Action => emitter.type_of(rule.left),
        };

        out.blank();
        emitter.cite(rule, out);
        emit!(
            out,
            "#[inline]\nfn {}({}) -> {result} {{",
            self.role.function(id),
            parameters.join(", ")
        );
        if self.assigns {
            emit!(out, "let mut yy_result: {result};");
            out.user_code(&format!("{};", self.text), emitter.source, self.span);
            out.line("yy_result");
        } else {
            out.user_code(&self.text, emitter.source, self.span);
        }
        out.line("}");
    }
}
