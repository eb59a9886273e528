//! Random grammars, and the plainest implementations of the definitions, which share nothing with pargen.

use std::collections::{BTreeMap, BTreeSet};

use harness::Rng;

/// Capitals are nonterminals, of which `A` is the start; other letters are tokens, and `!` is `error`.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub rules: Vec<(char, String)>,
    /// The precedence lines.
    pub declarations: String,
    /// The token after `%prec`, by the rule's place.
    pub precs: BTreeMap<usize, char>,
}

pub type Sets = BTreeMap<char, BTreeSet<char>>;

pub fn is_token(symbol: char) -> bool {
    !symbol.is_ascii_uppercase()
}

/// Applies `step` until nothing changes.
fn fixpoint<T: Clone + PartialEq + Default>(step: impl Fn(&T, &mut T)) -> T {
    let mut value = T::default();
    loop {
        let before = value.clone();
        step(&before, &mut value);
        if value == before {
            return value;
        }
    }
}

pub fn pick(rng: &mut Rng, choices: &str) -> char {
    choices.as_bytes()[rng.usize(..choices.len())] as char
}

impl Model {
    /// A grammar without useless rules. `operator` keeps rules from being empty or having nonterminals side by side.
    pub fn random(rng: &mut Rng, operator: bool) -> Model {
        loop {
            let (names, tokens) = (&"ABCD"[..rng.usize(1..=4)], &"abcdef"[..rng.usize(2..=6)]);
            let mut rules = Vec::new();
            for lhs in names.chars() {
                for _ in 0..rng.usize(1..=3) {
                    let mut rhs = String::new();
                    for _ in 0..rng.usize(usize::from(operator)..=4) {
                        let must_be_token = operator && rhs.ends_with(|last| !is_token(last));
                        let from = if must_be_token || rng.bool() { tokens } else { names };
                        rhs.push(pick(rng, from));
                    }
                    rules.push((lhs, rhs));
                }
            }
            let model = Model { rules, ..Model::default() };
            if model.is_reduced()
                && model.rules.iter().collect::<BTreeSet<_>>().len() == model.rules.len()
            {
                return model;
            }
        }
    }

    fn is_reduced(&self) -> bool {
        let productive = self.deriving(is_token);
        let reached: BTreeSet<char> = fixpoint(|known: &BTreeSet<char>, next| {
            next.insert('A');
            next.extend(
                self.rules
                    .iter()
                    .filter(|(lhs, _)| known.contains(lhs))
                    .flat_map(|(_, rhs)| rhs.chars()),
            );
        });
        self.rules.iter().all(|(lhs, _)| productive.contains(lhs) && reached.contains(lhs))
    }

    fn deriving(&self, allowed: fn(char) -> bool) -> BTreeSet<char> {
        fixpoint(|known: &BTreeSet<char>, next| {
            let derives =
                |rhs: &str| rhs.chars().all(|symbol| allowed(symbol) || known.contains(&symbol));
            next.extend(self.rules.iter().filter(|(_, rhs)| derives(rhs)).map(|(lhs, _)| *lhs));
        })
    }

    pub fn nullable(&self) -> BTreeSet<char> {
        self.deriving(|_| false)
    }

    /// The tokens that `symbols` can begin with, and `then` if they can be empty.
    fn first_of(
        &self,
        first: &Sets,
        symbols: &str,
        then: Option<&BTreeSet<char>>,
    ) -> BTreeSet<char> {
        let (nullable, mut tokens) = (self.nullable(), BTreeSet::new());
        for symbol in symbols.chars() {
            tokens.extend(
                first
                    .get(&symbol)
                    .into_iter()
                    .flatten()
                    .copied()
                    .chain(is_token(symbol).then_some(symbol)),
            );
            if !nullable.contains(&symbol) {
                return tokens;
            }
        }
        tokens.into_iter().chain(then.into_iter().flatten().copied()).collect()
    }

    pub fn first(&self) -> Sets {
        fixpoint(|known, next: &mut Sets| {
            self.rules.iter().for_each(|(lhs, rhs)| {
                next.entry(*lhs).or_default().extend(self.first_of(known, rhs, None))
            });
        })
    }

    pub fn follow(&self) -> Sets {
        let first = self.first();
        fixpoint(|known: &Sets, next| {
            next.entry('A').or_default().insert('$');
            for (lhs, rhs) in &self.rules {
                for (at, symbol) in rhs.char_indices().filter(|&(_, symbol)| !is_token(symbol)) {
                    next.entry(symbol).or_default().extend(self.first_of(
                        &first,
                        &rhs[at + 1..],
                        known.get(lhs),
                    ));
                }
            }
        })
    }

    /// The textbook's test, after the textbook's removal of direct left recursion.
    pub fn is_ll1_without_direct_recursion(&self) -> bool {
        let tail = |lhs: char| (lhs as u8 + 13) as char;
        let recursive: BTreeSet<char> = self
            .rules
            .iter()
            .filter(|(lhs, rhs)| rhs.starts_with(*lhs))
            .map(|(lhs, _)| *lhs)
            .collect();
        let rewritten = self.rules.iter().map(|(lhs, rhs)| match rhs.strip_prefix(*lhs) {
            Some(rest) => (tail(*lhs), format!("{rest}{}", tail(*lhs))),
            None if recursive.contains(lhs) => (*lhs, format!("{rhs}{}", tail(*lhs))),
            None => (*lhs, rhs.clone()),
        });
        let model = Model {
            rules: rewritten
                .chain(recursive.iter().map(|&lhs| (tail(lhs), String::new())))
                .collect(),
            ..Model::default()
        };
        let (first, follow, mut cells) = (model.first(), model.follow(), BTreeSet::new());
        model.rules.iter().all(|(lhs, rhs)| {
            model
                .first_of(&first, rhs, follow.get(lhs))
                .iter()
                .all(|&token| cells.insert((*lhs, token)))
        })
    }

    /// LEADING, or with `reversed` TRAILING.
    fn outermost(&self, reversed: bool) -> Sets {
        fixpoint(|known: &Sets, next| {
            for (lhs, rhs) in &self.rules {
                let rhs: Vec<char> =
                    if reversed { rhs.chars().rev().collect() } else { rhs.chars().collect() };
                let tokens = next.entry(*lhs).or_default();
                tokens.extend(rhs.iter().find(|&&symbol| is_token(symbol)));
                tokens.extend(known.get(&rhs[0]).into_iter().flatten());
            }
        })
    }

    /// The precedence relations of an operator grammar, as `(left, right, relation)`.
    pub fn relations(&self) -> BTreeSet<(char, char, char)> {
        let (leading, trailing, mut all) =
            (self.outermost(false), self.outermost(true), BTreeSet::new());
        for rhs in self.rules.iter().map(|(_, rhs)| rhs.as_str()).chain(["$A$"]) {
            let symbols: Vec<char> = rhs.chars().collect();
            for pair in symbols.windows(2) {
                all.extend(
                    leading.get(&pair[1]).into_iter().flatten().map(|&right| (pair[0], right, '<')),
                );
                all.extend(
                    trailing.get(&pair[0]).into_iter().flatten().map(|&left| (left, pair[1], '>')),
                );
            }
            let tokens: Vec<char> =
                symbols.into_iter().filter(|&symbol| is_token(symbol) && symbol != '$').collect();
            all.extend(tokens.windows(2).map(|pair| (pair[0], pair[1], '=')));
        }
        all
    }

    /// Whether the relations clash, with no precedence to settle them.
    pub fn surely_clashes(&self) -> bool {
        let relations = self.relations();
        self.declarations.is_empty()
            && relations
                .iter()
                .map(|&(left, right, _)| (left, right))
                .collect::<BTreeSet<_>>()
                .len()
                < relations.len()
    }

    /// Whether some rule names a nonterminal that is not later than its own, as any recursion needs.
    pub fn is_recursive(&self) -> bool {
        self.rules
            .iter()
            .any(|(lhs, rhs)| rhs.chars().any(|symbol| !is_token(symbol) && symbol <= *lhs))
    }

    pub fn tokens(&self) -> String {
        let all =
            self.rules.iter().flat_map(|(_, rhs)| rhs.chars()).filter(char::is_ascii_lowercase);
        all.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Earley's recogniser. An error is its offset and the tokens that could have come, `$` for the end.
    pub fn recognise(&self, input: &str) -> Result<(), (usize, String)> {
        let rule = |number: usize| {
            self.rules.get(number).map_or(('Z', "A$"), |(lhs, rhs)| (*lhs, rhs.as_str()))
        };
        let next = |&(number, dot, _): &(usize, usize, usize)| {
            rule(number).1.as_bytes().get(dot).map(|&symbol| symbol as char)
        };
        let (mut charts, mut kernel) =
            (Vec::<BTreeSet<_>>::new(), BTreeSet::from([(self.rules.len(), 0, 0)]));
        for (at, token) in input.chars().chain(['$']).enumerate() {
            let chart = fixpoint(|known: &BTreeSet<_>, items| {
                items.extend(&kernel);
                for item @ &(number, _, origin) in known {
                    match next(item) {
                        Some(symbol) => items.extend(
                            (0..self.rules.len())
                                .filter(|&n| rule(n).0 == symbol)
                                .map(|n| (n, 0, at)),
                        ),
                        None => {
                            let waiting = charts
                                .get(origin)
                                .unwrap_or(known)
                                .iter()
                                .filter(|item| next(item) == Some(rule(number).0));
                            items.extend(
                                waiting.map(|&(number, dot, origin)| (number, dot + 1, origin)),
                            );
                        }
                    }
                }
            });
            kernel = chart
                .iter()
                .filter(|item| next(item) == Some(token))
                .map(|&(number, dot, origin)| (number, dot + 1, origin))
                .collect();
            if kernel.is_empty() {
                let expected: BTreeSet<char> = chart
                    .iter()
                    .filter_map(next)
                    .filter(|&symbol| is_token(symbol) && symbol != '!')
                    .collect();
                return Err((at, expected.into_iter().collect()));
            }
            charts.push(chart);
        }
        Ok(())
    }

    /// Sentences, sentences with one slip, and noise.
    pub fn inputs(&self, rng: &mut Rng, count: usize) -> Vec<String> {
        let (tokens, mut inputs) = (self.tokens(), BTreeSet::from([String::new()]));
        for _ in 0..if tokens.is_empty() { 0 } else { count } {
            let mut text = "A".to_owned();
            for _ in 0..30 {
                let Some((at, symbol)) = text.char_indices().find(|&(_, symbol)| !is_token(symbol))
                else {
                    break;
                };
                let rules: Vec<_> = self.rules.iter().filter(|(lhs, _)| *lhs == symbol).collect();
                text.replace_range(at..=at, &rules[rng.usize(..rules.len())].1);
            }
            text.retain(|symbol| symbol.is_ascii_lowercase());
            text.truncate(16);
            inputs.insert(text.clone());
            let at = rng.usize(..=text.len());
            let slip = pick(rng, &tokens).to_string();
            text.replace_range(at..text.len().min(at + rng.usize(..2)), &slip[..rng.usize(..2)]);
            inputs.insert(text);
        }
        let mut inputs: Vec<_> = inputs.into_iter().collect();
        rng.shuffle(&mut inputs);
        inputs
    }

    /// The `.y` file. Each action makes `(LHS children)`, and logs its rule and span.
    pub fn text(&self) -> String {
        let spaced = |symbols: &str| {
            symbols
                .chars()
                .map(|c| if c == '!' { " error".into() } else { format!(" {c}") })
                .collect::<String>()
        };
        let names: String =
            self.rules.iter().map(|(lhs, _)| *lhs).collect::<BTreeSet<_>>().into_iter().collect();
        let mut text = format!(
            "%parse-param {{log: &mut String}}\n%token <char>{}\n%type <String>{}\n",
            spaced(&self.tokens()),
            spaced(&names)
        );
        text += &format!("%start A\n{}%%\n", self.declarations);
        for (number, (lhs, rhs)) in self.rules.iter().enumerate() {
            let values = rhs.char_indices().map(|(at, symbol)| {
                if symbol == '!' { ", '!'".into() } else { format!(", ${}", at + 1) }
            });
            let prec =
                self.precs.get(&number).map(|token| format!(" %prec {token}")).unwrap_or_default();
            let tree = format!(
                "format!(\"({lhs}{})\"{})",
                "{}".repeat(rhs.len()),
                values.collect::<String>()
            );
            text += &format!(
                "{lhs}:{}{prec} {{ *log += &format!(\"{lhs}{{:?}},\", @$); {tree} }};\n",
                spaced(rhs)
            );
        }
        text
    }

    /// Checks that a tree derives the input by this grammar, and gives the log that its actions must write.
    pub fn log_of(&self, tree: &str, input: &str) -> String {
        let (mut open, mut log, mut read) =
            (vec![('Z', String::new(), 0)], String::new(), String::new());
        let mut symbols = tree.chars();
        while let Some(symbol) = symbols.next() {
            let done = match symbol {
                '(' => {
                    open.push((symbols.next().unwrap(), String::new(), read.len()));
                    continue;
                }
                ')' => {
                    let (lhs, rhs, start) = open.pop().unwrap();
                    assert!(
                        self.rules.contains(&(lhs, rhs)),
                        "{tree} is no derivation in {self:?}"
                    );
                    // Token `n` stands at `2n + 1`, so that a span with a gap in it shows.
                    let end = 2 * read.len();
                    log += &format!("{lhs}{:?},", (2 * start + 1).min(end)..end);
                    lhs
                }
                token => {
                    read.push(token);
                    token
                }
            };
            open.last_mut().unwrap().1.push(done);
        }
        assert_eq!((open[0].1.as_str(), read.as_str()), ("A", input), "{tree}");
        log
    }
}
