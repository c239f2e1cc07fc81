//! Roots and turning points of a function of one variable.

use roots::{Convergency, find_root_brent};

struct FullPrecision;

impl Convergency<f64> for FullPrecision {
    fn is_root_found(&mut self, y: f64) -> bool {
        y == 0.0 || y.is_nan()
    }

    fn is_converged(&mut self, a: f64, b: f64) -> bool {
        (a - b).abs() <= 4.0 * f64::EPSILON * a.abs().max(b.abs())
    }

    fn is_iteration_limit_reached(&mut self, iterations: usize) -> bool {
        iterations > 200
    }
}

/// The root between two points at which `f` has opposite signs. `None` if `f` jumps or is undefined
/// there instead, as it does across a division by zero.
pub fn root_between((a, at_a): (f64, f64), (b, at_b): (f64, f64), mut f: impl FnMut(f64) -> f64) -> Option<f64> {
    let root = find_root_brent(a, b, &mut f, &mut FullPrecision).ok()?;
    (f(root).abs() <= 1e-4 * at_a.abs().max(at_b.abs())).then_some(root)
}

/// The last point from `inside` towards `outside` at which `holds` is true.
pub fn edge(mut inside: f64, mut outside: f64, mut holds: impl FnMut(f64) -> bool) -> f64 {
    for _ in 0..40 {
        let middle = 0.5 * (inside + outside);
        if holds(middle) {
            inside = middle;
        } else {
            outside = middle;
        }
    }
    inside
}

/// Where `f` is least between two points, by golden-section search.
pub fn least_between(mut low: f64, mut high: f64, steps: usize, mut f: impl FnMut(f64) -> f64) -> f64 {
    const GOLDEN: f64 = 0.381_966_011_250_105_1;
    let mut best = low + GOLDEN * (high - low);
    let mut least = f(best);
    for _ in 0..steps {
        let far = if best - low > high - best { low } else { high };
        let mut other = best + GOLDEN * (far - best);
        let value = f(other);
        if value < least {
            (least, best, other) = (value, other, best);
        }
        if other < best {
            low = other;
        } else {
            high = other;
        }
    }
    best
}
