//! The flow diagram. Lengths are in CSS pixels, and the y axis points down.

use crate::scenario::{FURTHEST_PLACE, Places};

type Point = (f64, f64);

messages! {
    #[derive(Default)]
    pub struct DrawDiagram {
        /// With none, the layout is automatic.
        pub places: Places,
        /// For a phone, where an automatic layout runs down in place of across.
        pub is_narrow: bool,
    }

    pub struct Diagram {
        /// At the top left.
        pub corner: Point,
        pub size: Point,
        pub box_size: Point,
        pub boxes: Vec<ClassBox>,
        pub arrows: Vec<Arrow>,
        /// Lines under it: the rates that are too long for their arrows, and the flows between the groups of one class.
        pub notes: Vec<Label>,
        /// Whether any label is what an event moves, and no rate.
        pub has_events: bool,
    }

    pub struct ClassBox {
        /// As [`Places`] has it.
        pub name: String,
        /// In plain text, with its indices.
        pub shown: String,
        pub centre: Point,
        /// Its place is from the box's centre.
        pub symbol: Label,
        /// Each line, after how far its baseline is below the centre.
        pub description: Vec<(f64, String)>,
    }

    pub struct Arrow {
        /// It stops short, to leave room for the head.
        pub path: Vec<Point>,
        /// A triangle, tip first.
        pub head: [Point; 3],
        /// Their places in a [`super::Moment`].
        pub flows: Vec<usize>,
        pub new_infection: bool,
        pub label: Label,
    }

    /// Typeset mathematics. The places of its runs, and of the bars of its fractions, are from its centre.
    pub struct Label { pub centre: Point, pub size: Point, pub runs: Vec<Run>, pub bars: Vec<[Point; 2]>, pub latex: String }

    /// Text in one font. `at` is the middle of its baseline.
    pub struct Run { pub text: String, pub at: Point, pub size: f64, pub is_italic: bool }

    /// The plain diagram: black on white, with no counts.
    pub struct PrintDiagram {
        pub places: Places,
        /// For files of its own, which name the model and say what the arrows mean. A document has a caption for that.
        pub stands_alone: bool,
    }

    pub struct PrintedDiagram {
        /// Of the SVG.
        pub size: Point,
        pub svg: String,
        /// A `tikzpicture` that fits itself to the line, or a whole document if it stands alone. It needs only `tikz`.
        pub tikz: String,
        /// What the arrows mean, in sentences for a caption.
        pub key: String,
    }
}

impl Diagram {
    /// Boxes stand on a lattice this fine.
    pub const STEP: f64 = 8.0;
    /// The font's size for a class's description, and the height of its lines.
    pub const MEANING_SIZE: f64 = 12.0;
    pub const LINE: f64 = 13.0;

    /// The nearest place where a box can stand.
    pub fn snapped((x, y): Point) -> Point {
        // Adding zero takes the sign off a negative one.
        [x, y].map(|own| (own.clamp(-FURTHEST_PLACE, FURTHEST_PLACE) / Self::STEP).round() * Self::STEP + 0.0).into()
    }

    /// Whether boxes of one size at two places leave room for an arrow between them.
    pub fn are_apart((width, height): Point, a: Point, b: Point) -> bool {
        (a.0 - b.0).abs() >= width + 3.0 * Self::STEP || (a.1 - b.1).abs() >= height + 3.0 * Self::STEP
    }
}

/// As SVG's `points` attribute has them.
pub fn svg_points(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}
