//! Register allocation: every virtual register becomes a physical one, with loads and stores as needed.

mod colour;
mod graph;
mod liveness;
mod local;
mod spill;

use super::machine::Code;

#[derive(Clone, Copy, PartialEq)]
pub enum Allocator {
    /// One block at a time, with every variable in memory between blocks.
    Local,
    Colouring,
}

/// Liveness and interference can grow with the square of a function.
struct TooLarge;

/// Spilling makes new registers, which may need another round. Three is rare.
const MAX_ROUNDS: usize = 8;

pub fn allocate(code: &mut Code, allocator: Allocator) {
    let first_spill_register = code.classes.next_id();
    for _ in (0..MAX_ROUNDS).filter(|_| allocator == Allocator::Colouring) {
        let Ok(graph) = graph::Graph::build(code, first_spill_register) else { break };
        let colours = colour::colour(&graph);
        if graph.nodes().all(|node| colours[node].is_some()) {
            return spill::assign(code, &graph, &colours);
        }
        spill::spill(code, &graph, &colours);
    }
    local::allocate(code);
}
