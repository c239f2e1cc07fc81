//! Leaves out the points of a line that no eye would miss (Douglas and Peucker, 1973).

use super::Point;

/// In CSS pixels.
const LEEWAY: f64 = 0.1;

pub fn thin(points: &[Point]) -> Vec<Point> {
    let Some(last) = points.len().checked_sub(1) else { return Vec::new() };
    let (mut kept, mut from, mut ends) = (vec![points[0]], 0, vec![last]);
    while let Some(&to) = ends.last() {
        let distance = squared_distance_from(points[from], points[to]);
        let mut furthest = (None, LEEWAY * LEEWAY);
        for (place, &point) in points.iter().enumerate().take(to).skip(from + 1) {
            let own = distance(point);
            if own > furthest.1 {
                furthest = (Some(place), own);
            }
        }
        match furthest.0 {
            Some(place) => ends.push(place),
            None => {
                kept.push(points[to]);
                from = to;
                ends.pop();
            }
        }
    }
    kept
}

/// From the segment, and not from its line, so that a path that turns back keeps its tip.
fn squared_distance_from(a: Point, b: Point) -> impl Fn(Point) -> f64 {
    let (across, up) = (b.0 - a.0, b.1 - a.1);
    let scale = 1.0 / (across * across + up * up + f64::MIN_POSITIVE);
    move |(x, y)| {
        let share = (((x - a.0) * across + (y - a.1) * up) * scale).clamp(0.0, 1.0);
        let (dx, dy) = (x - a.0 - share * across, y - a.1 - share * up);
        dx * dx + dy * dy
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_spike_stays_and_a_straight_run_goes() {
        let points: Vec<Point> = (0..=100).map(|x| (f64::from(x), if x == 40 { 9.0 } else { 0.0 })).collect();
        assert_eq!(thin(&points), [(0.0, 0.0), (39.0, 0.0), (40.0, 9.0), (41.0, 0.0), (100.0, 0.0)]);
        assert_eq!(thin(&[(0.0, 0.0), (5.0, 0.0), (2.0, 0.0)]).len(), 3);
    }

    #[test]
    fn no_point_of_a_curve_is_further_than_the_leeway() {
        let points: Vec<Point> =
            (0..2000).map(|x| (0.3 * f64::from(x), 100.0 * (0.004 * f64::from(x)).sin())).collect();
        let kept = thin(&points);
        let is_near =
            |point: &Point| kept.array_windows().any(|[a, b]| squared_distance_from(*a, *b)(*point) <= LEEWAY * LEEWAY);
        assert!(kept.len() < 100 && points.iter().all(is_near), "{}", kept.len());
    }
}
