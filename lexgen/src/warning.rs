//! The names by which warnings are allowed and denied.

pub const BYTE_MODE: &str = "byte-mode";
pub const FORGOTTEN_RETURN: &str = "forgotten-return";
pub const HIDDEN_RULE: &str = "hidden-rule";
pub const INDENTED_RULE: &str = "indented-rule";
pub const MATCHES_NOTHING: &str = "matches-nothing";
pub const NO_ERROR_TYPE: &str = "no-error-type";
pub const REGEX_HABIT: &str = "regex-habit";
pub const STRAY_CODE: &str = "stray-code";
pub const UNKNOWN_OPTION: &str = "unknown-option";
pub const UNMATCHED_INPUT: &str = "unmatched-input";
pub const UNUSED_CONDITION: &str = "unused-condition";
pub const UNUSED_DEFINITION: &str = "unused-definition";

pub const ALL: &[&str] = &[
    BYTE_MODE,
    FORGOTTEN_RETURN,
    HIDDEN_RULE,
    INDENTED_RULE,
    MATCHES_NOTHING,
    NO_ERROR_TYPE,
    REGEX_HABIT,
    STRAY_CODE,
    UNKNOWN_OPTION,
    UNMATCHED_INPUT,
    UNUSED_CONDITION,
    UNUSED_DEFINITION,
];
