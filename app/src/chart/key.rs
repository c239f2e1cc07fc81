//! The lines' whole names, above a panel in which their ends have room only for a symbol.

use super::brush::Brush;
use super::{Ink, Panel};

/// In sizes of type.
const ROW_HEIGHT: f64 = 1.25;
const GAP: f64 = 0.9;

/// Each name, with its row and how far along that it starts.
#[derive(Default)]
pub struct Key<'c>(Vec<(&'c str, Ink, usize, f64)>);

impl<'c> Key<'c> {
    /// It is empty unless all the names fit in so many rows.
    pub fn of(brush: &Brush, panel: &'c Panel, width: f64, most_rows: usize) -> Self {
        let (mut key, mut row, mut used) = (Self::default(), 0, 0.0);
        for line in panel.lines().filter(|line| line.label.contains(' ')) {
            let length = brush.measure(&line.label, false);
            if used > 0.0 && used + length > width {
                (row, used) = (row + 1, 0.0);
            }
            key.0.push((&line.label, line.ink, row, used));
            used += length + GAP * brush.look.em;
        }
        if key.rows() > most_rows { Self::default() } else { key }
    }

    /// In sizes of type, with a gap below it.
    pub fn height(&self) -> f64 {
        if self.0.is_empty() { 0.0 } else { self.rows() as f64 * ROW_HEIGHT + 0.3 }
    }

    fn rows(&self) -> usize {
        self.0.last().map_or(0, |entry| entry.2 + 1)
    }

    pub fn draw(&self, brush: &mut Brush, (left, top): (f64, f64), width: f64) {
        for &(name, ink, row, along) in &self.0 {
            let middle = top + (row as f64 + 0.5) * ROW_HEIGHT * brush.look.em;
            brush.write_within(width, name, (left + along, middle), 0.0, ink, false);
        }
    }
}
