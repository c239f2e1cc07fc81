//! Minimises over the unit box, by limited-memory BFGS on the coordinates that are free to move, with Armijo's
//! rule along the projected path (Bertsekas, 1982). No step is taken unless it lowers the cost.

use std::collections::VecDeque;

use nalgebra::DVector;

const MEMORY: usize = 12;
/// The gap, as a share of the cost, below which the search has converged.
const CONVERGED: f64 = 1e-5;

type Vector = DVector<f64>;

pub struct Descent {
    pub point: Vector,
    /// At the start and after each iteration.
    pub costs: Vec<f64>,
    /// The most that any move within the box could gain, to first order.
    pub gap: f64,
    pub converged: bool,
    /// No step could lower the cost any further.
    pub stalled: bool,
}

/// `evaluate` gives the cost and its gradient.
pub fn descend(mut point: Vector, iterations: usize, mut evaluate: impl FnMut(&Vector) -> (f64, Vector)) -> Descent {
    let (mut cost, mut gradient) = evaluate(&point);
    let (mut costs, mut memory, mut stalled) = (vec![cost], VecDeque::<(Vector, Vector)>::new(), false);
    loop {
        let gap = gradient.zip_map(&point, |g, z| if g > 0.0 { g * z } else { g * (z - 1.0) }).sum();
        let converged = gap <= CONVERGED * cost.abs();
        if converged || stalled || costs.len() > iterations {
            return Descent { point, costs, gap, converged, stalled };
        }
        let free = gradient.zip_map(&point, |g, z| f64::from(if g > 0.0 { z > 0.0 } else { z < 1.0 }));
        let direction = direction(&gradient.component_mul(&free), &free, &memory);
        let lower = (0..40).find_map(|halvings| {
            let next = (&point + 0.5f64.powi(halvings) * &direction).map(|z| z.clamp(0.0, 1.0));
            let promised = Some(gradient.dot(&(&next - &point))).filter(|promised| *promised < 0.0)?;
            let (value, slope) = evaluate(&next);
            (value < cost + 1e-4 * promised && value.is_finite()).then_some((next, value, slope))
        });
        let Some((next, value, slope)) = lower else {
            stalled = memory.is_empty();
            memory.clear();
            continue;
        };
        memory.push_front((&next - point, &slope - gradient));
        memory.truncate(MEMORY);
        (point, cost, gradient) = (next, value, slope);
        costs.push(cost);
    }
}

/// The two-loop recursion (Nocedal, 1980), over the free coordinates.
fn direction(gradient: &Vector, free: &Vector, memory: &VecDeque<(Vector, Vector)>) -> Vector {
    let pairs = memory.iter().map(|(step, change)| (step.component_mul(free), change.component_mul(free)));
    let pairs: Vec<(Vector, Vector)> =
        pairs.filter(|(step, change)| step.dot(change) > 1e-10 * step.norm() * change.norm()).collect();
    let mut direction = -gradient;
    let mut shares = Vec::new();
    for (step, change) in &pairs {
        shares.push(step.dot(&direction) / step.dot(change));
        direction.axpy(-shares[shares.len() - 1], change, 1.0);
    }
    direction *= pairs.first().map_or(0.5 / gradient.amax(), |(step, change)| step.dot(change) / change.norm_squared());
    for ((step, change), share) in pairs.iter().zip(shares).rev() {
        let back = change.dot(&direction) / step.dot(change);
        direction.axpy(share - back, step, 1.0);
    }
    direction
}
