//! Railroad diagrams.

use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Repeat, Sequence, SimpleEnd,
    SimpleStart, Terminal,
};

use super::Html;
use crate::escape::one_line;

/// Drawing recurses, and costs the size times the depth: keep a diagram to what a person can read.
#[derive(Clone, Debug)]
pub enum Rail {
    Terminal(String),
    /// A name, and the id of the block that defines it.
    Link(String, String),
    /// Words on the line, such as a count.
    Remark(String),
    /// An empty one is a plain line.
    Sequence(Vec<Rail>),
    Choice(Vec<Rail>),
    /// One or more of the first, with the second between them.
    Repeat(Box<Rail>, Box<Rail>),
}

impl Rail {
    pub const EMPTY: Rail = Rail::Sequence(Vec::new());

    pub fn optional(self) -> Rail {
        Rail::Choice(vec![Rail::EMPTY, self])
    }

    pub fn draw(&self) -> Html {
        let line: Vec<Box<dyn Node>> =
            vec![Box::new(SimpleStart), self.node(), Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(line));
        let size = [("width", diagram.width()), ("height", diagram.height())];
        size.into_iter().for_each(|(name, length)| {
            _ = diagram.attr(name.to_owned()).or_insert(length.to_string())
        });
        Html(diagram.to_string()).within("div class=wide")
    }

    fn node(&self) -> Box<dyn Node> {
        let all = |rails: &[Rail]| rails.iter().map(Rail::node).collect();
        match self {
            Rail::Terminal(text) => Box::new(Terminal::new(one_line(text))),
            Rail::Link(name, id) => {
                Box::new(Link::new(NonTerminal::new(one_line(name)), format!("#{id}")))
            }
            Rail::Remark(text) => Box::new(Comment::new(one_line(text))),
            Rail::Sequence(rails) if rails.is_empty() => Box::new(Empty),
            Rail::Sequence(rails) => Box::new(Sequence::new(all(rails))),
            Rail::Choice(rails) => Box::new(Choice::new(all(rails))),
            Rail::Repeat(body, between) => Box::new(Repeat::new(body.node(), between.node())),
        }
    }
}
