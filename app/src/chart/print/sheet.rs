//! Lays a figure out from the top down, so that it is as long as its text and its panels need.

use super::key::{self, Entry};
use super::variants::variants;
use crate::chart::axis::Scale;
use crate::chart::brush::{Brush, Plot};
use crate::chart::draw::{draw_x_ticks, draw_y_ticks, end_label, label_line_ends};
use crate::chart::labels::Rect;
use crate::chart::pen::Pen;
use crate::chart::{Chart, Ink, Layer, Look, Panel, layers};

/// In sizes of type.
const MARGIN: f64 = 0.6;
const LEADING: f64 = 1.25;
/// A longer name is left to the key.
const LONGEST_END_LABEL: f64 = 3.0;
/// Panels stand side by side where there are more than these, and each can be so wide.
const MOST_STACKED: usize = 4;
const NARROWEST_PANEL: f64 = 22.0;

/// A panel's vertical axis, with the lines of its title and of each bar's name.
struct Side {
    scale: Scale,
    ticks: Vec<(f64, String)>,
    title: Vec<String>,
    names: Vec<Vec<String>>,
    height: f64,
}

/// Gives the height of the sheet.
pub fn draw(chart: &Chart, look: Look, model: Option<&str>, pen: &mut dyn Pen) -> f64 {
    let (brush, em) = (&mut Brush { pen, look }, look.em);
    let (left, right) = (MARGIN * em, look.size.0 - MARGIN * em);
    let mut top = MARGIN * em;
    if let Some(model) = model {
        top = paragraph(brush, &chart.title, (left, right), top, 0.0, Ink::Text, true);
        top = paragraph(brush, model, (left, right), top, 0.0, Ink::Muted, false) + 0.4 * em;
    }
    let count = chart.panels.len();
    let columns = if count > MOST_STACKED && right - left > 2.0 * NARROWEST_PANEL * em { 2 } else { 1 };
    let pitch = (right - left + em) / columns as f64;
    let height = plot_height(chart, count.div_ceil(columns), pitch, em);
    let sides: Vec<Side> = chart.panels.iter().map(|panel| Side::of(brush, panel, (pitch, height))).collect();
    let title_width = sides.iter().map(|side| side.title.len() as f64 * LEADING * em).fold(0.0, f64::max);
    let inset = title_width + sides.iter().map(|side| side.width(brush)).fold(0.0, f64::max) + em;
    let (label_width, key_width) = (end_label_width(brush, chart), chart.colour_key_width(brush));
    let width = pitch - inset - label_width - key_width - 2.0 * em;
    let x_ticks = (width / (4.0 * em)).clamp(2.0, 8.0) as usize;
    let x = Scale::fit(&chart.x, chart.panels.iter().flat_map(Panel::points).map(|point| point.0), x_ticks);

    let (variants, mut keyed) = (variants(chart), Vec::<Entry>::new());
    let mut bottom = top;
    for row in (0..count).collect::<Vec<_>>().chunks(columns) {
        // What has been explained once is not explained again.
        let known = keyed.len();
        for entry in row.iter().flat_map(|&index| key::entries(&chart.panels[index], &variants[index], x)) {
            if !keyed.iter().any(|own| own.0 == entry.0) {
                keyed.push(entry);
            }
        }
        top =
            key::draw(brush, &keyed[known..], (left, right), bottom) + if keyed.len() > known { 0.4 * em } else { 0.0 };
        let edge = |index: usize| left + (index % columns) as f64 * pitch;
        let headed =
            |&index: &usize| heading(brush, &chart.panels[index], (edge(index) + inset, edge(index) + pitch - em), top);
        top = row.iter().map(headed).fold(top, f64::max) + 0.6 * em;
        for &index in row {
            let (panel, side, left) = (&chart.panels[index], &sides[index], edge(index) + inset);
            let rect = Rect { left, top, right: left + width, bottom: top + side.height };
            let (plot, is_last) = (Plot { rect, x, y: side.scale }, index + columns >= count);
            side.draw(brush, plot, edge(index) + title_width);
            draw_x_ticks(brush, plot, x_ticks, side.names.is_empty(), is_last);
            let frame = [(rect.left, rect.top), (rect.left, rect.bottom), (rect.right, rect.bottom)];
            brush.pen.line(&frame, brush.paint(Ink::Muted, 1.0, 0.75));
            layers::draw(brush, plot, &panel.layers, &variants[index]);
            if label_width > 0.0 {
                label_line_ends(brush, plot, panel, true, label_width);
            }
            bottom = bottom.max(rect.bottom + 0.8 * em);
            if is_last {
                let spare = (edge(index) + pitch - em - rect.right).min(inset);
                let edges = (rect.left - spare, rect.right + spare);
                bottom =
                    bottom.max(paragraph(brush, &chart.x.title, edges, rect.bottom + 1.9 * em, 0.5, Ink::Text, false));
            }
        }
    }
    paragraph(brush, &chart.footnote, (left, right), bottom + 0.2 * em, 0.0, Ink::Muted, false) + MARGIN * em
}

/// Of each plot, so that a usual figure fits on a page with its caption.
fn plot_height(chart: &Chart, rows: usize, width: f64, em: f64) -> f64 {
    match rows {
        1 if chart.is_plane => (0.66 * width).min(26.0 * em),
        1 => (0.56 * width).min(22.0 * em),
        _ => (36.0 * em / rows as f64).min(0.36 * width).clamp(7.0 * em, 13.0 * em),
    }
}

/// Zero if any is too long.
fn end_label_width(brush: &Brush, chart: &Chart) -> f64 {
    let labels = chart.panels.iter().flat_map(Panel::lines).map(|line| brush.measure(end_label(line, true), true));
    let widest = labels.fold(0.0, f64::max);
    if widest <= LONGEST_END_LABEL * brush.look.em && !chart.is_plane { widest } else { 0.0 }
}

/// The panel's title, if that does not stand along its axis, or the name of what its colours show.
fn heading(brush: &mut Brush, panel: &Panel, edges: (f64, f64), top: f64) -> f64 {
    match panel.layers.first() {
        Some(Layer::Field(field)) => paragraph(brush, &field.name, edges, top, 1.0, Ink::Text, false),
        _ if panel.y.measure.is_empty() => top,
        _ => paragraph(brush, &panel.y.title, edges, top, 0.0, Ink::Text, true),
    }
}

/// Gives the height at which it ends.
fn paragraph(
    brush: &mut Brush,
    text: &str,
    (left, right): (f64, f64),
    top: f64,
    align: f64,
    ink: Ink,
    bold: bool,
) -> f64 {
    let (lines, leading) = (brush.broken(text, right - left, bold), LEADING * brush.look.em);
    for (row, line) in lines.iter().enumerate() {
        brush.write(line, (left + align * (right - left), top + (row as f64 + 0.5) * leading), align, ink, bold);
    }
    top + lines.len() as f64 * leading
}

impl Side {
    fn of(brush: &Brush, panel: &Panel, (width, height): (f64, f64)) -> Self {
        let (em, y) = (brush.look.em, &panel.y);
        let names: Vec<_> = y.names.iter().map(|name| brush.broken(name, 0.45 * width, false)).collect();
        let most_lines = names.iter().map(Vec::len).max();
        let height =
            most_lines.map_or(height, |lines| (names.len() as f64 * (1.1 * lines as f64 + 0.45)).max(6.0) * em);
        let most_ticks = (height / (2.4 * em)).clamp(2.0, 6.0) as usize;
        let scale = Scale::fit(y, panel.points().into_iter().map(|point| point.1), most_ticks);
        let ticks = if names.is_empty() { scale.ticks(most_ticks + 1) } else { Vec::new() };
        let title = brush.broken(if y.measure.is_empty() { &y.title } else { &y.measure }, height + em, false);
        Self { scale, ticks, title, names, height }
    }

    /// Of its numbers or names.
    fn width(&self, brush: &Brush) -> f64 {
        let labels = self.ticks.iter().map(|tick| &tick.1).chain(self.names.iter().flatten());
        labels.map(|label| brush.measure(label, false)).fold(0.0, f64::max)
    }

    fn draw(&self, brush: &mut Brush, plot: Plot, title_right: f64) {
        let (em, rect) = (brush.look.em, plot.rect);
        for (place, line) in self.title.iter().rev().enumerate() {
            brush.write_upwards(
                line,
                (title_right - (place as f64 + 0.5) * LEADING * em, 0.5 * (rect.top + rect.bottom)),
            );
        }
        draw_y_ticks(brush, plot, self.ticks.clone(), true);
        for (row, lines) in self.names.iter().enumerate() {
            let first = plot.pixel((0.0, -(row as f64))).1 - 0.55 * em * (lines.len() as f64 - 1.0);
            for (place, line) in lines.iter().enumerate() {
                brush.write(line, (rect.left - 0.6 * em, first + 1.1 * em * place as f64), 1.0, Ink::Text, false);
            }
        }
    }
}
