//! Random rules and trees, and a search that tries every way to cover a tree.

use std::collections::HashMap;

use harness::Rng;

/// The arity of each operator `O0`, `O1`, …. The family `F` has `O4` and `O5`.
pub const ARITY: [usize; 7] = [0, 0, 1, 1, 2, 2, 3];
const FAMILY: [usize; 2] = [4, 5];

#[derive(Clone, Debug)]
pub struct Tree {
    pub operator: usize,
    /// Distinct in a tree. Guards, computed costs and the order of children depend on it.
    pub id: u32,
    pub children: Vec<Tree>,
}

pub enum Pattern {
    Operators(Vec<usize>, Vec<Pattern>),
    Goal(usize),
    Any,
}

pub struct Rule {
    pub left: usize,
    pub pattern: Pattern,
    /// `None` for a cost computed from the last symbol's node.
    pub cost: Option<u32>,
    /// Holds unless the id of the last symbol's node is a multiple of 3.
    pub guarded: bool,
}

pub struct Rules {
    pub goals: usize,
    pub rules: Vec<Rule>,
    pub commutative: bool,
}

/// A cost, and the rule numbers and node ids in the order of their actions.
pub type Cover = (u64, Vec<(usize, u32)>);

impl Tree {
    /// One path is `spine` nodes long, and what branches off it is small.
    pub fn random(rng: &mut Rng, spine: usize, ids: &mut u32) -> Tree {
        let operator = if spine == 0 { rng.usize(..2) } else { rng.usize(2..ARITY.len()) };
        let long = rng.usize(..ARITY[operator].max(1));
        let children = (0..ARITY[operator]).map(|at| {
            let spine = if at == long { spine - 1 } else { rng.usize(..spine.min(3)) };
            Tree::random(rng, spine, ids)
        });
        let children = children.collect();
        *ids += rng.u32(1..3);
        Tree { operator, id: *ids, children }
    }

    pub fn text(&self) -> String {
        call(format!("O{}", self.operator), self.children.iter().map(Tree::text))
    }

    pub fn size(&self) -> usize {
        1 + self.children.iter().map(Tree::size).sum::<usize>()
    }
}

fn call(name: String, children: impl Iterator<Item = String>) -> String {
    let children: Vec<_> = children.collect();
    if children.is_empty() { name } else { format!("{name}({})", children.join(", ")) }
}

impl Pattern {
    fn rooted(rng: &mut Rng, operator: usize, goals: usize, depth: usize, wild: bool) -> Pattern {
        let children = (0..ARITY[operator]).map(|_| match rng.usize(..10) {
            0 if wild && depth > 0 => Pattern::Any,
            1..4 if depth > 0 => {
                let operator = rng.usize(..ARITY.len());
                Pattern::rooted(rng, operator, goals, depth - 1, wild)
            }
            _ => Pattern::Goal(rng.usize(..goals)),
        });
        let children = children.collect();
        let whole_family = FAMILY.contains(&operator) && rng.bool();
        Pattern::Operators(if whole_family { FAMILY.to_vec() } else { vec![operator] }, children)
    }

    pub fn text(&self) -> String {
        match self {
            Pattern::Operators(operators, children) => {
                let name = if let [one] = operators[..] { format!("O{one}") } else { "F".into() };
                call(name, children.iter().map(Pattern::text))
            }
            Pattern::Goal(goal) => format!("n{goal}"),
            Pattern::Any => "_".into(),
        }
    }

    /// For each symbol as written, whether it is a nonterminal.
    fn symbols(&self) -> Vec<bool> {
        let Pattern::Operators(_, children) = self else {
            return vec![matches!(self, Pattern::Goal(_))];
        };
        [false].into_iter().chain(children.iter().flat_map(Pattern::symbols)).collect()
    }
}

impl Rules {
    /// With `code`, some rules have guards or computed costs. With `wild`, some patterns have `_`.
    pub fn random(rng: &mut Rng, code: bool, wild: bool) -> Rules {
        let goals = rng.usize(1..5);
        let mut rules = Vec::new();
        let mut add = |rng: &mut Rng, left, pattern, sure: bool| {
            let cost = *rng.choice(&[0, 0, 0, 1, 1, 2, 3, 70_000, u32::MAX]).unwrap();
            let mut chance = || code && !sure && rng.usize(..4) == 0;
            rules.push(Rule {
                left,
                pattern,
                cost: (!chance()).then_some(cost),
                guarded: chance(),
            });
        };
        for left in 0..goals {
            let leaf = Pattern::Operators(vec![rng.usize(..2)], Vec::new());
            add(rng, left, leaf, true);
        }
        for operator in (0..ARITY.len()).chain(0..ARITY.len()).chain(2..ARITY.len()) {
            let depth = rng.usize(..3);
            let (left, pattern) =
                (rng.usize(..goals), Pattern::rooted(rng, operator, goals, depth, wild));
            add(rng, left, pattern, false);
        }
        for _ in 0..rng.usize(..3 * goals) {
            let (left, right) = (rng.usize(..goals), rng.usize(..goals));
            add(rng, left, Pattern::Goal(right), false);
        }
        rng.shuffle(&mut rules);
        Rules { goals, rules, commutative: rng.bool() }
    }

    /// With `actions`, each logs its rule and node, and gives the cost of its subtree.
    pub fn text(&self, declarations: &str, actions: bool) -> String {
        let mut text =
            format!("%term O0 O1 O2 O3 O4 O5 O6 %family F O4 O5 %start n0 {declarations}");
        text += if self.commutative { " %commutative O4\n%%\n" } else { "\n%%\n" };
        for (rule, number) in self.rules.iter().zip(1..) {
            let symbols = rule.pattern.symbols();
            let last = symbols.len();
            let cost = rule.cost.map_or(format!("{{ @{last}.id % 4 }}"), |cost| cost.to_string());
            text += &format!("n{}: {} ({cost})", rule.left, rule.pattern.text());
            if rule.guarded {
                text += &format!(" %if {{ @{last}.id % 3 != 0 }}");
            }
            if actions {
                let operands: String =
                    (1..=last).filter(|at| symbols[at - 1]).map(|at| format!(" + ${at}")).collect();
                text += &format!(
                    " {{ log.push(({number}, @$.id)); let own: u32 = {cost}; u64::from(own){operands} }}"
                );
            }
            text += ";\n";
        }
        text
    }

    /// Whether the earliest rule that gives the least cost is always the one chosen, in one order.
    pub fn has_one_answer(&self) -> bool {
        let sources = |goal| {
            self.rules.iter().filter(move |rule| rule.left == goal).filter_map(|rule| {
                match rule.pattern {
                    Pattern::Goal(source) => Some(source),
                    _ => None,
                }
            })
        };
        let mut reached: Vec<usize> = (0..self.goals).collect();
        for _ in 0..self.goals {
            reached = reached.into_iter().flat_map(sources).collect();
        }
        reached.is_empty() && !self.commutative
    }

    pub fn cover(&self, tree: &Tree, backwards: fn(u32) -> bool) -> Option<Cover> {
        Search { rules: self, backwards, known: HashMap::new() }.best(tree, 0, &[])
    }
}

struct Search<'a> {
    rules: &'a Rules,
    backwards: fn(u32) -> bool,
    known: HashMap<(*const Tree, usize), Option<Cover>>,
}

impl Search<'_> {
    /// `open` are the nonterminals that chain rules have passed at this node.
    fn best(&mut self, tree: &Tree, goal: usize, open: &[usize]) -> Option<Cover> {
        let mut covers = Vec::new();
        for (rule, number) in self
            .rules
            .rules
            .iter()
            .zip(1..)
            .filter(|(rule, _)| rule.left == goal && !open.contains(&goal))
        {
            let ways = match rule.pattern {
                Pattern::Goal(source) => Vec::from_iter(
                    self.best(tree, source, &[open, &[goal]].concat())
                        .map(|cover| (cover, tree.id)),
                ),
                _ => self.ways(&rule.pattern, tree),
            };
            for ((cost, mut steps), last) in
                ways.into_iter().filter(|way| !rule.guarded || way.1 % 3 != 0)
            {
                steps.push((number, tree.id));
                covers.push((cost + u64::from(rule.cost.unwrap_or(last % 4)), steps));
            }
        }
        covers.into_iter().min_by_key(|cover| cover.0)
    }

    /// Each way to match, with the id of the node at the pattern's last symbol.
    fn ways(&mut self, pattern: &Pattern, tree: &Tree) -> Vec<(Cover, u32)> {
        let parts = match pattern {
            Pattern::Any => return vec![((0, Vec::new()), tree.id)],
            Pattern::Goal(goal) => {
                let key = (tree as *const Tree, *goal);
                let cover =
                    self.known.get(&key).cloned().unwrap_or_else(|| self.best(tree, *goal, &[]));
                self.known.insert(key, cover.clone());
                return Vec::from_iter(cover.map(|cover| (cover, tree.id)));
            }
            Pattern::Operators(operators, parts) if operators.contains(&tree.operator) => parts,
            Pattern::Operators(..) => return Vec::new(),
        };
        let mut orders = vec![Vec::from_iter(&tree.children)];
        orders.extend(
            (self.rules.commutative && tree.operator == 4)
                .then(|| tree.children.iter().rev().collect()),
        );
        let mut all = Vec::new();
        for children in orders {
            let mut ways: Vec<(Cover, u32)> = vec![((0, Vec::new()), tree.id)];
            for (part, child) in parts.iter().zip(children) {
                let next = self.ways(part, child);
                let pairs = ways
                    .iter()
                    .flat_map(|(before, _)| next.iter().map(move |after| (before, after)));
                let joined = pairs.map(|(before, (after, last))| {
                    let [first, second] =
                        if (self.backwards)(tree.id) { [after, before] } else { [before, after] };
                    ((before.0 + after.0, [&first.1[..], &second.1].concat()), *last)
                });
                ways = joined.collect();
            }
            all.extend(ways);
        }
        all
    }
}

/// Reads what `Tree::text` writes.
pub fn read_tree(text: &str) -> Tree {
    fn next(operators: &mut impl Iterator<Item = usize>) -> Tree {
        let operator = operators.next().unwrap();
        Tree { operator, id: 0, children: (0..ARITY[operator]).map(|_| next(operators)).collect() }
    }
    next(&mut text.chars().filter_map(|c| c.to_digit(10)).map(|digit| digit as usize))
}

/// Every tree of exactly `size` nodes.
pub fn all_trees(size: usize) -> Vec<Tree> {
    fn forests(count: usize, size: usize) -> Vec<Vec<Tree>> {
        if count == 0 {
            return Vec::from_iter((size == 0).then(Vec::new));
        }
        let splits = (1..=size).flat_map(|first| {
            let rests = forests(count - 1, size - first);
            let firsts = if rests.is_empty() { Vec::new() } else { all_trees(first) };
            firsts.into_iter().flat_map(move |tree| {
                rests.clone().into_iter().map(move |rest| [vec![tree.clone()], rest].concat())
            })
        });
        splits.collect()
    }
    let with = |operator: usize| {
        forests(ARITY[operator], size - 1).into_iter().map(move |children| Tree {
            operator,
            id: 0,
            children,
        })
    };
    (0..ARITY.len()).flat_map(with).collect()
}
