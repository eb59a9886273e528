//! The code that finds, at each node, the cheapest rule for each nonterminal.

use indexmap::IndexMap;
use support::code::Writer;
use support::{BitSet, Idx, emit};

use super::Emitter;
use super::code::Role;
use super::sites::Sites;
use crate::trees::grammar::{Cost, Head, NonterminalId, OperatorId, VariantId};
use crate::trees::label::{Best, Label, Labelled};
use crate::trees::plan::{Chain, Chains};

pub fn write(emitter: &Emitter, out: &mut Writer) {
    let Emitter { grammar, plan, node, .. } = emitter;
    let (parameters, arguments) = (&emitter.looking.parameters, &emitter.looking.arguments);

    // The members of a family usually have the same rules, and so share their code.
    let mut groups: IndexMap<(usize, &[VariantId]), Vec<OperatorId>> = IndexMap::new();
    let leaves = constant_leaves(emitter);
    for (id, operator) in grammar.operators.entries().filter(|(id, _)| !leaves.contains_key(id)) {
        groups.entry((operator.arity.unwrap_or(0), &plan.rooted[id])).or_default().push(id);
    }

    emit!(
        out,
        "fn label(&mut self, node: {node}, operator: Operator, depth: usize{parameters}) -> usize {{"
    );
    out.line("if depth == YY_DEPTH {");
    emit!(
        out,
        "return self.deep_label(node, |run, node, operator, depth| run.label(node, operator, depth{arguments}));"
    );
    out.line("}\nlet first = self.labels.len();\nmatch operator {");
    write_leaves(emitter, &leaves, out);
    for (group, (&(arity, _), operators)) in groups.iter().enumerate() {
        emit!(out, "{} => {{", emitter.any_of(operators));
        // Fetched early, the operators are at hand when a mispredicted branch waits for them.
        for child in 0..arity {
            emit!(out, "let node_{child} = self.view.child(node, {child});");
            emit!(out, "let operator_{child} = self.view.operator(node_{child});");
        }
        for child in 0..arity {
            emit!(
                out,
                "let at_{child} = self.label(node_{child}, operator_{child}, depth + 1{arguments});"
            );
        }
        let children: String = (0..arity).map(|child| format!(", at_{child}")).collect();
        emit!(out, "self.match_{group}(node, operator, first{children}{arguments})\n}}");
    }
    out.line("}\n}");

    let mut closures = IndexMap::new();
    for (group, &(arity, variants)) in groups.keys().enumerate() {
        let children: String = (0..arity).map(|child| format!(", at_{child}: usize")).collect();
        out.blank();
        emit!(
            out,
            "#[inline]\nfn match_{group}(&mut self, node: {node}, operator: Operator, first: usize{children}{parameters}) -> usize {{"
        );
        out.line("let mut label = YyLabel::new(operator, first);");
        variants.iter().for_each(|&variant| write_offer(emitter, variant, out));
        let chains = chains_from(
            emitter,
            variants.iter().map(|&variant| grammar.rule_of(variant).left).collect(),
        );
        if !chains.is_empty() {
            let closure = closures.insert_full(chains, ()).0;
            emit!(out, "self.chains_{closure}(&mut label, node{arguments});");
        }
        out.line("self.labels.push(label);\nself.labels.len() - 1\n}");
    }

    for (closure, steps) in closures.keys().enumerate() {
        out.blank();
        emit!(
            out,
            "#[inline]\nfn chains_{closure}(&self, label: &mut YyLabel, node: {node}{parameters}) {{"
        );
        steps.iter().for_each(|&step| write_chains(emitter, &plan.chains[step], out));
        out.line("}");
    }
}

/// The leaves whose label depends on no code. They share one arm, which spares a branch that is hard to predict.
fn constant_leaves(emitter: &Emitter) -> IndexMap<OperatorId, Label> {
    const MOST_GOALS: usize = 64;
    let Emitter { grammar, plan, .. } = emitter;
    let costs = grammar.rules.map(|rule| Some(rule.least_cost()));
    let mut tree = Labelled::new(grammar, plan, &costs);
    let leaves = grammar.operators.ids().filter(|&id| {
        grammar.operators[id].arity == Some(0) && grammar.nonterminals.len() <= MOST_GOALS
    });
    let constant = leaves.filter_map(|id| {
        let node = tree.add(id, Vec::new());
        let label = std::mem::take(&mut tree.nodes[node].label);
        let chains = plan
            .chains
            .iter()
            .flat_map(Chains::members)
            .filter(|chain| label[chain.from].is_some());
        let mut variants = plan.rooted[id].iter().copied().chain(chains.map(|chain| chain.variant));
        variants.all(|variant| grammar.rule_of(variant).is_plain()).then(|| (id, label.clone()))
    });
    constant.collect()
}

fn write_leaves(emitter: &Emitter, leaves: &IndexMap<OperatorId, Label>, out: &mut Writer) {
    let (Some((first, _)), Some((last, _))) = (leaves.first(), leaves.last()) else { return };
    emit!(out, "{} => {{", emitter.any_of(&leaves.keys().copied().collect::<Vec<_>>()));
    emit!(
        out,
        "static LEAVES: [([u64; YY_GOALS], [YyChoice; YY_GOALS]); {}] = [",
        last.index() - first.index() + 1
    );
    for operator in (first.index()..=last.index()).map(OperatorId::new) {
        let Some(label) = leaves.get(&operator) else {
            out.line("([YY_NONE; YY_GOALS], [0; YY_GOALS]),");
            continue;
        };
        let costs = label.map(|best| best.map_or("YY_NONE".into(), |best| best.cost.to_string()));
        let choices = label.map(|best| best.and_then(Best::variant).map_or(0, Idx::index));
        emit!(out, "([{}], {choices:?}),", costs.as_slice().join(", "));
    }
    emit!(out, "];\nlet (cost, choice) = LEAVES[operator as usize - {first}];");
    out.line("self.labels.push(YyLabel { cost, first, choice, operator });\nfirst\n}");
}

/// The steps of the plan that can apply once these nonterminals have a cover.
fn chains_from(emitter: &Emitter, mut covered: BitSet<NonterminalId>) -> Vec<usize> {
    let mut steps = Vec::new();
    for (step, chains) in emitter.plan.chains.iter().enumerate() {
        if chains.members().iter().any(|chain| covered.contains(chain.from)) {
            covered.extend(chains.members().iter().map(|chain| chain.to));
            steps.push(step);
        }
    }
    steps
}

fn write_offer(emitter: &Emitter, variant: VariantId, out: &mut Writer) {
    let rule = emitter.grammar.rule_of(variant);
    let sites = emitter.sites(variant);
    emitter.cite(rule, out);
    let (mut blocks, mut operands) = (0, Vec::new());
    for site in sites.iter().skip(1) {
        if site.depth > 1 && site.has_label() {
            out.line(&site.bind_label());
        }
        match &site.pattern.head {
            Head::Operators(operators) => {
                emit!(
                    out,
                    "if let {} = self.labels[{}].operator {{",
                    emitter.any_of(operators),
                    site.at
                );
                blocks += 1;
            }
            Head::Nonterminal(goal) => {
                operands.push(format!("self.labels[{}].cost[{goal}]", site.at))
            }
            Head::Anything => {}
        }
    }

    let goal = rule.left;
    let cost = sum(rule.least_cost(), operands);
    if rule.is_plain() {
        emit!(out, "label.offer({goal}, {cost}, {variant});");
    } else {
        emit!(out, "let cost = {cost};");
        let (guard, cost) = guard_and_cost(emitter, variant, &sites);
        emit!(
            out,
            "if cost < label.cost[{goal}]{guard} {{\nlabel.offer({goal}, {cost}, {variant});\n}}"
        );
    }
    (0..blocks).for_each(|_| out.line("}"));
}

fn write_chains(emitter: &Emitter, chains: &Chains, out: &mut Writer) {
    match chains {
        Chains::Once(chain) => write_chain(emitter, chain, "label.chain", out),
        Chains::Cycle(chains) => {
            out.line("let mut improved = true;\nwhile improved {\nimproved = false;");
            chains
                .iter()
                .for_each(|chain| write_chain(emitter, chain, "improved |= label.circle", out));
            out.line("}");
        }
    }
}

fn write_chain(
    emitter: &Emitter,
    &Chain { variant, from, to }: &Chain,
    offer: &str,
    out: &mut Writer,
) {
    let rule = emitter.grammar.rule_of(variant);
    emitter.cite(rule, out);
    let cost = sum(rule.least_cost(), vec![format!("label.cost[{}]", from.index())]);
    if rule.is_plain() {
        emit!(out, "{offer}({to}, {cost}, {variant});");
    } else {
        emit!(out, "let cost = {cost};");
        let (guard, cost) = guard_and_cost(emitter, variant, &emitter.sites(variant));
        emit!(out, "if cost != YY_NONE{guard} {{\n{offer}({to}, {cost}, {variant});\n}}");
    }
}

/// A further condition, and the total once it holds.
fn guard_and_cost(emitter: &Emitter, variant: VariantId, sites: &Sites) -> (String, String) {
    let rule = emitter.grammar.rule_of(variant);
    let call = |role| emitter.call(variant, role, sites);
    let guard = rule.guard.map_or(String::new(), |_| format!(" && {}", call(Role::Guard)));
    match rule.cost {
        Cost::Fixed(_) => (guard, "cost".into()),
        Cost::Computed(_) => {
            (guard, format!("cost.saturating_add(u64::from({}))", call(Role::Cost)))
        }
    }
}

/// Saturating, so that an operand without a cover leaves the whole without one.
fn sum(own: u32, mut operands: Vec<String>) -> String {
    if operands.is_empty() {
        return format!("{own}u64");
    }
    operands.extend((own != 0).then(|| own.to_string()));
    let rest: String =
        operands[1..].iter().map(|operand| format!(".saturating_add({operand})")).collect();
    format!("{}{rest}", operands[0])
}
