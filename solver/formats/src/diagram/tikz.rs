//! The plain diagram as a `tikzpicture`, which needs only the `tikz` package.

use rnought_api::protocol::{Arrow, ClassBox, Diagram, Label};
use rnought_words::latex::escaped;

use super::geometry::Point;

/// TeX's points to one of the diagram's units. Its 10-point mathematics then takes the room that a rate was given.
const UNIT: f64 = 0.78;

/// It shrinks to fit the line and the page.
pub fn tikz(diagram: &Diagram) -> String {
    let ((width, height), (box_width, box_height)) = (diagram.size, diagram.box_size);
    let [width, height, box_width, box_height] = [width, height, box_width, box_height].map(|length| UNIT * length);
    let (x, y) = diagram.corner;
    let frame = format!("{} rectangle {}", point((x, y)), point((x + diagram.size.0, y + diagram.size.1)));
    let note = |note: &Label| {
        let start = point((note.centre.0 - note.size.0 / 2.0, note.centre.1));
        format!("  \\node[rate, anchor=west] at {start} {{{}}};\n", note.latex)
    };
    let body: String = (diagram.boxes.iter().map(class_box))
        .chain(diagram.arrows.iter().map(arrow))
        .chain(diagram.notes.iter().map(note))
        .collect();
    format!(
        r"\begin{{tikzpicture}}[x={UNIT}pt, y=-{UNIT}pt, transform shape,
    scale={{min(1, \linewidth/{:.0}, 0.8*\textheight/{height:.0})}},
    class/.style={{draw, semithick, rounded corners=3pt, minimum width={box_width:.1}pt, minimum height={box_height:.1}pt}},
    symbol/.style={{inner sep=0pt, font=\fontsize{{12}}{{14}}\selectfont}},
    meaning/.style={{inner sep=0pt, anchor=base, font=\fontsize{{8}}{{10}}\selectfont}},
    rate/.style={{inner sep=0pt, align=center, font=\fontsize{{10}}{{12}}\selectfont}},
    flow/.style={{-latex, semithick}},
    infection/.style={{flow, dash pattern=on 4pt off 2pt}}]
  \useasboundingbox {frame};
{body}\end{{tikzpicture}}
",
        width + 2.0
    )
}

fn point((x, y): Point) -> String {
    // Adding zero takes the sign off a negative one.
    format!("({}, {})", x.round() + 0.0, y.round() + 0.0)
}

fn class_box(ClassBox { centre: (x, y), symbol, description, .. }: &ClassBox) -> String {
    let mut text = format!("  \\node[class] at {} {{}};\n", point((*x, *y)));
    // Letters that pdflatex lacks would be spelled as numbers, far past the box's edge.
    let can_be_set = description.iter().all(|(_, line)| !escaped(line).contains("(U+"));
    let down = if can_be_set { symbol.centre.1 } else { 0.0 };
    text += &format!("  \\node[symbol] at {} {{{}}};\n", point((*x, y + down)), symbol.latex);
    for (down, line) in description.iter().filter(|_| can_be_set) {
        text += &format!("  \\node[meaning] at {} {{{}}};\n", point((*x, y + down)), escaped(line));
    }
    text
}

fn arrow(Arrow { path, head, new_infection, label, .. }: &Arrow) -> String {
    let corners = path[..path.len() - 1].iter().chain(&head[..1]).map(|&corner| point(corner));
    let (style, path) = (if *new_infection { "infection" } else { "flow" }, corners.collect::<Vec<_>>().join(" -- "));
    format!("  \\draw[{style}] {path};\n  \\node[rate] at {} {{{}}};\n", point(label.centre), label.latex)
}
