//! The names by which warnings are allowed and denied.

pub const AMBIGUOUS_CHAIN: &str = "ambiguous-chain";
pub const CONFLICT: &str = "conflict";
pub const DISCARDED_VALUE: &str = "discarded-value";
pub const LOSING_RULE: &str = "losing-rule";
pub const REDECLARED: &str = "redeclared";
pub const UNCLEAR_TOKEN: &str = "unclear-token";
pub const UNCOVERED_RULE: &str = "uncovered-rule";
pub const UNDEFINED_SYMBOL: &str = "undefined-symbol";
pub const UNKNOWN_VARIABLE: &str = "unknown-variable";
pub const UNPRODUCTIVE_RULE: &str = "unproductive-rule";
pub const UNQUOTED_CHARACTER: &str = "unquoted-character";
pub const UNREACHABLE_RULE: &str = "unreachable-rule";
pub const UNUSED_TOKEN: &str = "unused-token";

pub const ALL: &[&str] = &[
    AMBIGUOUS_CHAIN,
    CONFLICT,
    DISCARDED_VALUE,
    LOSING_RULE,
    REDECLARED,
    UNCLEAR_TOKEN,
    UNCOVERED_RULE,
    UNDEFINED_SYMBOL,
    UNKNOWN_VARIABLE,
    UNPRODUCTIVE_RULE,
    UNQUOTED_CHARACTER,
    UNREACHABLE_RULE,
    UNUSED_TOKEN,
];
