//! The interference graph, with copies coalesced (Chaitin, 1982). A node is a set of virtual registers
//! that will share one physical register.

use super::{TooLarge, liveness};
use crate::ir::{BlockId, Class};
use crate::lists::Lists;
use crate::x86::machine::{Code, Form, GENERAL, Inst, Operand, PHYSICAL, REALS, Reg, RegSet, Role};
use support::{Idx, IndexVec};

const MAX_EDGES: usize = 20_000_000;

#[derive(Clone, Copy, Default)]
pub struct Node {
    /// The physical registers that it may have.
    pub allowed: RegSet,
    /// Its uses and definitions, and the calls that it is live across, each weighted by its loop depth.
    pub usage: f32,
    pub calls: f32,
    /// It was made by spilling, and is too short-lived for spilling to help.
    pub is_spill: bool,
    crosses_blocks: bool,
}

pub struct Graph {
    /// The node of each register is named by one of its members.
    pub node_of: IndexVec<Reg, Reg>,
    pub info: IndexVec<Reg, Node>,
    pub neighbours: Lists<Reg, Reg>,
    /// Nodes or physical registers whose colour would save a move, the best first.
    pub hints: Lists<Reg, Reg>,
    /// Each register that is live across a call, with the call's place, from the last to the first.
    pub across_calls: Lists<BlockId, (usize, Reg)>,
}

/// Two registers that had better be one.
struct Affinity {
    pair: [Reg; 2],
    weight: f32,
    is_copy: bool,
}

/// The live virtual registers, as a sparse set (Briggs and Torczon, 1993), and the live physical ones.
struct Live {
    members: Vec<Reg>,
    position: IndexVec<Reg, u32>,
    physical: RegSet,
}

impl Live {
    fn contains(&self, reg: Reg) -> bool {
        self.members.get(self.position[reg] as usize) == Some(&reg)
    }

    fn insert(&mut self, reg: Reg) {
        if reg.is_physical() {
            self.physical |= reg.bit();
        } else if !self.contains(reg) {
            self.position[reg] = self.members.len() as u32;
            self.members.push(reg);
        }
    }

    fn remove(&mut self, reg: Reg) {
        if reg.is_physical() {
            self.physical &= !reg.bit();
        } else if self.contains(reg) {
            let at = self.position[reg];
            self.position[self.members[self.members.len() - 1]] = at;
            self.members.swap_remove(at as usize);
        }
    }
}

struct Builder {
    live: Live,
    classes: IndexVec<Reg, Class>,
    info: IndexVec<Reg, Node>,
    edges: Vec<(Reg, Reg)>,
    affinities: Vec<Affinity>,
}

impl Graph {
    pub fn build(code: &mut Code, first_spill: Reg) -> Result<Graph, TooLarge> {
        let live_out = liveness::live_out(code)?;
        let node = |(reg, &class)| Node {
            allowed: if class == Class::Real { REALS } else { GENERAL },
            is_spill: reg >= first_spill,
            ..Node::default()
        };
        let mut builder = Builder {
            live: Live { members: Vec::new(), position: code.classes.map(|_| 0), physical: 0 },
            classes: code.classes.clone(),
            info: code.classes.entries().map(node).collect(),
            edges: Vec::new(),
            affinities: Vec::new(),
        };
        let mut across_calls = Vec::new();
        for &id in &code.order {
            let block = &mut code.blocks[id];
            let weight = 8f32.powi(block.loop_depth.min(10) as i32);
            builder.live.physical = 0;
            builder.live.members.clear();
            for &reg in &live_out[id] {
                builder.live.insert(reg);
                builder.info[reg].crosses_blocks = true;
            }
            for (at, instruction) in block.instructions.iter_mut().enumerate().rev() {
                if let Inst::Call { .. } = instruction {
                    builder.live.members.iter().for_each(|&reg| builder.info[reg].calls += weight);
                    across_calls.extend(builder.live.members.iter().map(|&reg| (id, (at, reg))));
                }
                builder.step_back(instruction, weight);
                if builder.edges.len() + across_calls.len() > MAX_EDGES {
                    return Err(TooLarge);
                }
            }
        }
        Ok(builder.coalesce(Lists::new(code.blocks.len(), &across_calls)))
    }

    pub fn nodes(&self) -> impl Iterator<Item = Reg> {
        self.node_of
            .ids()
            .skip(PHYSICAL)
            .filter(|&reg| self.node_of[reg] == reg && self.info[reg].usage > 0.0)
    }
}

impl Builder {
    fn interfere(&mut self, a: Reg, b: Reg) {
        match (a.is_physical(), b.is_physical()) {
            (true, _) => self.info[b].allowed &= !a.bit(),
            (_, true) => self.info[a].allowed &= !b.bit(),
            _ if a != b && self.classes[a] == self.classes[b] => {
                self.edges.extend([(a, b), (b, a)])
            }
            _ => {}
        }
    }

    /// Takes `live` from just after an instruction to just before it.
    fn step_back(&mut self, instruction: &mut Inst, weight: f32) {
        let (mut used, mut count, mut defined) = ([(Reg::new(0), Role::Use); 4], 0, None);
        instruction.registers(|&mut reg, role| {
            self.info[reg].usage += weight;
            if role == Role::Define {
                defined = Some(reg);
            } else {
                used[count] = (reg, role);
                count += 1;
            }
        });
        let mut prefer = |pair, is_copy| self.affinities.push(Affinity { pair, weight, is_copy });
        let mut copied = None;
        match *instruction {
            Inst::Move { to: Operand::Reg(to), from: Operand::Reg(from) } => {
                prefer([to, from], true);
                copied = Some(from);
            }
            Inst::Binary { form, to, left, right, .. } => {
                prefer([to, left], false);
                if let (Operand::Reg(right), false) =
                    (right, matches!(form, Form::Ordered | Form::Shift))
                {
                    prefer([to, right], false);
                }
            }
            _ => {}
        }

        let (uses, defines) = instruction.implicit();
        if defines != 0 {
            self.live.members.iter().for_each(|&reg| self.info[reg].allowed &= !defines);
        }
        if let Some(defined) = defined {
            self.live.remove(defined);
            for index in 0..self.live.members.len() {
                // A copy's two ends hold the same value, so they need not be apart.
                let other = self.live.members[index];
                if Some(other) != copied {
                    self.interfere(defined, other);
                }
            }
            self.info[defined].allowed &=
                !self.live.physical | copied.filter(|from| from.is_physical()).map_or(0, Reg::bit);
            used[..count]
                .iter()
                .filter(|(_, role)| *role == Role::LateUse)
                .for_each(|&(late, _)| self.interfere(defined, late));
        }
        self.live.physical = self.live.physical & !defines | uses;
        used[..count].iter().for_each(|&(reg, _)| self.live.insert(reg));
    }

    /// Merges the ends of every copy that do not interfere, the hottest first. The two-address pairs are
    /// merged only within a block, where it cannot make a spill much dearer.
    fn coalesce(mut self, across_calls: Lists<BlockId, (usize, Reg)>) -> Graph {
        let count = self.info.len();
        let neighbours = Lists::new(count, &self.edges);
        self.affinities
            .sort_by(|a, b| b.is_copy.cmp(&a.is_copy).then(b.weight.total_cmp(&a.weight)));
        let mut node_of: IndexVec<Reg, Reg> = self.info.ids().collect();
        // The members of a node form a ring, and the smaller of two is the one that is walked.
        let (mut next, mut size) = (
            node_of.clone(),
            self.info.ids().map(|reg| neighbours[reg].len() + 1).collect::<IndexVec<Reg, _>>(),
        );
        let mut work = 0;
        for affinity in &self.affinities {
            let mut pair = affinity.pair.map(|reg| node_of[reg]);
            pair.sort_by_key(|&node| size[node]);
            let ([small, large], [a, b]) = (pair, pair.map(|node| self.info[node]));
            let is_wanted = affinity.is_copy
                || (!a.crosses_blocks && !b.crosses_blocks && a.calls + b.calls == 0.0);
            let is_possible = small != large
                && !pair.iter().any(|node| node.is_physical())
                && !a.is_spill
                && !b.is_spill;
            if !is_wanted || !is_possible || work > MAX_EDGES {
                continue;
            }
            work += size[small];
            if ring(&next, small)
                .any(|member| neighbours[member].iter().any(|&other| node_of[other] == large))
            {
                continue;
            }
            ring(&next, small).for_each(|member| node_of[member] = large);
            (next[small], next[large], size[large]) =
                (next[large], next[small], size[large] + size[small]);
            let crosses_blocks = a.crosses_blocks || b.crosses_blocks;
            self.info[large] = Node {
                allowed: a.allowed & b.allowed,
                usage: a.usage + b.usage,
                calls: a.calls + b.calls,
                crosses_blocks,
                is_spill: false,
            };
        }

        self.edges.clear();
        let mut last_seen_by = self.info.map(|_| None);
        for node in self.info.ids().filter(|&reg| node_of[reg] == reg) {
            let others = ring(&next, node)
                .flat_map(|member| &neighbours[member])
                .map(|&other| node_of[other]);
            self.edges.extend(
                others
                    .filter(|&other| last_seen_by[other].replace(node) != Some(node))
                    .map(|other| (node, other)),
            );
        }
        self.affinities.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let pairs = self
            .affinities
            .iter()
            .map(|affinity| affinity.pair.map(|reg| node_of[reg]))
            .filter(|[a, b]| a != b);
        let hints: Vec<_> = pairs.flat_map(|[a, b]| [(a, b), (b, a)]).collect();
        Graph {
            node_of,
            info: self.info,
            neighbours: Lists::new(count, &self.edges),
            hints: Lists::new(count, &hints),
            across_calls,
        }
    }
}

fn ring(next: &IndexVec<Reg, Reg>, first: Reg) -> impl Iterator<Item = Reg> {
    std::iter::successors(Some(first), move |&member| Some(next[member]).filter(|&it| it != first))
}
