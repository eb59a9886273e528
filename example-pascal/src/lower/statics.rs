//! What has one fixed address in the whole program.

use crate::ir::{Global, GlobalId};
use crate::syntax::ast::characters;
use rustc_hash::FxHashMap;
use support::{IndexVec, Source, Span};

#[derive(Default)]
pub struct Statics {
    pub globals: IndexVec<GlobalId, Global>,
    constants: FxHashMap<Box<[u8]>, GlobalId>,
    /// By where the literal starts, so that a long constant is read once however often it is used.
    strings: FxHashMap<u32, GlobalId>,
    pools: FxHashMap<i64, GlobalId>,
}

impl Statics {
    pub fn variable(&mut self, name: String, size: i64) -> GlobalId {
        self.globals.push(Global { name, size, contents: None })
    }

    pub fn constant(&mut self, bytes: &[u8]) -> GlobalId {
        *self.constants.entry(bytes.into()).or_insert_with(|| {
            let name = format!("const.{}", self.globals.len());
            self.globals.push(Global {
                name,
                size: bytes.len() as i64,
                contents: Some(bytes.into()),
            })
        })
    }

    pub fn string(&mut self, source: &Source, literal: Span) -> GlobalId {
        let known = self.strings.get(&literal.start).copied();
        let global = known.unwrap_or_else(|| self.constant(&characters(&source[literal])));
        self.strings.insert(literal.start, global);
        global
    }

    /// The heap's free list for variables of this size.
    pub fn pool(&mut self, size: i64) -> GlobalId {
        let known = self.pools.get(&size).copied();
        let pool = known.unwrap_or_else(|| self.variable(format!("pool_{size}"), 8));
        self.pools.insert(size, pool);
        pool
    }
}
