//! Random lexers, inputs for them, and their matches by the definition of a Lex scanner.

use harness::Rng;

use super::pattern::Pattern::{self, *};
use super::pattern::{Dice, class, literal};

/// `A` is inclusive and `B` exclusive.
pub const CONDITIONS: [&str; 3] = ["INITIAL", "A", "B"];

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Constant,
    Computed,
    Skip,
    Next,
    Reject,
}

pub struct Rule {
    pub prefix: &'static str,
    pub at_line_start: bool,
    pub head: Pattern,
    pub trail: Option<Pattern>,
    pub action: Action,
}

pub struct Lexer {
    pub rules: Vec<Rule>,
    pub dice: Dice,
}

impl Lexer {
    /// By turns: any patterns at all, and those of a programming language with a few others.
    pub fn new(seed: u64) -> Lexer {
        let mut rng = Rng::with_seed(seed);
        let mut lexer = Lexer { rules: Vec::new(), dice: Dice { bytes: rng.bool(), rng } };
        let is_language = seed % 2 == 1;
        if is_language {
            lexer.add_language();
        }
        for _ in 0..lexer.dice.rng.usize(if is_language { 0..3 } else { 2..7 }) {
            let dice = &mut lexer.dice;
            let trail = match dice.rng.u8(..6) {
                0 => Some(literal("\n")),
                1 | 2 => Some(dice.pattern(2)),
                _ => None,
            };
            let (head, at_line_start) =
                (dice.pattern(if trail.is_some() { 2 } else { 3 }), dice.rng.u8(..6) == 0);
            let rule = Rule { at_line_start, trail, ..lexer.rule(head) };
            lexer.rules.insert(lexer.dice.rng.usize(..=lexer.rules.len()), rule);
        }
        lexer.rules.last_mut().unwrap().action = Action::Constant;
        lexer
    }

    /// Adds rules that always reject, and so change nothing but the way to each token.
    pub fn add_rejecting_rules(&mut self) {
        for _ in 0..3 {
            let (head, trail) =
                (self.dice.pattern(2), self.dice.rng.bool().then(|| self.dice.pattern(1)));
            let rule = Rule { action: Action::Reject, trail, ..self.rule(head) };
            self.rules.insert(0, rule);
        }
    }

    fn rule(&mut self, head: Pattern) -> Rule {
        use Action::*;
        let rng = &mut self.dice.rng;
        let prefix = rng.choice(["", "", "", "", "", "<A>", "<B>", "<INITIAL,B>", "<*>"]).unwrap();
        let action = rng
            .choice([Constant, Constant, Constant, Constant, Computed, Computed, Skip, Next])
            .unwrap();
        Rule { prefix, at_line_start: false, head, trail: None, action }
    }

    fn add_language(&mut self) {
        let rng = &mut self.dice.rng;
        let (count, longest, caseless) =
            (rng.choice([3, 12, 60]).unwrap(), rng.choice([8, 16, 20]).unwrap(), rng.u8(..3));
        let mut patterns = Vec::new();
        for _ in 0..count {
            let word: String = (0..rng.usize(1..=longest))
                .map(|_| rng.choice(b"aabbcz_1").copied().unwrap() as char)
                .collect();
            patterns.push(if rng.u8(..2) < caseless { Caseless(word) } else { literal(&word) });
        }
        let letters = class(rng.choice(["azAZ__", "azAZ__éÿ", "aabbccAABB__"]).unwrap(), false);
        let later = Choice(vec![
            letters.clone(),
            class(rng.choice(["09", "1133557799!!##%%"]).unwrap(), false),
        ]);
        patterns.push(Sequence(vec![letters, later.repeat(0, None)]));
        let digits = class("09", false).repeat(1, None);
        patterns.push(Sequence(vec![
            digits.clone(),
            Sequence(vec![literal("."), digits]).repeat(0, Some(1)),
        ]));
        let escape = Sequence(vec![literal("\\"), class("\n\n", true)]);
        patterns.push(Sequence(vec![
            literal("\""),
            Choice(vec![class("\"\"\\\\", true), escape]).repeat(0, None),
            literal("\""),
        ]));
        let stars = literal("*").repeat(1, None);
        let inside =
            Choice(vec![class("**", true), Sequence(vec![stars.clone(), class("**))", true)])]);
        patterns.push(Sequence(vec![literal("(*"), inside.repeat(0, None), stars, literal(")")]));
        patterns.extend(["(", ")", "*", "**", ".", "...", "<<==", ";"].map(literal));
        // Too deep to be written as code.
        patterns.extend((rng.u8(..4) == 0).then(|| class("<>", false).repeat(45, Some(50))));
        let blanks = class("  \t\n", false).repeat(1, rng.bool().then_some(1));

        self.rules = patterns.into_iter().map(|pattern| self.rule(pattern)).collect();
        self.rules[count].action = Action::Computed;
        let blanks = Rule { action: Action::Skip, ..self.rule(blanks) };
        self.rules.insert(0, blanks);
    }

    /// Whole and cut tokens, some repeated, among other characters.
    pub fn input(&mut self) -> Vec<char> {
        let (dice, mut text) = (&mut self.dice, Vec::new());
        for _ in 0..dice.rng.usize(..12) {
            let (rule, mut piece) = (&self.rules[dice.rng.usize(..self.rules.len())], Vec::new());
            let rule = if dice.rng.bool() {
                rule
            } else {
                self.rules.iter().rev().take(14).nth(dice.rng.usize(..14)).unwrap_or(&self.rules[0])
            };
            [&rule.head]
                .into_iter()
                .chain(&rule.trail)
                .for_each(|part| dice.sample(part, &mut piece));
            match dice.rng.u8(..8) {
                0 => _ = piece.pop(),
                1 => piece.insert(dice.rng.usize(..=piece.len()), dice.symbol()),
                2 => piece = piece[..piece.len().min(3)].repeat(dice.rng.usize(..30)),
                3 => piece.insert(0, '\n'),
                4 | 5 => piece.push(' '),
                _ => {}
            }
            text.extend(piece);
        }
        text.truncate(150);
        text
    }

    pub fn encode(&self, text: &[char]) -> Vec<u8> {
        if self.dice.bytes {
            text.iter().map(|&c| c as u8).collect()
        } else {
            String::from_iter(text).into_bytes()
        }
    }

    /// The rules section, with the code that `action` gives for each rule's index.
    pub fn rules(&self, action: impl Fn(usize) -> String) -> String {
        let escape: fn(char) -> String = match self.dice.bytes {
            true => |c| format!("\\{:03o}", c as u32),
            false => |c| format!("\\u{{{:x}}}", c as u32),
        };
        let line = |(index, rule): (usize, &Rule)| {
            let trail = match &rule.trail {
                Some(trail) if trail.spell(escape) == escape('\n') => "$".to_owned(),
                Some(trail) => format!("/{}", trail.spell(escape)),
                None => String::new(),
            };
            let anchor = if rule.at_line_start { "^" } else { "" };
            format!(
                "{}{anchor}{}{trail}  {}\n",
                rule.prefix,
                rule.head.spell(escape),
                action(index)
            )
        };
        format!("%s A\n%x B\n%%\n{}", self.rules.iter().enumerate().map(line).collect::<String>())
    }

    /// The whole file. A token is the number of the rule that holds the action.
    pub fn file(&self, options: &str) -> String {
        let rules = self.rules(|index| match self.rules[index].action {
            Action::Constant => format!("return {};", index + 1),
            Action::Computed => {
                format!("{{ assert_eq!(yyleng, yyspan().len()); return {}; }}", index + 1)
            }
            Action::Skip => ";".to_owned(),
            Action::Next => "|".to_owned(),
            Action::Reject => "REJECT;".to_owned(),
        });
        format!(
            "%option token=\"usize\" {} {options}\n{rules}",
            if self.dice.bytes { "bytes" } else { "text" }
        )
    }

    /// As `--scan` gives them.
    pub fn matches(&self, text: &[char], condition: &str) -> Vec<[usize; 3]> {
        let mut offsets = vec![0];
        text.iter().for_each(|&c| offsets.push(offsets.last().unwrap() + self.encode(&[c]).len()));
        let (mut matches, mut start, mut was_empty) = (Vec::new(), 0, false);
        while start < text.len() {
            let (number, end) =
                self.best(text, start, condition).filter(|_| !was_empty).unwrap_or((0, start + 1));
            matches.push([number, offsets[start], offsets[end]]);
            (start, was_empty) = (end, end == start);
        }
        matches
    }

    fn best(&self, text: &[char], start: usize, condition: &str) -> Option<(usize, usize)> {
        let (mut best, mut longest) = (None, start);
        for (index, rule) in self.rules.iter().enumerate() {
            let mut named = rule.prefix.split(['<', ',', '>']);
            let holds = named.any(|name| name == condition || name == "*")
                || (rule.prefix.is_empty() && condition != "B");
            if !holds
                || rule.action == Action::Reject
                || (rule.at_line_start && start > 0 && text[start - 1] != '\n')
            {
                continue;
            }
            let heads = rule.head.ends(text, &[start].into());
            let whole = |heads| {
                rule.trail
                    .as_ref()
                    .map_or_else(|| Clone::clone(heads), |trail| trail.ends(text, heads))
            };
            if let Some(&end) = whole(&heads).last().filter(|&&end| end > longest) {
                let is_cut = |&&cut: &&usize| {
                    cut <= end
                        && rule.trail.as_ref().is_none_or(|trail| trail.accepts(&text[cut..end]))
                };
                (best, longest) = (Some((index + 1, *heads.iter().rfind(is_cut).unwrap())), end);
            }
        }
        best
    }

    /// What the generated scanner yields for these matches, with 0 for an error.
    pub fn tokens(&self, matches: &[[usize; 3]], merge_errors: bool) -> Vec<[usize; 3]> {
        let mut tokens: Vec<[usize; 3]> = Vec::new();
        for (index, &[number, start, end]) in matches.iter().enumerate() {
            let owner = (number..)
                .find(|&it| it == 0 || self.rules[it - 1].action != Action::Next)
                .unwrap();
            if number == 0 && merge_errors && index > 0 && matches[index - 1][0] == 0 {
                tokens.last_mut().unwrap()[2] = end;
            } else if owner == 0 || self.rules[owner - 1].action != Action::Skip {
                tokens.push([owner, start, end]);
            }
        }
        tokens
    }
}
