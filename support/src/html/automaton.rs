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
const MOST_EDGES: usize = 36;
const MOST_PIECES: usize = 60;
/// In pixels. A picture shrinks to the page's width, and its labels must stay legible.
const MOST_WIDTH: f64 = 1600.0;
const MOST_HEIGHT: f64 = 1200.0;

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
    pub const MOST_STATES: usize = 24;

    /// A measure of the time that `draw` takes, or `None` if it would not try. The layout puts the
    /// states in columns and cuts each edge at each column; its work is about the square of the pieces.
    pub fn layout_work(&self) -> Option<usize> {
        let count = self.states.len();
        if !(1..=Self::MOST_STATES).contains(&count) || self.edges.len() > MOST_EDGES {
            return None;
        }
        // As in the layout, an edge that would close a cycle is turned round.
        let mut reaches: Vec<u32> = (0..count).map(|state| 1 << state).collect();
        let mut forward = Vec::new();
        for &(a, b, _) in self.edges.iter().filter(|edge| edge.0 != edge.1) {
            let (from, to) = if reaches[b] >> a & 1 == 1 { (b, a) } else { (a, b) };
            let beyond = reaches[to];
            reaches.iter_mut().filter(|set| **set >> from & 1 == 1).for_each(|set| *set |= beyond);
            forward.push((from, to));
        }
        let mut columns = vec![0usize; count];
        for &(from, to) in forward.iter().cycle().take(count * forward.len()) {
            columns[to] = columns[to].max(columns[from] + 1);
        }
        let crossed: usize = forward.iter().map(|&(from, to)| columns[to] - columns[from]).sum();
        let pieces = self.starts.len() + self.edges.len() - forward.len() + crossed;
        (pieces <= MOST_PIECES).then(|| pieces * pieces)
    }

    /// `None` if it is empty, or too large to read.
    pub fn draw(&self) -> Option<Html> {
        self.layout_work()?;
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
        let length = |name: &str| head.split_once(name)?.1.split('"').nth(1)?.parse::<f64>().ok();
        (length("width=")? <= MOST_WIDTH && length("height=")? <= MOST_HEIGHT)
            .then(|| Html([head, body].concat()).within("div class=\"wide automaton\""))
    }
}
