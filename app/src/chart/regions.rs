//! A plane cut into named regions.

use super::brush::{Brush, Plot};
use super::field::{corners, fill, zero_contour};
use super::{Ink, Point};

/// A square grid that fills the panel, row by row from the bottom. Each point has the place of its kind.
#[derive(Debug, Clone, PartialEq)]
pub struct Regions {
    pub name: String,
    pub size: usize,
    pub points: Vec<usize>,
    pub kinds: Vec<(String, Ink)>,
}

/// A grid with twice the cells each way. A new point is `None`, and has to be found, unless all around it agree.
pub fn refined<T: Clone + PartialEq>(size: usize, points: &[T]) -> Vec<Option<T>> {
    let finer = 2 * size - 1;
    let around = |place: usize| place.saturating_sub(1) / 2..=(place / 2 + 1).min(size - 1);
    let point = |index: usize| {
        let (row, column) = (index / finer, index % finer);
        let own = &points[row / 2 * size + column / 2];
        let is_old = row % 2 == 0 && column % 2 == 0;
        let agree = || around(row).all(|row| around(column).all(|column| points[row * size + column] == *own));
        (is_old || agree()).then(|| own.clone())
    };
    (0..finer * finer).map(point).collect()
}

impl Regions {
    /// Of the whole grid.
    pub fn share(&self, kind: usize) -> f64 {
        self.points.iter().filter(|point| **point == kind).count() as f64 / self.points.len() as f64
    }

    /// The kind with the most weight among the corners of the cell.
    pub(super) fn kind_at(&self, shares: Point) -> usize {
        let corners = corners(self.size, shares).map(|(index, weight)| (self.points[index], weight));
        let weight = |kind: usize| corners.iter().filter(|corner| corner.0 == kind).map(|corner| corner.1).sum::<f64>();
        corners.iter().map(|corner| corner.0).max_by(|&a, &b| weight(a).total_cmp(&weight(b))).unwrap_or_default()
    }

    pub(super) fn draw(&self, brush: &mut Brush, plot: Plot) {
        let (theme, count) = (brush.look.theme, self.kinds.len());
        let inks: Vec<Ink> = (0..count).map(|kind| theme.area(self.kinds[kind].1, kind, count)).collect();
        fill(brush, plot, |shares| Some(inks[self.kind_at(shares)]));
        // On paper two neighbours may come out alike, so a line parts them.
        for kind in (1..count).filter(|_| brush.look.standalone) {
            let inside: Vec<f64> = self.points.iter().map(|point| if *point == kind { 1.0 } else { -1.0 }).collect();
            for &[from, to, _] in zero_contour(self.size, &inside).as_chunks().0 {
                brush.pen.line(&[from, to].map(|shares| plot.at_shares(shares)), brush.paint(Ink::Text, 1.0, 0.75));
            }
        }
    }

    /// The point of a kind that is furthest from every other and from the edge, in shares of the grid.
    pub(super) fn middle(&self, kind: usize) -> Option<Point> {
        let (size, last) = (self.size, self.size - 1);
        let mut depths = vec![0; self.points.len()];
        // Two sweeps give each point its distance in steps (Rosenfeld and Pfaltz, 1966).
        for index in (0..depths.len()).filter(|&index| self.points[index] == kind) {
            let is_edge = [index / size, index % size].iter().any(|&place| place == 0 || place == last);
            depths[index] = 1 + if is_edge { 0 } else { depths[index - 1].min(depths[index - size]) };
        }
        for index in (0..depths.len()).rev() {
            if depths[index] > 1 {
                depths[index] = depths[index].min(1 + depths[index + 1].min(depths[index + size]));
            }
        }
        let deepest = depths.iter().copied().max().filter(|depth| *depth > 0)?;
        let tied: Vec<usize> = (0..depths.len()).filter(|&index| depths[index] == deepest).collect();
        let index = tied[tied.len() / 2];
        Some(((index % size) as f64 / last as f64, (index / size) as f64 / last as f64))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_points_near_a_border_are_left_to_find() {
        let finer = refined(3, &[0, 0, 1, 0, 0, 1, 0, 0, 1]);
        assert_eq!(finer[5..10], [Some(0), Some(0), None, None, None]);
        assert_eq!(finer[10..15], [Some(0), Some(0), Some(0), None, Some(1)]);
    }

    #[test]
    fn a_region_is_named_at_its_middle() {
        let points = (0..81).map(|index| usize::from(index % 9 > 4 || index / 9 > 4)).collect();
        let regions = Regions { name: String::new(), size: 9, points, kinds: Vec::new() };
        assert_eq!([regions.middle(0), regions.middle(2)], [Some((0.25, 0.25)), None]);
    }
}
