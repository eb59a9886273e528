//! How the generated code reaches each part of a pattern.

use indexmap::IndexMap;

use crate::trees::grammar::{Head, Pattern, Place};

pub struct Site<'a> {
    pub pattern: &'a Pattern,
    pub depth: usize,
    /// An expression for its node.
    pub node: String,
    /// The variable that holds the index of its label, and an expression for that index.
    pub at: String,
    label: String,
}

impl Site<'_> {
    pub fn bind_label(&self) -> String {
        format!("let {} = {};", self.at, self.label)
    }

    pub fn has_label(&self) -> bool {
        self.pattern.head != Head::Anything
    }
}

/// Parents first.
pub struct Sites<'a>(IndexMap<Place, Site<'a>>);

impl<'a> Sites<'a> {
    pub fn of(pattern: &'a Pattern) -> Self {
        let root =
            Site { pattern, depth: 0, node: "node".into(), at: "at".into(), label: String::new() };
        let (mut pending, mut sites) = (vec![root], IndexMap::new());
        while let Some(parent) = pending.pop() {
            for (later, (index, pattern)) in
                parent.pattern.children.iter().enumerate().rev().enumerate()
            {
                pending.push(Site {
                    pattern,
                    depth: parent.depth + 1,
                    node: format!("self.view.child({}, {index})", parent.node),
                    at: format!("{}_{index}", parent.at),
                    label: format!("self.child_at({}, {later})", parent.at),
                });
            }
            sites.insert(parent.pattern.place, parent);
        }
        Sites(sites)
    }

    pub fn at(&self, place: Place) -> &Site<'a> {
        &self.0[&place]
    }

    /// The root comes first.
    pub fn iter(&self) -> impl Iterator<Item = &Site<'a>> {
        self.0.values()
    }
}
