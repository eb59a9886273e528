//! The optimiser. Each pass is a module; this one says in what order they run.

mod cleanup;
mod dag;
mod dead;
mod hoist;
mod inline;
mod interval;
mod promote;
mod propagate;
mod ranges;
mod select;
mod simplify;
mod sink;
mod ssa;
mod strength;

use crate::ir::verify::{Form, debug_check};
use crate::ir::{Function, MAIN, Program};
use crate::parallel;
use promote::Unshared;
use support::Idx;

/// Each round can free one more level of frames from memory, once nested procedures have been inlined.
const PROMOTION_ROUNDS: usize = 3;

/// With fewer, starting a thread costs more than it saves.
const FUNCTIONS_A_THREAD: usize = 16;

pub fn optimize(program: &mut Program) {
    inline::run(program);
    let unshared = Unshared::globals(program);
    let none = Unshared::default();
    let functions = program
        .functions
        .iter_mut()
        .enumerate()
        .filter(|(_, function)| !function.blocks.is_empty());
    parallel::map(functions.collect(), FUNCTIONS_A_THREAD, |(id, function)| {
        debug_check(function, Form::Plain, "inlining");
        optimize_function(function, if id == MAIN.index() { &unshared } else { &none });
    });
}

fn optimize_function(function: &mut Function, unshared: &Unshared) {
    macro_rules! run {
        ($($pass:ident),*) => {{$(
            $pass::run(function);
            debug_check(function, Form::Ssa, stringify!($pass));
        )*}};
    }
    if function.is_huge() || ssa::construct(function).is_err() {
        return;
    }
    debug_check(function, Form::Ssa, "renaming");
    run!(propagate, dag, cleanup, dead);
    for _ in 0..PROMOTION_ROUNDS {
        if !promote::run(function, unshared) {
            break;
        }
        if ssa::construct(function).is_err() {
            return ssa::destruct(function);
        }
        run!(propagate, dag, cleanup, dead);
    }
    run!(propagate, ranges, dag, dead, cleanup, select, hoist, strength, cleanup, sink, dead);
    ssa::destruct(function);
    debug_check(function, Form::Plain, "leaving SSA form");
}
