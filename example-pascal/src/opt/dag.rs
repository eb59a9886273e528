//! Builds each block's DAG by value numbering (Dragon Book, 2nd edition, 8.5), and leaves one
//! instruction for each node. That removes common subexpressions and copies and, with `simplify`, folds
//! constants. The table is kept down the dominator tree, so a block also reuses the nodes above it,
//! and knows the outcome of the branches and checks that led to it.
//!
//! A load's node is keyed by the version of its region of memory. A store or a call kills nodes by
//! giving the regions that it may change new versions.

use super::simplify::{self, Shape, Shapes};
use crate::ir::flow::{Flow, Visit};
use crate::ir::{BlockId, Cond, Exit, Fault, Function, Instruction, Op, Regions, Temp, Value};
use rustc_hash::FxHashMap;
use support::IndexVec;

/// A value that was last wanted this many instructions ago is computed again, not kept in a register.
const MAX_DISTANCE: u32 = 300;

type Versions = [u32; Regions::BITS];

#[derive(Clone, Copy)]
struct Node {
    value: Value,
    block: BlockId,
    time: u32,
}

struct Numbering<'a> {
    flow: &'a Flow,
    nodes: FxHashMap<(Op, u32), Node>,
    replacement: IndexVec<Temp, Value>,
    shapes: Shapes,
    block: BlockId,
    versions: Versions,
    /// Counts instructions. It also serves as the next fresh version.
    time: u32,
    last_call: u32,
}

pub fn run(function: &mut Function) {
    let flow = Flow::new(function);
    let mut numbering = Numbering {
        flow: &flow,
        nodes: FxHashMap::with_capacity_and_hasher(function.size(), Default::default()),
        replacement: function.temps.ids().map(Value::Temp).collect(),
        shapes: function.temps.map(|_| Shape::Other),
        block: crate::ir::ENTRY,
        versions: Versions::default(),
        time: 0,
        last_call: 0,
    };
    let mut at_exit = function.blocks.map(|_| None);
    for &visit in &flow.walk {
        let Visit::Enter(id) = visit else { continue };
        numbering.enter(function, id, &at_exit);
        let block = &mut function.blocks[id];
        block.instructions.retain_mut(|instruction| numbering.instruction(instruction));
        numbering.exit(&mut block.exit);
        at_exit[id] = Some(numbering.versions);
    }
    // A branch that was decided may have cut blocks off, and later passes expect none such.
    function.reorder(&crate::ir::flow::natural_order(function));
}

/// A comparison and its negation share a node. Says whether the key is for the negation.
fn comparison_key(cond: Cond, a: Value, b: Value) -> ((Op, u32), bool) {
    let (cond, a, b) = if a > b { (cond.swapped(), b, a) } else { (cond, a, b) };
    let negated = cond as u8 > cond.negated() as u8;
    ((Op::Check(if negated { cond.negated() } else { cond }, a, b, Fault::Range), 0), negated)
}

impl Numbering<'_> {
    fn enter(
        &mut self,
        function: &Function,
        id: BlockId,
        at_exit: &IndexVec<BlockId, Option<Versions>>,
    ) {
        (self.block, self.time) = (id, self.time + 1);
        let fresh = [self.time; Regions::BITS];
        let incoming =
            self.flow.predecessors[id].iter().map(|&from| at_exit[from].unwrap_or(fresh));
        self.versions = incoming
            .reduce(|a, b| {
                std::array::from_fn(|bit| if a[bit] == b[bit] { a[bit] } else { self.time })
            })
            .unwrap_or(fresh);
        if let [from] = self.flow.predecessors[id]
            && let Exit::Branch(cond, a, b, ref edges) = function.blocks[from].exit
        {
            self.learn(if edges[0].target == id { cond } else { cond.negated() }, a, b);
        }
    }

    fn find(&self, key: &(Op, u32)) -> Option<Node> {
        self.nodes.get(key).copied().filter(|node| self.flow.dominates(node.block, self.block))
    }

    fn add(&mut self, key: (Op, u32), value: Value) {
        self.nodes.insert(key, Node { value, block: self.block, time: self.time });
    }

    fn learn(&mut self, cond: Cond, a: Value, b: Value) {
        let (key, negated) = comparison_key(cond, a, b);
        self.add(key, Value::Int(i64::from(!negated)));
    }

    fn outcome(&self, cond: Cond, a: Value, b: Value) -> Option<bool> {
        let (key, negated) = comparison_key(cond, a, b);
        simplify::decide(cond, a, b)
            .or_else(|| Some((self.find(&key)?.value == Value::Int(1)) != negated))
    }

    fn replace(&self, value: &mut Value) {
        if let Value::Temp(temp) = *value {
            *value = self.replacement[temp];
        }
    }

    /// Says whether the instruction is still needed.
    fn instruction(&mut self, Instruction { result, op, .. }: &mut Instruction) -> bool {
        self.time += 1;
        op.operands_mut(|value| self.replace(value));
        simplify::operation(op, &self.shapes);
        let existing = match *op {
            Op::Copy(value) => Some(value),
            Op::Compare(cond, a, b) => {
                self.outcome(cond, a, b).map(|truth| Value::Int(truth.into()))
            }
            Op::Check(cond, a, b, _) => {
                let needed = self.outcome(cond, a, b) != Some(true);
                if needed {
                    self.learn(cond, a, b);
                }
                return needed;
            }
            Op::CheckRange(Value::Int(value), low, high, _) => {
                return !(low..=high).contains(&value);
            }
            Op::CheckRange(value, low, high, _) => {
                let key = (Op::CheckRange(value, low, high, Fault::Range), 0);
                return self.find(&key).is_none() && {
                    self.add(key, Value::Int(1));
                    true
                };
            }
            Op::Store(..) | Op::Call(..) => {
                self.kill(op);
                return true;
            }
            _ => result.and_then(|result| self.common(op, result)),
        };
        let Some(result) = *result else { return true };
        match existing {
            Some(value) => self.replacement[result] = value,
            None => self.shapes[result] = Shape::of(op),
        }
        existing.is_none()
    }

    fn kill(&mut self, op: &Op) {
        let clobbered = op.clobbers();
        self.versions = std::array::from_fn(|bit| {
            if clobbered.has_bit(bit) { self.time } else { self.versions[bit] }
        });
        match *op {
            Op::Store(access, value) => self.add((Op::Load(access), self.time), value),
            _ => self.last_call = self.time,
        }
    }

    /// The value of an earlier node for this operation, if it is worth keeping; else this becomes the node.
    fn common(&mut self, op: &mut Op, result: Temp) -> Option<Value> {
        let key = match *op {
            Op::Load(access) => (op.clone(), self.versions[access.region.bit()]),
            Op::Binary(operator, a, b) if operator.is_commutative() => {
                (Op::Binary(operator, a.min(b), a.max(b)), 0)
            }
            _ => (op.clone(), 0),
        };
        let earlier = self.find(&key);
        // To outlive a call, a value needs one of the few saved registers, or memory.
        let is_at_hand = |node: &Node| {
            node.value.temp().is_none()
                || (node.time > self.last_call && self.time - node.time < MAX_DISTANCE)
        };
        if let Some(node) = earlier.filter(is_at_hand) {
            self.nodes.insert(key, Node { time: self.time, ..node });
            return Some(node.value);
        }
        if let (Some(_), Op::Binary(operator, ..)) = (earlier, op) {
            *operator = operator.unchecked();
        }
        self.add(key, Value::Temp(result));
        None
    }

    fn exit(&mut self, exit: &mut Exit) {
        exit.operands_mut(|value| self.replace(value));
        let taken = match exit {
            Exit::Branch(cond, a, b, _) => {
                (*cond, *a, *b) = simplify::condition(*cond, *a, *b, &self.shapes);
                self.outcome(*cond, *a, *b).map(|truth| usize::from(!truth))
            }
            &mut Exit::Table(Value::Int(index), _) => Some(index as usize),
            _ => None,
        };
        if let Some(edge) = taken.and_then(|taken| exit.edges().get(taken)) {
            *exit = Exit::Jump(edge.clone());
        }
    }
}
