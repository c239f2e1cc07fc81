//! A quantity over a plane, in bands of colour, with its key.

use super::brush::{Brush, Plot};
use super::labels::Rect;
use super::{Chart, Ink, Layer, Point, Theme};

/// The height of a strip of the picture, in pixels.
const STRIP: f64 = 1.5;

/// Values on a square grid that fills the panel, row by row from the bottom.
#[derive(Debug, Clone, PartialEq)]
pub struct Field {
    pub name: String,
    pub size: usize,
    /// Whether the values are shares, shown as percentages.
    pub percent: bool,
    pub values: Vec<f64>,
    /// Nothing is coloured where this is not positive.
    pub mask: Vec<f64>,
    /// The value at which each band starts, its label and its colour, ascending. The first also takes all below it.
    pub bands: Vec<(f64, String, Ink)>,
}

/// The cell's corners, and each one's weight at a point given in shares of the grid.
pub(super) fn corners(size: usize, (x, y): Point) -> [(usize, f64); 4] {
    let [(column, across), (row, up)] = [x, y].map(|share| {
        let place = share * (size - 1) as f64;
        let cell = (place as usize).min(size - 2);
        (cell, place - cell as f64)
    });
    let first = row * size + column;
    [
        (first, (1.0 - across) * (1.0 - up)),
        (first + 1, across * (1.0 - up)),
        (first + size, (1.0 - across) * up),
        (first + size + 1, across * up),
    ]
}

/// Where the values of a square grid cross zero, in shares of it, by marching squares. NaNs part the segments.
pub fn zero_contour(size: usize, values: &[f64]) -> Vec<Point> {
    let share = |index: usize| ((index % size) as f64 / (size - 1) as f64, (index / size) as f64 / (size - 1) as f64);
    let crossing = |&[a, b]: &[usize; 2]| {
        let (part, from, to) = (values[a] / (values[a] - values[b]), share(a), share(b));
        ((values[a] < 0.0) != (values[b] < 0.0) && part.is_finite())
            .then_some((from.0 + part * (to.0 - from.0), from.1 + part * (to.1 - from.1)))
    };
    let mut points = Vec::new();
    for first in (0..size * (size - 1)).filter(|first| first % size < size - 1) {
        let ends: Vec<Point> =
            [first, first + 1, first + size + 1, first + size, first].array_windows().filter_map(crossing).collect();
        points.extend(ends.as_chunks().0.iter().flat_map(|&[from, to]| [from, to, (f64::NAN, f64::NAN)]));
    }
    points
}

/// Colours a panel by the ink at each point, given in shares of it. Where there is none, it is left as it is.
pub(super) fn fill(brush: &mut Brush, Plot { rect, .. }: Plot, ink_at: impl Fn(Point) -> Option<Ink>) {
    let strip = if brush.look.standalone { 0.4 * STRIP } else { STRIP };
    let [across, up] = [rect.width(), rect.height()].map(|length| (length / strip).ceil());
    for row in (0..up as usize).map(|row| row as f64) {
        let inks: Vec<Option<Ink>> = (0..across as usize)
            .map(|column| ink_at(((column as f64 + 0.5) / across, 1.0 - (row + 0.5) / up)))
            .collect();
        let (top, mut left) = (rect.top + row / up * rect.height(), rect.left);
        for run in inks.chunk_by(|a, b| a == b) {
            let right = left + run.len() as f64 / across * rect.width();
            // Each piece reaches under the next, so that no seam shows.
            let piece =
                Rect { left, top, right: rect.right.min(right + 1.0), bottom: rect.bottom.min(top + strip + 1.0) };
            run[0].inspect(|ink| brush.pen.fill(&piece.corners(), brush.paint(*ink, 1.0, 0.0)));
            left = right;
        }
    }
}

impl Chart {
    /// The room that a field's key takes, on the right.
    pub(super) fn colour_key_width(&self, brush: &Brush) -> f64 {
        let key = |layer: &Layer| if let Layer::Field(field) = layer { field.key_width(brush) } else { 0.0 };
        self.panels.iter().flat_map(|panel| &panel.layers).map(key).fold(0.0, f64::max)
    }
}

impl Field {
    /// The grid's nearest point, in shares of it, and the value there.
    pub(super) fn nearest(&self, (x, y): Point) -> (Point, f64) {
        let last = (self.size - 1) as f64;
        let [column, row] = [x, y].map(|share| (share.clamp(0.0, 1.0) * last).round());
        ((column / last, row / last), self.values[row as usize * self.size + column as usize])
    }

    fn band_at(&self, shares: Point) -> Option<usize> {
        let (mut mask, mut sum, mut weights) = (0.0, 0.0, 0.0);
        for (index, weight) in corners(self.size, shares) {
            mask += weight * self.mask[index];
            if self.values[index].is_finite() {
                (sum, weights) = (sum + weight * self.values[index], weights + weight);
            }
        }
        let band = self.bands.iter().rposition(|band| band.0 <= sum / weights).unwrap_or(0);
        (mask > 0.0 && weights > 0.0 && band < self.bands.len()).then_some(band)
    }

    fn ink(&self, theme: Theme, band: usize) -> Ink {
        theme.area(self.bands[band].2, band, self.bands.len())
    }

    pub(super) fn draw(&self, brush: &mut Brush, plot: Plot) {
        // A file's stripes show through where there is no value, since a grey could be taken for one.
        let (theme, blank) = (brush.look.theme, (!brush.look.standalone).then_some(Ink::Grid));
        fill(brush, plot, |shares| self.band_at(shares).map(|band| self.ink(theme, band)).or(blank));
    }

    fn key_width(&self, brush: &Brush) -> f64 {
        2.0 * brush.look.em + self.bands.iter().map(|band| brush.measure(&band.1, false)).fold(0.0, f64::max)
    }

    pub(super) fn draw_key(&self, brush: &mut Brush, Plot { rect, .. }: Plot) {
        let (em, height) = (brush.look.em, rect.height() / self.bands.len() as f64);
        for (place, (_, label, _)) in self.bands.iter().enumerate() {
            let bottom = rect.bottom - place as f64 * height;
            let swatch =
                Rect { left: rect.right + 1.2 * em, right: rect.right + 2.1 * em, top: bottom - height, bottom };
            brush.pen.fill(&swatch.corners(), brush.paint(self.ink(brush.look.theme, place), 1.0, 0.0));
            if brush.look.standalone {
                let outline = [&swatch.corners()[..], &[(swatch.left, swatch.top)]].concat();
                brush.pen.line(&outline, brush.paint(Ink::Muted, 1.0, 0.6));
            }
            brush.write(label, (swatch.right + 0.4 * em, bottom), 0.0, Ink::Muted, false);
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_contour_crosses_each_edge_in_proportion() {
        assert_eq!(super::zero_contour(2, &[-1.0, 3.0, 1.0, 5.0])[..2], [(0.25, 0.0), (0.0, 0.5)]);
    }
}
