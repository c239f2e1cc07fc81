//! Lays a chart out for the screen, and draws its axes.

use std::cell::LazyCell;

use super::axis::Scale;
use super::brush::{Brush, Look, Plot};
use super::key::Key;
use super::labels::{Rect, spread};
use super::pen::Pen;
use super::{Chart, Ink, Line, Panel, Point, layers};

/// Where a chart was drawn, so that a pointer can be turned back into values.
#[derive(Debug, Clone, PartialEq)]
pub struct Frame {
    /// What the axes measure. Axes are held only while it stays the same.
    subject: Vec<String>,
    pub plots: Vec<Plot>,
}

impl Frame {
    /// Whether these axes are high and low enough for `chart`.
    pub fn has_room_for(&self, chart: &Chart) -> bool {
        let heights = |panel: &Panel| panel.points().into_iter().map(|point| point.1);
        self.plots.iter().zip(&chart.panels).all(|(plot, panel)| plot.y.covers(&panel.y, heights(panel)))
    }
}

pub fn draw(chart: &Chart, look: Look, held: Option<&Frame>, pen: &mut dyn Pen) -> Frame {
    let mut brush = Brush { pen, look };
    let (em, (width, height)) = (look.em, look.size);
    let bottom = height - if chart.x.title.is_empty() { 0.0 } else { 1.6 * em };
    // The panels share the numbers under the last.
    let band = (bottom - 0.9 * em) / chart.panels.len().max(1) as f64;
    let most_y_ticks = ((band - 2.5 * em) / (3.4 * em)).clamp(2.0, 6.0) as usize;

    let subject: Vec<String> =
        chart.panels.iter().map(|panel| format!("{}/{}/{}", chart.x.title, panel.y.title, panel.y.log)).collect();
    let held = held.filter(|held| held.subject == subject);
    let ticks_of = |panel: &Panel, scale: Scale| match panel.y.names.as_slice() {
        [] => scale.ticks(most_y_ticks + 1),
        names => names.iter().enumerate().map(|(row, name)| (-(row as f64), name.clone())).collect(),
    };
    let points = LazyCell::new(|| chart.panels.iter().map(Panel::points).collect::<Vec<Vec<Point>>>());
    let fit = |(index, panel): (usize, &Panel)| match held {
        Some(held) => held.plots[index].y,
        None => Scale::fit(&panel.y, points[index].iter().map(|point| point.1), most_y_ticks),
    };
    let y_scales: Vec<Scale> = chart.panels.iter().enumerate().map(fit).collect();

    let widest = |texts: Vec<String>, bold| texts.iter().map(|text| brush.measure(text, bold)).fold(0.0, f64::max);
    let y_ticks: Vec<_> = chart.panels.iter().zip(&y_scales).map(|(panel, scale)| ticks_of(panel, *scale)).collect();
    let tick_labels = y_ticks.iter().flatten().map(|(_, label)| label.clone()).collect();
    let left = widest(tick_labels, false).min(0.45 * width) + 0.7 * em;
    let labelled = || chart.panels.iter().flat_map(Panel::lines).filter(|line| !line.label.is_empty());
    let whole = widest(labelled().map(|line| line.label.clone()).collect(), true);
    let brief = whole > 0.14 * width;
    let label_width = widest(labelled().map(|line| end_label(line, brief).to_owned()).collect(), true).min(0.3 * width);
    let right = (width - label_width - chart.colour_key_width(&brush) - 0.9 * em).max(left + 1.0);

    let x_ticks = ((right - left) / (5.0 * em)).clamp(2.0, 8.0) as usize;
    let across = (0..chart.panels.len()).flat_map(|index| &points[index]).map(|point| point.0);
    let fitted = || Scale::fit(&chart.x, across, x_ticks);
    let x = held.filter(|_| chart.is_plane).and_then(|held| held.plots.first()).map_or_else(fitted, |plot| plot.x);
    let mut plots = Vec::new();
    for (index, ((panel, y), y_ticks)) in chart.panels.iter().zip(y_scales).zip(y_ticks).enumerate() {
        let band_top = index as f64 * band;
        brush.write_within(width, &panel.y.title, (0.0, band_top + 0.8 * em), 0.0, Ink::Text, false);
        let title_bottom = band_top + if panel.y.title.is_empty() { 0.0 } else { 1.6 * em };
        let most_rows = if brief { (band / em / 4.0).min(4.0) as usize } else { 0 };
        let names = Key::of(&brush, panel, width, most_rows);
        names.draw(&mut brush, (0.0, title_bottom), width);
        let plot_top = title_bottom + (names.height() + 0.7) * em;
        let plot_bottom = (band_top + band - 1.1 * em).max(plot_top + 1.0);
        let plot = Plot { rect: Rect { left, top: plot_top, right, bottom: plot_bottom }, x, y };
        draw_y_ticks(&mut brush, plot, y_ticks, panel.y.names.is_empty());
        draw_x_ticks(&mut brush, plot, x_ticks, panel.y.names.is_empty(), index + 1 == chart.panels.len());
        layers::draw(&mut brush, plot, &panel.layers, &[]);
        label_line_ends(&mut brush, plot, panel, brief, label_width);
        plots.push(plot);
    }
    brush.write_within(width, &chart.x.title, (0.5 * (left + right), bottom + 0.6 * em), 0.5, Ink::Text, false);
    Frame { subject, plots }
}

pub fn draw_y_ticks(brush: &mut Brush, plot: Plot, y_ticks: Vec<(f64, String)>, ruled: bool) {
    let (em, rect, grid) = (brush.look.em, plot.rect, brush.paint(Ink::Grid, 1.0, 1.0));
    for (value, label) in y_ticks {
        let y = plot.pixel((0.0, value)).1.floor() + 0.5;
        if ruled {
            brush.pen.line(&[(rect.left, y), (rect.right, y)], grid);
        }
        brush.write_within(rect.left - 0.6 * em, &label, (rect.left - 0.6 * em, y), 1.0, Ink::Muted, false);
    }
}

pub fn draw_x_ticks(brush: &mut Brush, plot: Plot, most: usize, ruled: bool, numbered: bool) {
    let (em, rect) = (brush.look.em, plot.rect);
    let grid =
        if brush.look.standalone { brush.paint(Ink::Muted, 1.0, 0.75) } else { brush.paint(Ink::Grid, 1.0, 1.0) };
    let ticks = plot.x.ticks(most);
    let widest = ticks.iter().map(|(_, label)| brush.measure(label, false)).fold(0.0, f64::max);
    let stride = ((1.2 * widest + em) * (ticks.len() - 1) as f64 / rect.width()).ceil().max(1.0) as usize;
    for (value, label) in ticks.into_iter().step_by(stride) {
        let x = plot.pixel((value, 0.0)).0;
        brush.pen.line(
            &[(x, if ruled || value != 0.0 { rect.bottom } else { rect.top }), (x, rect.bottom + 0.35 * em)],
            grid,
        );
        if numbered {
            brush.write(&label, (x, rect.bottom + 1.15 * em), 0.5, Ink::Muted, false);
        }
    }
}

pub fn end_label(line: &Line, brief: bool) -> &str {
    line.label.split(' ').next().filter(|_| brief).unwrap_or(&line.label)
}

pub fn label_line_ends(brush: &mut Brush, plot: Plot, panel: &Panel, brief: bool, width: f64) {
    let (em, rect) = (brush.look.em, plot.rect);
    let end = |line: &Line| {
        let last = line.points.iter().rev().map(|point| plot.pixel(*point).1).find(|y| !y.is_nan());
        last.unwrap_or(rect.bottom).clamp(rect.top, rect.bottom)
    };
    let gap = 1.15 * em;
    let labelled = panel.lines().filter(|line| !line.label.is_empty());
    let mut ends: Vec<(f64, &Line)> =
        labelled.take(1 + (rect.height() / gap) as usize).map(|line| (end(line), line)).collect();
    tiny_sort::stable::sort_by(&mut ends, |a, b| a.0.total_cmp(&b.0));
    let heights = spread(&ends.iter().map(|(y, _)| *y).collect::<Vec<_>>(), gap, (rect.top, rect.bottom - 0.1 * em));
    // On paper the key names each line, and a name far from its line would mislead.
    if brush.look.standalone && ends.iter().zip(&heights).any(|((end, _), y)| (end - y).abs() > 1.5 * gap) {
        return;
    }
    for ((_, line), y) in ends.into_iter().zip(heights) {
        brush.write_within(width, end_label(line, brief), (rect.right + 0.5 * em, y), 0.0, line.ink, true);
    }
}
