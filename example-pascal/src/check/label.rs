//! Labels, and where a `goto` may come from (6.1.6, 6.8.1).

use super::Checker;
use super::tree::LabelId;
use std::collections::BTreeMap;
use support::{Diagnostic, Span};

const MAX_LABEL: u32 = 9999;

pub struct Label {
    id: LabelId,
    declared: Span,
    /// Where it prefixes a statement, and the text from within which a `goto` may reach it.
    site: Option<(Span, Span)>,
    gotos: Vec<Span>,
    gotos_from_inside: Vec<Span>,
    /// It is undeclared or misplaced, and anything more would be an echo.
    is_reported: bool,
}

/// The labels of one block, by value.
pub type Labels = BTreeMap<u32, Label>;

impl Checker<'_> {
    fn label_value(&self, label: Span) -> u32 {
        self.text(label).parse().unwrap_or(u32::MAX)
    }

    pub fn declare_label(&mut self, declared: Span) {
        let value = self.label_value(declared);
        if value > MAX_LABEL {
            self.error(declared, format!("a label cannot be greater than {MAX_LABEL}"));
        }
        if let Some(first) = self.add_label(declared, false) {
            let error = Diagnostic::error(declared, format!("label {value} is declared twice"));
            self.report(error.also(first.declared, "first declared here"));
        }
    }

    /// Gives the label that it replaces.
    fn add_label(&mut self, declared: Span, is_reported: bool) -> Option<Label> {
        let (value, id) = (self.label_value(declared), self.program.labels.push(self.current()));
        let (gotos, gotos_from_inside) = Default::default();
        self.open_block().labels.insert(
            value,
            Label { id, declared, site: None, gotos, gotos_from_inside, is_reported },
        )
    }

    fn undeclared_label(&mut self, span: Span) -> Option<LabelId> {
        let value = self.label_value(span);
        self.error(span, format!("label {} is not declared in this block", self.text(span)));
        self.blocks
            .iter_mut()
            .filter_map(|block| block.labels.get_mut(&value))
            .for_each(|outer| outer.is_reported = true);
        self.add_label(span, true);
        None
    }

    pub fn place_label(&mut self, span: Span, reach: Span) -> Option<LabelId> {
        let value = self.label_value(span);
        let Some(label) = self.open_block().labels.get_mut(&value) else {
            return self.undeclared_label(span);
        };
        let id = label.id;
        if let Some((first, _)) = label.site.replace((span, reach)) {
            self.report(
                Diagnostic::error(span, format!("label {value} prefixes two statements"))
                    .also(first, "the first"),
            );
        }
        Some(id)
    }

    pub fn goto(&mut self, span: Span) -> Option<LabelId> {
        let value = self.label_value(span);
        for (distance, block) in self.blocks.iter_mut().rev().enumerate() {
            if let Some(label) = block.labels.get_mut(&value) {
                if distance == 0 { &mut label.gotos } else { &mut label.gotos_from_inside }
                    .push(span);
                return Some(label.id);
            }
        }
        self.undeclared_label(span)
    }

    /// At the end of a block, whose statement part is `body`.
    pub fn resolve_gotos(&mut self, body: Span) {
        let owner = self.current();
        for (value, label) in std::mem::take(&mut self.open_block().labels) {
            let Some((site, reach)) = label.site else {
                if !label.is_reported && !self.syntax.has_gaps {
                    self.error(
                        label.declared,
                        format!(
                            "label {value} is declared but prefixes no statement of this block"
                        ),
                    );
                }
                continue;
            };
            if label.is_reported {
                continue;
            }
            let local =
                label.gotos.iter().filter(|goto| goto.start < reach.start || goto.end > reach.end);
            for &goto in local.chain(label.gotos_from_inside.iter().filter(|_| reach != body)) {
                let error = Diagnostic::error(
                    goto,
                    "a `goto` cannot jump into a statement from outside it",
                );
                self.report(error.also(site, "the label is here"));
            }
            if !label.gotos_from_inside.is_empty() {
                self.program.procedures[owner].landings.push(label.id);
            }
        }
    }
}
