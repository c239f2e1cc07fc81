//! A figure's key: a sample of each line and band, with its name.

use crate::chart::axis::Scale;
use crate::chart::brush::Brush;
use crate::chart::labels::Rect;
use crate::chart::layers::{BAND_OPACITY, shade};
use crate::chart::styles::{Style, Variant};
use crate::chart::{Ink, Layer, Line, Panel, Stroke};

/// In sizes of type.
const SAMPLE: f64 = 2.5;
const LEADING: f64 = 1.3;
const GAP: f64 = 1.2;
/// A zone with a smaller share of the axis may have no room for its name.
const NARROW: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
pub enum Sample {
    Line(Style),
    Band { ink: Ink, opacity: f64 },
    Zone { ink: Ink, hatched: bool },
}

pub type Entry = (String, Sample);

/// What the panel's title names is left out. What the strokes stand for comes last.
pub fn entries(panel: &Panel, variants: &[(Ink, Variant)], x: Scale) -> Vec<Entry> {
    let (mut entries, mut lines): (Vec<Entry>, Vec<&Line>) = (Vec::new(), panel.lines().collect());
    lines.sort_by_key(|line| line.stroke != Stroke::Solid);
    let mut add = |text: &str, sample: Sample| {
        let text = text.replace('\u{a0}', " ");
        if !text.is_empty() && entries.iter().all(|entry| entry.0 != text) {
            entries.push((text, sample));
        }
    };
    for line in &lines {
        let name = if line.kind.is_empty() { line.name.as_str() } else { "" };
        let text = [&line.key, &line.label, name].into_iter().find(|text| !text.is_empty()).unwrap_or_default();
        let is_alone = lines.iter().all(|other| other.ink == line.ink);
        if !(is_alone && (text == panel.y.title || text == panel.y.measure)) {
            add(text, Sample::Line(Style::of(line, variants)));
        }
    }
    // Each band lies on those before it.
    let mut opacity = 0.0;
    for layer in &panel.layers {
        if let Layer::Band { name, ink, .. } = layer {
            opacity += (1.0 - opacity) * BAND_OPACITY;
            add(name, Sample::Band { ink: *ink, opacity });
        } else if let Layer::Zone { from, to, ink, hatched, label } = layer
            && (1e-3..NARROW).contains(&(x.share(*to).min(1.0) - x.share(*from).max(0.0)))
        {
            add(label, Sample::Zone { ink: *ink, hatched: *hatched });
        }
    }
    for line in &lines {
        let has_one_ink = lines.iter().all(|other| other.kind != line.kind || other.ink == line.ink);
        let ink = if has_one_ink { line.ink } else { Ink::Text };
        add(&line.kind, Sample::Line(Style { ink, stroke: line.stroke, variant: None }));
    }
    entries
}

/// Row by row from `top`, between two edges. Gives the height at which it ends.
pub fn draw(brush: &mut Brush, entries: &[Entry], (left, right): (f64, f64), mut top: f64) -> f64 {
    let (em, mut x, mut bottom) = (brush.look.em, left, top);
    let indent = (SAMPLE + 0.4) * em;
    for (text, sample) in entries {
        let lines = brush.broken(text, right - left - indent, false);
        let width = indent + brush.widest(&lines, false);
        if x + width > right {
            (x, top) = (left, bottom);
        }
        let y = top + 0.5 * LEADING * em;
        let swatch = Rect::around((x + 0.5 * SAMPLE * em, y), (SAMPLE * em, 0.85 * em));
        match *sample {
            Sample::Line(style) => {
                if !style.stroke.is_dotted() {
                    style.line(brush, &[(x, y), (x + SAMPLE * em, y)]);
                }
                style.points(brush, &[(x + 0.5 * SAMPLE * em, y)]);
            }
            Sample::Band { ink, opacity } => brush.pen.fill(&swatch.corners(), brush.paint(ink, opacity, 0.0)),
            Sample::Zone { ink, hatched } => shade(brush, swatch, ink, hatched),
        }
        for (row, line) in lines.iter().enumerate() {
            brush.write(line, (x + indent, y + row as f64 * LEADING * em), 0.0, Ink::Text, false);
        }
        bottom = bottom.max(top + lines.len() as f64 * LEADING * em);
        x += width + GAP * em;
    }
    bottom
}
