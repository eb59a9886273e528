//! Automata as pictures, laid out from left to right.

use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::render::get_shape_size;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::Html;
use crate::escape::one_line;

/// Beyond these, a picture says less than a table.
const MOST_STATES: usize = 40;
const MOST_EDGES: usize = 90;

pub struct State {
    /// It may have several lines.
    pub label: String,
    pub accepts: bool,
}

/// Edges and starts name states by their place in `states`.
#[derive(Default)]
pub struct Automaton {
    pub states: Vec<State>,
    pub edges: Vec<(usize, usize, String)>,
    pub starts: Vec<(String, usize)>,
}

impl Automaton {
    /// `None` if it is empty, or too large to read.
    pub fn draw(&self) -> Option<Html> {
        if !(1..=MOST_STATES).contains(&self.states.len())
            || self.edges.len() + self.starts.len() > MOST_EDGES
        {
            return None;
        }
        let mut graph = VisualGraph::new(Orientation::LeftToRight);
        let mut add = |shape: ShapeKind, line: u32| {
            let style = StyleAttr::new(Color::new(line), 1, None, 0, 12);
            let size: Point =
                get_shape_size(Orientation::LeftToRight, &shape, style.font_size, true);
            graph.add_node(Element::create(shape, style, Orientation::TopToBottom, size))
        };
        let starts: Vec<_> = self
            .starts
            .iter()
            .map(|(name, to)| (add(ShapeKind::Box(one_line(name)), 0), *to))
            .collect();
        let shape = |state: &State| {
            let label = state.label.lines().map(one_line).collect::<Vec<_>>().join("\n");
            if state.accepts { ShapeKind::DoubleCircle(label) } else { ShapeKind::Circle(label) }
        };
        let states: Vec<_> = self.states.iter().map(|state| add(shape(state), 0xff)).collect();
        let starts = starts.into_iter().map(|(from, to)| (from, to, ""));
        for (from, to, label) in
            starts.chain(self.edges.iter().map(|(from, to, label)| (states[*from], *to, &**label)))
        {
            let look = StyleAttr::new(Color::new(0xff), 1, None, 0, 12);
            graph.add_edge(Arrow { look, ..Arrow::simple(&one_line(label)) }, from, states[to]);
        }
        let mut svg = SVGWriter::new();
        graph.do_it(false, false, false, &mut svg);
        // The picture's own styles come in no fixed order, and the page's replace them.
        let svg = svg.finalize();
        let (head, body) =
            (&svg[svg.find("<svg")?..svg.find("<style>")?], svg.split_once("</style>")?.1);
        Some(Html([head, body].concat()).within("div class=\"wide automaton\""))
    }
}
