//! Cuts a block's DAG into trees. A value with one use, in its own block, becomes a subtree of that use,
//! unless something in between forbids the delay; any other is assigned to its temporary.

use super::{Detail, Forest, Node, NodeId, Operator, Root};
use crate::ir::{
    self, Access, BinaryOp, BlockId, Class, Cond, Function, Line, Op, Temp, UnaryOp, Value, Width,
};
use support::IndexVec;

/// A deeper tree is cut, so that nothing which walks one need fear recursion.
const MAX_DEPTH: u8 = 24;

pub struct Cutter<'a> {
    function: &'a Function,
    definitions: IndexVec<Temp, u32>,
    uses: IndexVec<Temp, u32>,
    /// The trees that wait for their use, and the order in which they were defined.
    waiting: IndexVec<Temp, Option<NodeId>>,
    queue: Vec<Temp>,
    /// The line of the waiting trees that can fail.
    failing_line: Option<Line>,
    line: Line,
    forest: Forest,
}

impl<'a> Cutter<'a> {
    pub fn new(function: &'a Function) -> Self {
        Cutter {
            function,
            definitions: function.definition_counts(),
            uses: function.use_counts(),
            waiting: function.temps.map(|_| None),
            queue: Vec::new(),
            failing_line: None,
            line: 0,
            forest: Forest::default(),
        }
    }

    pub fn cut(&mut self, id: BlockId) -> &Forest {
        self.forest.nodes.as_vec_mut().clear();
        self.forest.roots.clear();
        let block = &self.function.blocks[id];
        block.instructions.iter().for_each(|instruction| self.instruction(instruction));
        self.line = block.exit_line;
        self.forest.exit = match block.exit {
            ir::Exit::Branch(cond, a, b, _) => Some(self.comparison(cond, a, b)),
            ir::Exit::Table(value, _) | ir::Exit::Return(Some(value)) => Some(self.operand(value)),
            _ => None,
        };
        self.flush();
        &self.forest
    }

    fn node(&mut self, operator: Operator, detail: Detail, operands: &[NodeId]) -> NodeId {
        let nodes = &mut self.forest.nodes;
        let mut children = [nodes.next_id(); 3];
        children[..operands.len()].copy_from_slice(operands);
        let need = operands
            .iter()
            .map(|&id| nodes[id].need)
            .fold(0, |a, b| if a == b { a + 1 } else { a.max(b) });
        let depth = operands.iter().map(|&id| nodes[id].depth + 1).max().unwrap_or(0);
        nodes.push(Node {
            operator,
            detail,
            line: self.line,
            children,
            arity: operands.len() as u8,
            need,
            depth,
        })
    }

    fn operand(&mut self, value: Value) -> NodeId {
        let operator = match value {
            Value::Temp(temp) if let Some(tree) = self.waiting[temp].take() => return tree,
            Value::Temp(_) if self.function.class(value) == Class::Real => Operator::RealTemp,
            Value::Temp(_) => Operator::Temp,
            Value::Int(_) => Operator::Const,
            Value::Real(_) => Operator::RealConst,
            Value::Slot(_) => Operator::Local,
            Value::Global(_) | Value::Function(_) => Operator::Static,
        };
        self.node(operator, Detail::Value(value), &[])
    }

    fn operation<const N: usize>(
        &mut self,
        operator: Operator,
        detail: Detail,
        operands: [Value; N],
    ) -> NodeId {
        let operands = operands.map(|operand| self.operand(operand));
        self.node(operator, detail, &operands)
    }

    fn comparison(&mut self, cond: Cond, a: Value, b: Value) -> NodeId {
        let operator = if self.function.class(a) == Class::Real {
            Operator::CompareReal
        } else {
            Operator::Compare
        };
        self.operation(operator, Detail::Cond(cond), [a, b])
    }

    fn address(&mut self, access: Access) -> NodeId {
        match access.offset {
            0 => self.operand(access.base),
            offset => self.operation(
                Operator::Add,
                Detail::None,
                [access.base, Value::Int(offset.into())],
            ),
        }
    }

    fn assign(&mut self, temp: Temp, tree: NodeId) {
        let operator = if self.function.temps[temp].class == Class::Real {
            Operator::AssignReal
        } else {
            Operator::Assign
        };
        let root = self.node(operator, Detail::Value(Value::Temp(temp)), &[tree]);
        self.forest.nodes[root].line = self.forest.nodes[tree].line;
        self.forest.roots.push(Root::Statement(root));
    }

    /// Evaluates every tree that waits.
    fn flush(&mut self) {
        let mut queue = std::mem::take(&mut self.queue);
        for temp in queue.drain(..) {
            self.waiting[temp].take().into_iter().for_each(|tree| self.assign(temp, tree));
        }
        (self.queue, self.failing_line) = (queue, None);
    }

    fn instruction(&mut self, &ir::Instruction { result, ref op, line }: &ir::Instruction) {
        self.line = line;
        // Errors on different lines keep their order.
        if op.may_fail() && self.failing_line.is_some_and(|earlier| earlier != line) {
            self.flush();
        }
        let tree = match *op {
            Op::Call(callee, ref arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|&argument| (self.function.class(argument), self.operand(argument)))
                    .collect();
                self.flush();
                return self.forest.roots.push(Root::Call { callee, arguments, result, line });
            }
            Op::Copy(a) => self.operand(a),
            Op::Unary(operator, a) => self.operation(unary(operator), Detail::None, [a]),
            Op::Binary(operator, a, b) => self.operation(binary(operator), Detail::None, [a, b]),
            Op::Compare(cond, a, b) => self.comparison(cond, a, b),
            Op::Select(flag, a, b) => self.operation(Operator::Select, Detail::None, [flag, a, b]),
            Op::Load(access) => {
                let (operator, address) = (
                    by_width(
                        access.width,
                        [Operator::Load, Operator::LoadReal, Operator::LoadNarrow],
                    ),
                    self.address(access),
                );
                self.node(operator, Detail::Width(access.width), &[address])
            }
            Op::Store(access, value) => {
                let operands = [self.address(access), self.operand(value)];
                self.flush();
                self.node(
                    by_width(
                        access.width,
                        [Operator::Store, Operator::StoreReal, Operator::StoreNarrow],
                    ),
                    Detail::Width(access.width),
                    &operands,
                )
            }
            Op::Check(cond, a, b, fault) => {
                let test = self.comparison(cond, a, b);
                self.node(Operator::Check, Detail::Fault(fault), &[test])
            }
            Op::CheckRange(a, low, high, fault) => self.operation(
                Operator::CheckRange,
                Detail::Fault(fault),
                [a, Value::Int(low), Value::Int(high)],
            ),
        };
        match result {
            None => self.forest.roots.push(Root::Statement(tree)),
            // Trees that wait may read the variable's old value.
            Some(variable) if self.definitions[variable] > 1 => {
                self.flush();
                self.assign(variable, tree);
                self.forest
                    .nodes
                    .as_vec_mut()
                    .last_mut()
                    .into_iter()
                    .for_each(|root| root.line = line);
            }
            Some(temp) if self.uses[temp] == 1 && self.forest.nodes[tree].depth < MAX_DEPTH => {
                self.waiting[temp] = Some(tree);
                self.queue.push(temp);
                self.failing_line = op.may_fail().then_some(line).or(self.failing_line);
            }
            Some(temp) => self.assign(temp, tree),
        }
    }
}

fn by_width(width: Width, [word, real, narrow]: [Operator; 3]) -> Operator {
    match width {
        Width::I64 => word,
        Width::Real => real,
        _ => narrow,
    }
}

/// The terminals of `rules.brg` bear the names of the IR's operators.
macro_rules! same_names {
    ($function:ident: $from:ident; $($name:ident)*) => {
        fn $function(operator: $from) -> Operator {
            match operator { $($from::$name => Operator::$name,)* }
        }
    };
}

same_names!(unary: UnaryOp; Abs Trunc Round ToReal RealNegate RealAbs Sqrt);
same_names!(binary: BinaryOp; Add Sub Mul Div Mod CheckedAdd CheckedSub CheckedMul CheckedDiv NaturalDiv NaturalMod
    And Or Xor ShiftLeft ShiftRight ShiftRightSigned RealAdd RealSub RealMul RealDiv);
