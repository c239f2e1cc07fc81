//! What the boxes say, and the one size that they all have.

use rnought_api::name::shown;
use rnought_api::protocol::{ClassBox, Diagram, Label};
use rnought_model::folded::Declared;

use super::geometry::Point;
use super::typeset::{cut, label, name};
use super::widths::width;

const SYMBOL_SIZE: f64 = 19.0;
/// Beside the symbol, on the page.
const ROOM_FOR_COUNT: f64 = 84.0;
const MOST_LINES: usize = 3;

/// They have no places yet.
pub fn boxes(classes: &[Declared]) -> (Vec<ClassBox>, Point) {
    let symbols: Vec<_> = classes.iter().map(|class| label(vec![name(&class.pattern)], SYMBOL_SIZE)).collect();
    let widest = symbols.iter().map(|symbol| symbol.size.0).fold(0.0, f64::max);
    // Every edge lies on the lattice.
    let unit = 2.0 * Diagram::STEP;
    let least = ((widest + ROOM_FOR_COUNT) / unit).ceil() * unit;
    let fits = |width: &f64| classes.iter().all(|class| wrapped(class.description, *width).len() < MOST_LINES);
    let width = [96.0, 112.0, 128.0].map(|own| least.max(own)).into_iter().find(fits).unwrap_or(least.max(144.0));
    let class_box = |(class, mut symbol): (&Declared, Label)| {
        let mut lines = wrapped(class.description, width);
        if lines.len() > MOST_LINES {
            lines.truncate(MOST_LINES);
            lines[MOST_LINES - 1].push('…');
        }
        let top = -(symbol.size.1 + Diagram::LINE * lines.len() as f64) / 2.0;
        symbol.centre.1 = top + symbol.size.1 / 2.0;
        let baseline = |row: usize| top + symbol.size.1 + Diagram::LINE * (row as f64 + 0.8);
        let description = lines.into_iter().enumerate().map(|(row, line)| (baseline(row), line)).collect();
        ClassBox { name: class.name.into(), shown: shown(&class.pattern), centre: (0.0, 0.0), symbol, description }
    };
    let boxes: Vec<ClassBox> = classes.iter().zip(symbols).map(class_box).collect();
    let lines = boxes.iter().map(|class| class.description.len()).fold(1, usize::max);
    (boxes, (width, unit * (2 + lines) as f64))
}

/// Breaks at spaces, and inside a word only if it is longer than a line.
fn wrapped(text: &str, box_width: f64) -> Vec<String> {
    // The page's font and TeX's are wider than Times.
    let fits = |line: &str| 1.12 * Diagram::MEANING_SIZE * width(line, false) <= box_width - 12.0;
    let mut lines: Vec<String> = Vec::new();
    for word in cut(text, 200).split_whitespace() {
        if let Some(line) = lines.last_mut().filter(|line| fits(&format!("{line} {word}"))) {
            *line = format!("{line} {word}");
            continue;
        }
        let mut line = String::new();
        for letter in word.chars() {
            lines.extend((!fits(&format!("{line}{letter}"))).then(|| std::mem::take(&mut line)));
            line.push(letter);
        }
        lines.push(line);
    }
    lines
}
