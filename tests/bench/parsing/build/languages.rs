//! The two languages, described once for every generator. An action is an expression in both C and Rust.

pub struct Language {
    pub name: &'static str,
    /// Those that carry a value, then the others.
    pub tokens: [&'static str; 2],
    /// The left side, the right side and the action. The first rule is the start's.
    pub rules: &'static [(&'static str, &'static str, &'static str)],
    /// The left-associative operators of `expr`, loosest first. Its operands are `operand`.
    pub levels: &'static [&'static str],
}

pub const LANGUAGES: [Language; 2] = [
    Language {
        name: "json",
        tokens: [
            "String Number",
            "True False Null OpenBrace CloseBrace OpenBracket CloseBracket Colon Comma",
        ],
        rules: &[
            ("value", "String", "$1"),
            ("value", "Number", "$1"),
            ("value", "True", "1"),
            ("value", "False", "2"),
            ("value", "Null", "3"),
            ("value", "OpenBrace CloseBrace", "4"),
            ("value", "OpenBrace members CloseBrace", "mix($2, 5)"),
            ("value", "OpenBracket CloseBracket", "6"),
            ("value", "OpenBracket values CloseBracket", "mix($2, 7)"),
            ("members", "member", "$1"),
            ("members", "members Comma member", "mix($1, $3)"),
            ("member", "String Colon value", "mix($1, $3)"),
            ("values", "value", "$1"),
            ("values", "values Comma value", "mix($1, $3)"),
        ],
        levels: &[],
    },
    Language {
        name: "statements",
        tokens: [
            "Name Number",
            "If Then Else While Do End Return Assign Semicolon Comma Open Close OpenBracket CloseBracket Not \
             Or And Equal Unequal Less Greater Bar Left Right Plus Minus Star Slash",
        ],
        rules: &[
            ("block", "statement", "$1"),
            ("block", "block Semicolon statement", "mix($1, $3)"),
            ("statement", "Name Assign expr", "mix($1, $3)"),
            ("statement", "Name Open arguments Close", "mix($3, $1)"),
            ("statement", "If expr Then block End", "mix($2, $4)"),
            ("statement", "If expr Then block Else block End", "mix($2, mix($4, $6))"),
            ("statement", "While expr Do block End", "mix($4, $2)"),
            ("statement", "Return expr", "mix($2, 1)"),
            ("arguments", "expr", "$1"),
            ("arguments", "arguments Comma expr", "mix($1, $3)"),
            ("operand", "Number", "$1"),
            ("operand", "Name", "$1"),
            ("operand", "Name Open arguments Close", "mix($3, $1)"),
            ("operand", "Name OpenBracket expr CloseBracket", "mix($1, $3)"),
            ("operand", "Open expr Close", "$2"),
            ("operand", "Not operand", "mix($2, 2)"),
        ],
        levels: &[
            "Or",
            "And",
            "Equal Unequal",
            "Less Greater",
            "Bar",
            "Left Right",
            "Plus Minus",
            "Star Slash",
        ],
    },
];

pub type Rule = (String, String, String);

impl Language {
    pub fn all_tokens(&self) -> impl Iterator<Item = &'static str> {
        self.tokens.into_iter().flat_map(str::split_whitespace)
    }

    pub fn has_value(&self, token: &str) -> bool {
        self.tokens[0].split(' ').any(|valued| valued == token)
    }

    /// All the rules. `layered` gives each level a nonterminal, for a generator without precedence lines.
    pub fn all_rules(&self, layered: bool) -> Vec<Rule> {
        let mut rules: Vec<Rule> = self
            .rules
            .iter()
            .map(|&(lhs, rhs, action)| (lhs.into(), rhs.into(), action.into()))
            .collect();
        let name = |level: usize| match level {
            _ if level == 0 || !layered => "expr".to_owned(),
            _ if level == self.levels.len() => "operand".to_owned(),
            _ => format!("level{level}"),
        };
        for (level, operators) in self.levels.iter().enumerate() {
            let (own, inner) = (name(level), name(level + 1));
            rules.extend(operators.split(' ').map(|operator| {
                (own.clone(), format!("{own} {operator} {inner}"), "mix($1, $3)".into())
            }));
            rules.extend(
                (layered || level == 0)
                    .then(|| (own, if layered { inner } else { "operand".into() }, "$1".into())),
            );
        }
        rules
    }

    /// The rules of each nonterminal.
    pub fn definitions(&self, layered: bool) -> Vec<Vec<Rule>> {
        self.all_rules(layered).chunk_by(|a, b| a.0 == b.0).map(<[_]>::to_vec).collect()
    }

    pub fn precedence_lines(&self) -> String {
        self.levels.iter().map(|operators| format!("%left {operators}\n")).collect()
    }

    /// The declarations and rules, as Bison and pargen both read them.
    pub fn yacc(&self, value: &str) -> String {
        let names: Vec<_> =
            self.definitions(false).into_iter().map(|rules| rules[0].0.clone()).collect();
        let rules: String = self
            .all_rules(false)
            .iter()
            .map(|(lhs, rhs, action)| format!("{lhs}: {rhs} {{ $$ = {action}; }};\n"))
            .collect();
        let [valued, plain] = self.tokens;
        format!(
            "%token <{value}> {valued}\n%token {plain}\n%type <{value}> {}\n{}%%\n{rules}",
            names.join(" "),
            self.precedence_lines()
        )
    }
}
