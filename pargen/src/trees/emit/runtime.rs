// The fixed part of every selector: all that follows the marker is copied into it. The tests of this
// crate compile it against the stand-ins here.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Leaf,
}
pub trait TreeNode: Copy {}
#[derive(Clone, Copy)]
struct YyView<'tree>(&'tree Operator);
impl YyView<'_> {
    fn operator<N>(self, _: N) -> Operator {
        *self.0
    }
    fn child<N>(self, node: N, _: usize) -> N {
        node
    }
    fn right_to_left<N>(self, _: N) -> bool {
        false
    }
}
struct YyValue<'tree>(&'tree ());
type YyChoice = u16;
const YY_GOALS: usize = 1;
const YY_DEPTH: usize = 1;
static YY_ARITY: [usize; 0] = [];
static YY_RULES: [YyRule; 0] = [];

// ---- copied from here ----
/// Finds cheapest covers. Keep one for many trees, and its memory is reused.
#[derive(Clone, Default)]
pub struct Selector {
    labels: ::std::vec::Vec<YyLabel>,
}

/// The cheapest cover of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cover<N> {
    /// The sum of the costs of the steps.
    pub cost: u64,
    /// In the order in which their actions run.
    pub steps: ::std::vec::Vec<Step<N>>,
}

/// One use of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step<N> {
    /// The rule's number.
    pub rule: u32,
    /// The node at the root of its pattern.
    pub node: N,
}

/// No choice of rules covers the tree.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoCover<N> {
    /// The node at which the rules fail.
    pub node: N,
    /// That node's operator.
    pub operator: Operator,
}

impl<N> ::std::fmt::Display for NoCover<N> {
    fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
        write!(f, "no rule covers the `{:?}` node", self.operator)
    }
}

impl<N> ::std::fmt::Debug for NoCover<N> {
    fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
        ::std::fmt::Display::fmt(self, f)
    }
}

impl<N> ::std::error::Error for NoCover<N> {}

/// The cost of what has no cover.
const YY_NONE: u64 = u64::MAX;

struct YyRule {
    number: u32,
    /// In prefix order.
    pattern: &'static [YyPart],
}

#[allow(dead_code)]
enum YyPart {
    Node(&'static [Operator]),
    Goal(usize),
    Any,
}

/// The cheapest rule for each nonterminal (a goal) at one node. Labels are stored in postorder.
#[derive(Clone, Copy)]
struct YyLabel {
    cost: [u64; YY_GOALS],
    /// The index of the first label of this subtree.
    first: usize,
    choice: [YyChoice; YY_GOALS],
    operator: Operator,
}

#[allow(dead_code)]
impl YyLabel {
    #[inline]
    fn new(operator: Operator, first: usize) -> Self {
        YyLabel { cost: [YY_NONE; YY_GOALS], first, choice: [0; YY_GOALS], operator }
    }

    /// For rules that are offered in their order.
    #[inline]
    fn offer(&mut self, goal: usize, cost: u64, choice: YyChoice) {
        if cost < self.cost[goal] {
            self.cost[goal] = cost;
            self.choice[goal] = choice;
        }
    }

    /// For a chain rule, which may be earlier than the rule that it ties with. Says whether it won.
    #[inline]
    fn chain(&mut self, goal: usize, cost: u64, choice: YyChoice) -> bool {
        let wins = (cost, choice) < (self.cost[goal], self.choice[goal]);
        if wins {
            self.cost[goal] = cost;
            self.choice[goal] = choice;
        }
        wins
    }

    /// For a chain rule on a cycle, which must not win a tie by leading back to its goal.
    #[inline]
    fn circle(&mut self, goal: usize, cost: u64, choice: YyChoice) -> bool {
        if cost == self.cost[goal] && choice < self.choice[goal] {
            let mut next = choice;
            while let [YyPart::Goal(source)] = *YY_RULES[next as usize].pattern {
                if source == goal {
                    return false;
                }
                next = self.choice[source];
            }
        }
        self.chain(goal, cost, choice)
    }
}

/// A subtree, with the index of its label, that is to be reduced to a goal.
#[derive(Clone, Copy)]
struct YyTask<N> {
    node: N,
    at: usize,
    goal: usize,
}

/// The work on one tree.
///
/// Labelling and reducing recurse, which is fastest, but only to `YY_DEPTH`. Below that a loop visits the
/// nodes in postorder, and calls the same code for each with its children's results lying ready.
struct YyRun<'run, 'tree, N> {
    labels: &'run mut ::std::vec::Vec<YyLabel>,
    view: YyView<'tree>,
    deep: ::std::option::Option<::std::boxed::Box<YyDeep<'tree, N>>>,
}

struct YyDeep<'tree, N> {
    /// Each node whose children are being labelled, and how many have been.
    path: ::std::vec::Vec<(N, usize)>,
    ready_labels: ::std::vec::Vec<usize>,
    /// Each task, and the number of its operands once they are under way.
    tasks: ::std::vec::Vec<(YyTask<N>, ::std::option::Option<usize>)>,
    operands: ::std::vec::Vec<YyTask<N>>,
    values: ::std::vec::Vec<YyValue<'tree>>,
    ready_values: usize,
}

#[allow(dead_code)]
impl<'run, 'tree, N: TreeNode> YyRun<'run, 'tree, N> {
    #[inline]
    fn new(selector: &'run mut Selector, view: YyView<'tree>) -> Self {
        selector.labels.clear();
        YyRun { labels: &mut selector.labels, view, deep: None }
    }

    fn deep(&mut self) -> &mut YyDeep<'tree, N> {
        self.deep.get_or_insert_with(|| {
            ::std::boxed::Box::new(YyDeep {
                path: vec![],
                ready_labels: vec![],
                tasks: vec![],
                operands: vec![],
                values: vec![],
                ready_values: 0,
            })
        })
    }

    /// The label of the child that has `later` siblings after it.
    #[inline]
    fn child_at(&self, parent: usize, later: usize) -> usize {
        (0..later).fold(parent - 1, |at, _| self.labels[at].first - 1)
    }

    #[cold]
    fn deep_label(
        &mut self,
        root: N,
        mut label: impl FnMut(&mut Self, N, Operator, usize) -> usize,
    ) -> usize {
        if let Some(at) = self.deep().ready_labels.pop() {
            return at;
        }
        self.deep().path.push((root, 0));
        while let Some((node, done)) = self.deep().path.pop() {
            let operator = self.view.operator(node);
            if done < YY_ARITY[operator as usize] {
                let child = self.view.child(node, done);
                self.deep().path.extend([(node, done + 1), (child, 0)]);
                continue;
            }
            let mut end = self.labels.len();
            for _ in 0..done {
                self.deep().ready_labels.push(end - 1);
                end = self.labels[end - 1].first;
            }
            let at = label(self, node, operator, YY_DEPTH - 1);
            self.labels[at].first = end;
        }
        self.labels.len() - 1
    }

    #[cold]
    fn deep_reduce(
        &mut self,
        root: YyTask<N>,
        mut reduce: impl FnMut(&mut Self, YyTask<N>) -> YyValue<'tree>,
    ) -> ::std::option::Option<YyValue<'tree>> {
        if self.deep().ready_values > 0 {
            self.deep().ready_values -= 1;
        } else {
            self.walk(root, |run, task, operands| {
                let deep = run.deep();
                let first = deep.values.len() - operands;
                deep.values[first..].reverse();
                deep.ready_values = operands;
                let value = reduce(run, task);
                run.deep().values.push(value);
            });
        }
        self.deep().values.pop()
    }

    /// Visits the tasks of a cover in the order of their actions, each with its number of operands.
    fn walk(&mut self, root: YyTask<N>, mut visit: impl FnMut(&mut Self, YyTask<N>, usize)) {
        let mut operands = ::std::mem::take(&mut self.deep().operands);
        self.deep().tasks.push((root, None));
        while let Some((task, count)) = self.deep().tasks.pop() {
            if let Some(count) = count {
                visit(self, task, count);
                continue;
            }
            self.operands(task.node, task.at, &mut self.chosen(task).pattern.iter(), &mut operands);
            let tasks = &mut self.deep().tasks;
            tasks.push((task, Some(operands.len())));
            tasks.extend(operands.drain(..).rev().map(|operand| (operand, None)));
        }
        self.deep().operands = operands;
    }

    #[inline]
    fn choice(&self, at: usize, goal: usize) -> YyChoice {
        self.labels[at].choice[goal]
    }

    fn chosen(&self, task: YyTask<N>) -> &'static YyRule {
        &YY_RULES[self.choice(task.at, task.goal) as usize]
    }

    /// Says whether a pattern's operators match, and lists its nonterminals in the order of their actions.
    fn operands(
        &self,
        node: N,
        at: usize,
        pattern: &mut ::std::slice::Iter<'_, YyPart>,
        found: &mut ::std::vec::Vec<YyTask<N>>,
    ) -> bool {
        let operator = self.labels[at].operator;
        match pattern.next() {
            Some(&YyPart::Goal(goal)) => found.push(YyTask { node, at, goal }),
            Some(&YyPart::Node(operators)) if operators.contains(&operator) => {
                let (arity, first) = (YY_ARITY[operator as usize], found.len());
                let backwards = arity > 1 && self.view.right_to_left(node);
                for index in 0..arity {
                    let (child, start) = (self.view.child(node, index), found.len());
                    if !self.operands(child, self.child_at(at, arity - 1 - index), pattern, found) {
                        return false;
                    }
                    if backwards {
                        let count = found.len() - start;
                        found[first..].rotate_right(count);
                    }
                }
            }
            Some(&YyPart::Node(_)) => return false,
            _ => {}
        }
        true
    }

    #[inline]
    fn check(&self, root: YyTask<N>) -> ::std::result::Result<u64, NoCover<N>> {
        match self.labels[root.at].cost[root.goal] {
            YY_NONE => Err(self.blame(root)),
            cost => Ok(cost),
        }
    }

    /// Follows the pattern that lacks the fewest operands, for as long as one of them has no cover at all.
    #[cold]
    fn blame(&self, mut task: YyTask<N>) -> NoCover<N> {
        loop {
            let rooted = YY_RULES.iter().filter(|rule| matches!(rule.pattern[0], YyPart::Node(_)));
            let lacking = rooted.filter_map(|rule| {
                let mut operands = vec![];
                let matches =
                    self.operands(task.node, task.at, &mut rule.pattern.iter(), &mut operands);
                operands.retain(|operand| self.labels[operand.at].cost[operand.goal] == YY_NONE);
                if matches { Some(operands) } else { None }
            });
            let fewest = lacking.min_by_key(|operands| operands.len()).unwrap_or_default();
            let bare =
                |task: &YyTask<N>| self.labels[task.at].cost.iter().all(|&cost| cost == YY_NONE);
            match fewest.into_iter().filter(bare).min_by_key(|operand| operand.at) {
                Some(operand) => task = operand,
                None => {
                    return NoCover { node: task.node, operator: self.labels[task.at].operator };
                }
            }
        }
    }

    fn cover(&mut self, root: YyTask<N>) -> ::std::result::Result<Cover<N>, NoCover<N>> {
        let (cost, mut steps) = (self.check(root)?, vec![]);
        self.walk(root, |run, task, _| {
            steps.push(Step { rule: run.chosen(task).number, node: task.node })
        });
        Ok(Cover { cost, steps })
    }
}
