//! LEADING and TRAILING, the matrix, and the precedence functions.

use serde_json::{Map, Value, json};
use support::Idx;

use super::Parser;
use super::matrix::Row;
use crate::grammar::{Grammar, TerminalId};
use crate::report::{Body, Section, json_sets, show_tokens};

/// The tokens that take part in any relation, with the end of input last.
fn columns(parser: &Parser, grammar: &Grammar) -> Vec<TerminalId> {
    let used: crate::sets::Tokens =
        parser.handles.all.iter().flat_map(|handle| handle.tokens()).collect();
    grammar
        .terminals
        .ids()
        .skip(1)
        .filter(|&token| used.contains(token))
        .chain([TerminalId::END])
        .collect()
}

fn cell(parser: &Parser, row: &Row, right: TerminalId) -> String {
    match row.cells.get(&right) {
        // The parser accepts there; textbooks leave the cell blank.
        _ if row.token == TerminalId::END && right == TerminalId::END => String::new(),
        _ if parser.matrix.clashes.contains(&(row.token, right)) => {
            parser.relations.between(row.token, right).map(|relation| relation.sign()).collect()
        }
        settled => settled.copied().flatten().map(|relation| relation.sign()).into_iter().collect(),
    }
}

/// Each row that is worth showing, with its number and its heading.
fn rows<'a>(
    parser: &'a Parser,
    grammar: &Grammar,
    columns: &[TerminalId],
) -> Vec<(usize, &'a Row, String)> {
    let all = parser.matrix.rows.as_slice();
    let plain = columns
        .iter()
        .map(|&token| (token.index(), &all[token.index()], grammar.show_token(token)));
    // A row that only holds a clash which is not settled tells nothing new.
    let further = all.iter().enumerate().filter(|_| parser.matrix.clashes.is_empty()).filter_map(
        |(number, row)| {
            let items = &parser.checker[row.special?].items;
            let item = items.iter().max_by_key(|item| item.dot)?;
            Some((
                number,
                row,
                format!(
                    "{} in {}",
                    grammar.show_token(row.token),
                    parser.handles.all[item.handle].show(grammar, Some(item.dot))
                ),
            ))
        },
    );
    plain.chain(further).collect()
}

pub fn sections(parser: &Parser, grammar: &Grammar) -> Vec<Section> {
    let table = |headings: Vec<String>, rows: &mut dyn Iterator<Item = Vec<String>>| {
        Body::Table([headings].into_iter().chain(rows).collect())
    };
    let (leading, trailing) = (&parser.relations.leading, &parser.relations.trailing);
    let mut sets = grammar.nonterminals.entries().filter(|&(id, _)| !leading[id].is_empty()).map(
        |(id, nonterminal)| {
            vec![
                nonterminal.name.clone(),
                show_tokens(grammar, &leading[id]),
                show_tokens(grammar, &trailing[id]),
            ]
        },
    );

    let columns = columns(parser, grammar);
    let rows = rows(parser, grammar, &columns);
    let headings = [String::new()]
        .into_iter()
        .chain(columns.iter().map(|&token| grammar.show_token(token)))
        .collect();
    let mut cells = rows.iter().map(|(_, row, heading)| {
        [heading.clone()]
            .into_iter()
            .chain(columns.iter().map(|&right| cell(parser, row, right)))
            .collect()
    });

    let functions = match &parser.functions {
        None => Body::Text("There are none; the parser uses the matrix.\n".into()),
        Some(functions) => {
            let g =
                |number: usize| functions.g.get(number).map(usize::to_string).unwrap_or_default();
            let mut values = rows.iter().map(|(number, _, heading)| {
                vec![heading.clone(), functions.f[*number].to_string(), g(*number)]
            });
            table(["", "f", "g"].map(String::from).to_vec(), &mut values)
        }
    };
    vec![
        Section::new(
            "Outermost tokens",
            table(["nonterminal", "LEADING", "TRAILING"].map(String::from).to_vec(), &mut sets),
        ),
        Section::new("Precedence matrix", table(headings, &mut cells)),
        Section::new("Precedence functions", functions),
    ]
}

pub fn json(parser: &Parser, grammar: &Grammar) -> Value {
    let columns = columns(parser, grammar);
    let name = |token: TerminalId| grammar.terminals[token].name.clone();
    let by_token = |value: &dyn Fn(TerminalId) -> Value| {
        columns.iter().map(|&token| (name(token), value(token))).collect::<Map<_, _>>()
    };
    let relations = by_token(&|left| {
        // A cell that the token's first row lacks is that of its further rows.
        let rows: Vec<_> = parser.matrix.rows.iter().filter(|row| row.token == left).collect();
        let signs = |right| {
            cell(
                parser,
                rows.iter().find(|row| row.cells.contains_key(&right)).unwrap_or(&rows[0]),
                right,
            )
        };
        let cells = columns
            .iter()
            .map(|&right| (name(right), signs(right)))
            .filter(|(_, signs)| !signs.is_empty());
        cells.map(|(right, signs)| (right, Value::from(signs))).collect::<Map<_, _>>().into()
    });
    let functions = parser.functions.as_ref().map(|functions| {
        json!({ "f": by_token(&|token| functions.f[token.index()].into()), "g": by_token(&|token| functions.g[token.index()].into()) })
    });
    json!({
        "leading": json_sets(grammar, &parser.relations.leading),
        "trailing": json_sets(grammar, &parser.relations.trailing),
        "relations": relations,
        "functions": functions,
    })
}
