//! Self-contained pages: no script, no network. A user's text gets into one only as [`Html::text`].

mod automaton;
mod rails;

use std::fmt::Write;

pub use automaton::{Automaton, State};
pub use rails::Rail;

use crate::escape;

/// Markup that is safe to put in a page. `collect` and `+` join pieces.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Html(String);

impl Html {
    pub fn text(text: impl ToString) -> Html {
        Html(escape::html(&text.to_string()))
    }

    pub fn code(text: impl ToString) -> Html {
        Html::text(text).within("code")
    }

    /// `tag` may have attributes: `"p class=fault"`. The style sheet knows `fault` and `faint`.
    pub fn within(self, tag: &'static str) -> Html {
        Html(format!("<{tag}>{}</{}>", self.0, tag.split(' ').next().unwrap_or(tag)))
    }

    pub fn linked_to(self, id: &str) -> Html {
        Html(format!("<a href=\"#{}\">{}</a>", escape::html(id), self.0))
    }

    /// A block that links can lead to. It is laid out only once it comes into view, so a page can have thousands.
    pub fn block(self, id: &str) -> Html {
        Html(format!("<div class=block id=\"{}\">{}</div>\n", escape::html(id), self.0))
    }

    /// A place within a line that links can lead to.
    pub fn anchor(self, id: &str) -> Html {
        Html(format!("<span id=\"{}\">{}</span>", escape::html(id), self.0))
    }

    /// Hidden until `summary` is clicked.
    pub fn folded(self, summary: Html) -> Html {
        (summary.within("summary") + self).within("details")
    }

    pub fn join(pieces: impl IntoIterator<Item = Html>, between: &str) -> Html {
        Html(
            pieces
                .into_iter()
                .map(|piece| piece.0)
                .collect::<Vec<_>>()
                .join(&escape::html(between)),
        )
    }

    pub fn table<Row: IntoIterator<Item = Html>>(
        heads: impl IntoIterator<Item = Html>,
        rows: impl IntoIterator<Item = Row>,
    ) -> Html {
        let mut table = String::from("<div class=wide><table><tr>");
        heads.into_iter().for_each(|head| _ = write!(table, "<th>{}", head.0));
        for row in rows {
            table += "\n<tr>";
            row.into_iter().for_each(|cell| _ = write!(table, "<td>{}", cell.0));
        }
        Html(table + "</table></div>\n")
    }
}

impl std::ops::Add for Html {
    type Output = Html;
    fn add(self, other: Html) -> Html {
        Html(self.0 + &other.0)
    }
}

impl FromIterator<Html> for Html {
    fn from_iter<T: IntoIterator<Item = Html>>(pieces: T) -> Html {
        Html(pieces.into_iter().map(|piece| piece.0).collect())
    }
}

/// A whole page, with a bar of links to its sections. Empty sections are left out.
pub fn page(title: &str, sections: impl IntoIterator<Item = (&'static str, Html)>) -> String {
    let (title, mut links, mut body) =
        (Html::text(escape::one_line(title)).0, String::new(), String::new());
    for (heading, content) in sections.into_iter().filter(|(_, content)| !content.0.is_empty()) {
        let id = heading.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "-");
        links += &Html::text(heading).linked_to(&id).0;
        _ = writeln!(body, "<h2 id=\"{id}\">{}</h2>\n{}", Html::text(heading).0, content.0);
    }
    format!(
        "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n\
         <meta name=viewport content=\"width=device-width\">\n\
         <meta http-equiv=Content-Security-Policy content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n<nav><b>{title}</b>{links}</nav>\n<main>\n{body}</main>\n</html>\n",
        include_str!("style.css")
    )
}

#[test]
fn hostile_text_stays_text_in_every_part() {
    let text = "</title></svg><script>\"'&";
    let states = vec![State { label: text.to_owned(), accepts: true }];
    let automaton = Automaton {
        states,
        edges: vec![(0, 0, text.to_owned())],
        starts: vec![(text.to_owned(), 0)],
    };
    let rail =
        Rail::Sequence(vec![Rail::Terminal(text.into()), Rail::Link(text.into(), text.into())]);
    let parts =
        || [automaton.draw().unwrap(), rail.draw(), Html::code(text).linked_to(text).block(text)];
    let page = page(text, [("All", parts().into_iter().collect())]);
    assert!(!page.contains("<script") && page.matches("</svg>").count() == 2, "{page}");
    assert_eq!(parts(), parts());
}
