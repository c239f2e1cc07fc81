//! Cuts a line where it leaves the plot. plotters would clamp it, and so draw a false plateau.

use super::Point;

/// The parts of a line inside the unit square. It also breaks at every point that is not finite.
pub fn clip(points: impl Iterator<Item = Point>) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    let (mut previous, mut joined) = (None, false);
    for point in points {
        let point = (point.0.is_finite() && point.1.is_finite()).then_some(point);
        let visible = previous.zip(point).and_then(|(a, b)| segment(a, b));
        match (visible, pieces.last_mut()) {
            (Some((_, end)), Some(piece)) if joined => piece.push(end),
            (Some((start, end)), _) => pieces.push(vec![start, end]),
            (None, _) => {}
        }
        joined = visible.is_some_and(|(_, end)| Some(end) == point);
        previous = point;
    }
    pieces
}

/// Moves each end that is outside along the segment to the edge.
fn segment(mut a: Point, mut b: Point) -> Option<(Point, Point)> {
    const SLACK: f64 = 1e-3;
    for _ in 0..2 {
        if a.0.max(b.0) < -SLACK || a.0.min(b.0) > 1.0 + SLACK {
            return None;
        }
        let inside = |from: Point, to: Point| {
            let x = from.0.clamp(-SLACK, 1.0 + SLACK);
            // Measured from the other end, which keeps its precision when this one is far out.
            if x == from.0 { from } else { (x, to.1 + (from.1 - to.1) * ((x - to.0) / (from.0 - to.0))) }
        };
        let (near, far) = (inside(a, b), inside(b, a));
        // Swapping the coordinates lets the same code clip the other axis, and then swaps them back.
        (a, b) = ((near.1, near.0), (far.1, far.0));
    }
    Some((a, b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pole_leaves_no_plateau() {
        let pieces = clip([(0.0, 0.5), (0.4, 0.5), (0.5, 1e200), (0.6, 1e100), (0.7, 0.5), (1.0, 0.5)].into_iter());
        assert_eq!(pieces, [vec![(0.0, 0.5), (0.4, 0.5), (0.4, 1.001)], vec![(0.7, 1.001), (0.7, 0.5), (1.0, 0.5)]]);
    }

    #[test]
    fn nan_breaks_the_line() {
        let pieces = clip([(0.0, 0.0), (0.1, 0.1), (0.2, f64::NAN), (0.3, 0.3), (0.4, 0.4)].into_iter());
        assert_eq!(pieces, [vec![(0.0, 0.0), (0.1, 0.1)], vec![(0.3, 0.3), (0.4, 0.4)]]);
    }
}
