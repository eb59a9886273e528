//! The code that follows the chosen rules down from the root, and runs their actions on the way back.

use support::code::Writer;
use support::{Idx, emit};

use super::Emitter;
use super::code::Role;
use super::sites::{Site, Sites};
use crate::trees::grammar::{NonterminalId, Pattern, VariantId};

pub fn write(emitter: &Emitter, out: &mut Writer) {
    let Emitter { grammar, node, .. } = emitter;
    let (parameters, arguments) = (&emitter.acting.parameters, &emitter.acting.arguments);
    let mut variants = grammar.variants.ids().peekable();
    for (goal, name) in emitter.goals.entries() {
        let value = emitter.type_of(goal);
        out.blank();
        emit!(
            out,
            "fn reduce_{name}(&mut self, node: {node}, at: usize, choice: YyChoice, depth: usize{parameters}) -> {value} {{"
        );
        out.line("if depth == YY_DEPTH {");
        emit!(out, "let task = YyTask {{ node, at, goal: {goal} }};");
        emit!(out, "return match self.deep_value(task{arguments}) {{");
        emit!(out, "Some(YyValue::Goal{goal}(value)) => value,\n_ => unreachable!(),\n}};\n}}");
        out.line("match choice {");
        while let Some(variant) = variants.next_if(|&variant| grammar.rule_of(variant).left == goal)
        {
            write_arm(emitter, variant, out);
        }
        out.line("_ => unreachable!(),\n}\n}");
    }

    out.blank();
    emit!(
        out,
        "#[cold]\nfn deep_value(&mut self, task: YyTask<{node}>{parameters}) -> ::std::option::Option<YyValue<'tree>> {{"
    );
    out.line("self.deep_reduce(task, |run, task| match task.goal {");
    for (goal, name) in emitter.goals.entries() {
        emit!(
            out,
            "{goal} => YyValue::Goal{goal}(run.reduce_{name}(task.node, task.at, run.choice(task.at, {goal}), YY_DEPTH - 1{arguments})),"
        );
    }
    out.line("_ => unreachable!(),\n})\n}");
}

fn write_arm(emitter: &Emitter, variant: VariantId, out: &mut Writer) {
    let rule = emitter.grammar.rule_of(variant);
    if rule.pattern.nonterminal() == Some(rule.left) {
        return;
    }
    let sites = emitter.sites(variant);
    emitter.cite(rule, out);
    emit!(out, "{variant} => {{");
    for site in sites.iter().skip(1).filter(|site| site.has_label()) {
        out.line(&site.bind_label());
    }
    // Fetched early, the choices are at hand when a mispredicted branch waits for them.
    for (site, goal) in sites.iter().filter_map(|site| Some((site, site.pattern.nonterminal()?))) {
        emit!(
            out,
            "let choice_{} = self.choice({}, {goal});",
            site.pattern.place.index() + 1,
            site.at
        );
    }
    let pattern = &emitter.grammar.variants[variant].pattern;
    Operands { emitter, sites: &sites }.write(pattern, out);
    if rule.action.is_some() {
        out.line(&emitter.call(variant, Role::Action, &sites));
    } else if emitter.grammar.nonterminals[rule.left].value_type.is_some() {
        out.line(&values(pattern).concat());
    }
    out.line("}");
}

fn values(pattern: &Pattern) -> Vec<String> {
    let operands = pattern.parts().filter(|part| part.nonterminal().is_some());
    operands.map(|part| format!("value_{}", part.place.index() + 1)).collect()
}

/// Binds `value_N` for each nonterminal of a pattern, in the order that the nodes ask for.
struct Operands<'a> {
    emitter: &'a Emitter<'a>,
    sites: &'a Sites<'a>,
}

impl Operands<'_> {
    fn write(&self, pattern: &Pattern, out: &mut Writer) {
        let site = self.sites.at(pattern.place);
        if let Some(goal) = pattern.nonterminal() {
            return self.write_operand(goal, site, out);
        }
        let busy: Vec<&Pattern> =
            pattern.children.iter().filter(|child| child.nonterminals().next().is_some()).collect();
        if busy.len() < 2 {
            return busy.iter().for_each(|child| self.write(child, out));
        }

        let backwards = format!("self.view.right_to_left({})", site.node);
        let tuple = |pattern| format!("({},)", values(pattern).join(", ")).replace(",)", ")");
        if busy.iter().all(|child| child.nonterminals().count() <= 2) {
            emit!(out, "let {} = if {backwards} {{", tuple(pattern));
            busy.iter().rev().for_each(|child| self.write(child, out));
            emit!(out, "{}\n}} else {{", tuple(pattern));
            busy.iter().for_each(|child| self.write(child, out));
            return emit!(out, "{}\n}};", tuple(pattern));
        }

        // Writing out both orders at each level would double the code at each.
        let names = values(pattern);
        names.iter().for_each(|name| emit!(out, "let mut {name}_{} = None;", site.depth));
        emit!(out, "let backwards_{} = {backwards};\nfor turn in 0..{} {{", site.depth, busy.len());
        emit!(
            out,
            "match if backwards_{} {{ {} - turn }} else {{ turn }} {{",
            site.depth,
            busy.len() - 1
        );
        for (turn, child) in busy.iter().enumerate() {
            emit!(out, "{turn} => {{");
            self.write(child, out);
            values(child)
                .iter()
                .for_each(|name| emit!(out, "{name}_{} = Some({name});", site.depth));
            out.line("}");
        }
        out.line("_ => unreachable!(),\n}\n}");
        names.iter().for_each(|name| emit!(out, "let {name} = {name}_{}.unwrap();", site.depth));
    }

    fn write_operand(&self, goal: NonterminalId, site: &Site, out: &mut Writer) {
        let (name, arguments) = (&self.emitter.goals[goal], &self.emitter.acting.arguments);
        let (number, Site { node, at, .. }) = (site.pattern.place.index() + 1, site);
        emit!(
            out,
            "let value_{number} = self.reduce_{name}({node}, {at}, choice_{number}, depth + 1{arguments});"
        );
    }
}
