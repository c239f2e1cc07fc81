//! The plain diagram as SVG, with only what every reader of it knows: shapes, and text that has a place.

use rnought_api::prose::escape_xml;
use rnought_api::protocol::{Arrow, ClassBox, Diagram, Label, Run, svg_points};

use super::geometry::Point;
use super::typeset::cut;
use super::widths::width;

const FONTS: &str = "'Times New Roman', 'Liberation Serif', Times, serif";
const CAPTION_LINE: f64 = 17.0;
const CAPTION_LETTERS: usize = 100;

/// With its size. The lines of the caption stand under it.
pub fn svg(diagram: &Diagram, title: &str, caption: &[String]) -> (String, Point) {
    let ((left, top), (own_width, own_height)) = (diagram.corner, diagram.size);
    let caption: Vec<String> = caption.iter().flat_map(|line| wrapped(&cut(line, 300))).collect();
    let needed = |line: &String| 1.05 * Diagram::MEANING_SIZE * width(line, false) + 16.0;
    let full_width = caption.iter().map(needed).fold(own_width, f64::max).ceil();
    let full_height = (own_height + CAPTION_LINE * caption.len() as f64).ceil();
    let left = left - (full_width - own_width) / 2.0;
    let caption = caption.iter().enumerate().map(|(row, line)| {
        words(line, (left + full_width / 2.0, top + own_height + CAPTION_LINE * (row as f64 + 0.65)))
    });
    let body: String = (diagram.boxes.iter().map(|class| class_box(class, diagram.box_size)))
        .chain(diagram.arrows.iter().map(arrow))
        .chain(diagram.notes.iter().map(|note| label(note, (0.0, 0.0))))
        .chain(caption)
        .collect();
    let (title, size) = (escape_xml(title), format!(r#"width="{full_width}" height="{full_height}""#));
    let text = format!(
        r##"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {full_width} {full_height}">
<title>{title}</title>
<rect {size} fill="#fff"/>
<g transform="translate({:.1},{:.1})" font-family="{FONTS}" text-anchor="middle">
{body}</g>
</svg>
"##,
        -left, -top
    );
    (text, (full_width, full_height))
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').map(|word| cut(word, CAPTION_LETTERS)) {
        match lines.pop_if(|line| line.chars().count() + word.chars().count() < CAPTION_LETTERS) {
            Some(line) => lines.push(format!("{line} {word}")),
            None => lines.push(word),
        }
    }
    lines
}

fn words(text: &str, at: Point) -> String {
    run(&Run { text: text.into(), at, size: Diagram::MEANING_SIZE, is_italic: false }, (0.0, 0.0))
}

fn run(Run { text, at, size, is_italic }: &Run, origin: Point) -> String {
    let (x, y, style) = (origin.0 + at.0, origin.1 + at.1, if *is_italic { r#" font-style="italic""# } else { "" });
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size:.1}\"{style}>{}</text>\n", escape_xml(text))
}

fn line(points: &[Point], style: &str) -> String {
    format!("<polyline points=\"{}\" fill=\"none\" stroke=\"#000\" {style}/>\n", svg_points(points))
}

fn label(label: &Label, origin: Point) -> String {
    let (x, y) = (origin.0 + label.centre.0, origin.1 + label.centre.1);
    let bars = label.bars.iter().map(|bar| line(&bar.map(|end| (x + end.0, y + end.1)), r#"stroke-width="0.7""#));
    format!("<g>\n{}</g>\n", label.runs.iter().map(|own| run(own, (x, y))).chain(bars).collect::<String>())
}

fn class_box(class: &ClassBox, (width, height): Point) -> String {
    let (x, y) = class.centre;
    let description: String = class.description.iter().map(|(down, line)| words(line, (x, y + down))).collect();
    format!(
        "<g>\n<rect x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{height}\" rx=\"5\" fill=\"#fff\" stroke=\"#000\" stroke-width=\"1.3\"/>\n{}{description}</g>\n",
        x - width / 2.0,
        y - height / 2.0,
        label(&class.symbol, class.centre)
    )
}

fn arrow(arrow: &Arrow) -> String {
    let dashes = if arrow.new_infection { r#" stroke-dasharray="6 3""# } else { "" };
    let (shaft, head) = (line(&arrow.path, &format!("stroke-width=\"1.1\"{dashes}")), svg_points(&arrow.head));
    format!("<g>\n{shaft}<polygon points=\"{head}\"/>\n{}</g>\n", label(&arrow.label, (0.0, 0.0)))
}
