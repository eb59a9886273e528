//! What a scanner has beyond the least, so that it pays only for what its file uses.

/// A part of the run time that only some scanners have. `//? if` in `runtime` names these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Blanks,
    Classes,
    Context,
    Echo,
    EmptyHead,
    Includes,
    Input,
    Keywords,
    Less,
    LineStart,
    Lines,
    LongContext,
    MergeErrors,
    More,
    Pushback,
    Reject,
    SetLineStart,
    Stack,
    Stalls,
    Std,
    Stream,
    Suggest,
    Switching,
    Table,
    Unput,
}

#[derive(Clone, Default)]
pub struct Features(Vec<Feature>);

impl Features {
    pub fn has(&self, feature: Feature) -> bool {
        self.0.contains(&feature)
    }

    pub fn has_any(&self, features: &[Feature]) -> bool {
        features.iter().any(|&feature| self.has(feature))
    }

    pub fn has_named(&self, name: &str) -> bool {
        self.0.iter().any(|feature| format!("{feature:?}") == name)
    }

    pub fn add_if(&mut self, feature: Feature, wanted: bool) {
        if wanted && !self.has(feature) {
            self.0.push(feature);
        }
    }
}
