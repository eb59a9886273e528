//! `--html`: the report as one page, with the rules drawn as railroad diagrams.

use support::diagnostic::Style;
use support::html::{self, Html, Rail};
use support::{Diagnostics, Source};

use super::{Body, Section};
use crate::grammar::{Grammar, NonterminalId, Origin, RuleId, Symbol};
use crate::method::Analysis;

/// A nonterminal with more symbols than this is listed, not drawn.
const MOST_DRAWN: usize = 600;
/// Past this many bytes of entries, such as states, the rest is left to `--report`.
const MOST_ENTRY_BYTES: usize = 32 << 20;
/// Entries are folded in groups of this many, which a browser need not lay out.
const FOLD: usize = 100;

pub fn page(analysis: &Analysis, source: &Source, diagnostics: &Diagnostics) -> String {
    let messages = diagnostics
        .shown()
        .into_iter()
        .map(|diagnostic| Html::text(diagnostic.render(source, Style::Plain)).within("pre"));
    let mut sections =
        vec![("Diagrams", diagrams(&analysis.grammar)), ("Messages", messages.collect())];
    sections.extend(
        super::sections(analysis).into_iter().map(|Section { title, body }| (title, content(body))),
    );
    html::page(&format!("{} ({})", source.short_name(), analysis.method.name()), sections)
}

fn content(body: Body) -> Html {
    match body {
        Body::Text(text) => Html::text(text).within("pre"),
        Body::Table(rows) => {
            let table = Html::table(
                rows[0].iter().map(Html::text),
                rows[1..].iter().map(|row| row.iter().map(Html::code)),
            );
            if rows.len() > FOLD {
                table.folded(Html::text(format!("{} rows", rows.len() - 1)))
            } else {
                table
            }
        }
        Body::Entries(entries) => {
            let sizes = entries
                .iter()
                .scan(0, |size, (_, text)| Some(*size + text.len()).inspect(|sum| *size = *sum));
            let (shown, rest) =
                entries.split_at(sizes.take_while(|&size| size <= MOST_ENTRY_BYTES).count());
            let groups = shown.chunks(FOLD).map(|group| {
                let all: Html = group
                    .iter()
                    .map(|(title, text)| {
                        Html::text(title).within("h3") + Html::text(text).within("pre")
                    })
                    .collect();
                if entries.len() > FOLD {
                    all.folded(Html::text(format!(
                        "{} to {}",
                        group[0].0,
                        group[group.len() - 1].0
                    )))
                } else {
                    all
                }
            });
            let more = (!rest.is_empty()).then(|| {
                Html::text(format!("`pargen --report` prints the other {}.", rest.len()))
                    .within("p")
            });
            groups.chain(more).collect()
        }
    }
}

fn id(nonterminal: NonterminalId) -> String {
    format!("n{nonterminal}")
}

fn is_named(grammar: &Grammar, nonterminal: NonterminalId) -> bool {
    matches!(grammar.nonterminals[nonterminal].origin, Origin::Named | Origin::Instance)
}

struct Drawing<'a> {
    grammar: &'a Grammar,
    /// Useless rules too.
    rules: &'a support::IndexVec<NonterminalId, Vec<RuleId>>,
    size: usize,
    /// The named nonterminals that have been drawn as boxes.
    uses: Vec<NonterminalId>,
}

impl Drawing<'_> {
    fn symbols(&mut self, symbols: &[Symbol]) -> Rail {
        let rail = |&symbol: &Symbol| {
            self.size += 1;
            match symbol {
                Symbol::Terminal(_) => Some(Rail::Terminal(self.grammar.show(symbol))),
                Symbol::Nonterminal(inner) if is_named(self.grammar, inner) => {
                    self.uses.push(inner);
                    Some(Rail::Link(self.grammar.show(symbol), id(inner)))
                }
                Symbol::Nonterminal(inner)
                    if self.grammar.nonterminals[inner].origin == Origin::MidRule
                        || self.size > MOST_DRAWN =>
                {
                    None
                }
                Symbol::Nonterminal(inner) => Some(self.nonterminal(inner)),
            }
        };
        Rail::Sequence(symbols.iter().filter_map(rail).collect())
    }

    fn nonterminal(&mut self, nonterminal: NonterminalId) -> Rail {
        let sides: Vec<_> =
            self.rules[nonterminal].iter().map(|&rule| &self.grammar.rules[rule].rhs[..]).collect();
        // `list: item | list separator item` is a loop.
        if let [first, second] = sides[..] {
            for (item, longer) in [(first, second), (second, first)] {
                let separator = longer
                    .strip_prefix(&[Symbol::Nonterminal(nonterminal)])
                    .and_then(|rest| rest.strip_suffix(item));
                match separator {
                    Some(repeated) if item.is_empty() => {
                        return Rail::Repeat(self.symbols(repeated).into(), Rail::EMPTY.into())
                            .optional();
                    }
                    Some(separator) => {
                        return Rail::Repeat(
                            self.symbols(item).into(),
                            self.symbols(separator).into(),
                        );
                    }
                    None => {}
                }
            }
        }
        Rail::Choice(sides.into_iter().map(|side| self.symbols(side)).collect())
    }
}

fn diagrams(grammar: &Grammar) -> Html {
    let (mut rules, mut users) =
        (grammar.nonterminals.map(|_| Vec::new()), grammar.nonterminals.map(|_| Vec::new()));
    grammar.rules.entries().for_each(|(id, rule)| rules[rule.lhs].push(id));
    let drawn = grammar.nonterminals.ids().filter(|&id| is_named(grammar, id)).map(|id| {
        let mut drawing = Drawing { grammar, rules: &rules, size: 0, uses: Vec::new() };
        let rail = drawing.nonterminal(id);
        for used in drawing.uses.into_iter().filter(|&used| used != id) {
            if users[used].last() != Some(&id) {
                users[used].push(id);
            }
        }
        let listed = || {
            Html::text(
                rules[id].iter().map(|&rule| grammar.show_rule(rule) + "\n").collect::<String>(),
            )
            .within("pre")
        };
        (id, if drawing.size > MOST_DRAWN { listed() } else { rail.draw() })
    });
    let drawn: Vec<_> = drawn.collect();
    let block = |(nonterminal, picture): (NonterminalId, Html)| {
        let links = users[nonterminal]
            .iter()
            .map(|&user| Html::text(&grammar.nonterminals[user].name).linked_to(&id(user)));
        let used_by = (!users[nonterminal].is_empty())
            .then(|| (Html::text("used by ") + Html::join(links, ", ")).within("p class=faint"));
        (Html::text(&grammar.nonterminals[nonterminal].name).within("h3")
            + picture
            + used_by.unwrap_or_default())
        .block(&id(nonterminal))
    };
    drawn.into_iter().map(block).collect()
}
