//! Tsitouras's explicit 5(4) pair (2011, Comput. Math. Appl. 62, 770–775), with its dense output.

use rnought_expr::{END, START, Stages, Tableau};

use super::stepper::{Start, Stepper};

#[rustfmt::skip]
static TABLEAU: Tableau = Tableau {
    nodes: [0.161, 0.327, 0.9, 0.9800255409045097, 1.0, 1.0],
    weights: [
        [0.161, 0.0, 0.0, 0.0, 0.0, 0.0],
        [-0.008480655492356992, 0.335480655492357, 0.0, 0.0, 0.0, 0.0],
        [2.8971530571054944, -6.359448489975075, 4.362295432869581, 0.0, 0.0, 0.0],
        [5.32586482843926, -11.74888356406283, 7.495539342889836, -0.09249506636175525, 0.0, 0.0],
        [5.86145544294642, -12.92096931784711, 8.159367898576159, -0.071584973281401, -0.02826905039406838, 0.0],
        [0.09646076681806523, 0.01, 0.4798896504144996, 1.379008574103742, -3.290069515436081, 2.324710524099774],
    ],
};
#[rustfmt::skip]
const ERROR: [f64; 7] = [
    -0.001780011052225777, -0.0008164344596567469, 0.007880878010261995, -0.1447110071732629, 0.5823571654525552,
    -0.45808210592918697, 1.0 / 66.0,
];
/// The weights of the slopes in the second, third and fourth power of the share of the step.
#[rustfmt::skip]
const DENSE: [[f64; 7]; 3] = [
    [-2.763706197274826, 0.1317, 3.9302962368947516, -12.411077166933676, 37.50931341651104, -27.896526289197286, 1.5],
    [2.9132554618219126, -0.2234, -5.941033872131505, 30.33818863028232, -88.1789048947664, 65.09189467479366, -4.0],
    [-1.0530884977290216, 0.1017, 2.490627285651253, -16.548102889244902, 47.37952196281928, -34.87065786149661, 2.5],
];
/// So many in a row shorten a step by up to 10²⁸.
const MOST_REFUSALS: usize = 40;

pub fn tsitouras(start: Start, follow: &mut dyn FnMut(&mut dyn Stepper)) {
    follow(&mut Tsitouras::new(start));
}

struct Tsitouras<'a, 'm> {
    /// Its time and state move on with each step.
    now: Start<'a, 'm>,
    slopes: Vec<f64>,
    parts: Vec<Stages<f64>>,
    /// The start and the length of the last step.
    last: (f64, f64),
    next_length: f64,
}

#[inline(always)]
fn weighted(weights: &[f64], part: &Stages<f64>) -> f64 {
    (1..weights.len()).fold(weights[0] * part[0], |sum, stage| sum + weights[stage] * part[stage])
}

/// How much longer the next step may be. Square roots give nearly the tenth root, and are far quicker than a power.
#[inline(always)]
pub fn lengthening(squared_error: f64) -> f64 {
    let eighth = (squared_error + 1e-12).sqrt().sqrt().sqrt();
    (0.9 * eighth.sqrt().sqrt() / eighth).clamp(0.2, 5.0)
}

impl<'a, 'm> Tsitouras<'a, 'm> {
    fn new(now: Start<'a, 'm>) -> Self {
        let mut slopes = vec![0.0; now.state.len()];
        now.dynamics.borrow_mut().slopes(now.held.unwrap_or(now.time), &now.state, &mut slopes);
        // The first step changes no part by more than about a hundredth of itself, or of its size.
        let paces = slopes
            .iter()
            .zip(&now.state)
            .zip(now.sizes.iter())
            .map(|((slope, x), size)| slope.abs() / (x.abs() + size));
        let next_length = (0.01 / paces.fold(0.0, f64::max)).max(1e-10 * now.time_left).min(1e-4 * now.time_left);
        let next_length = next_length.max(100.0 * f64::EPSILON * now.time.abs());
        Self { parts: vec![[0.0; 9]; slopes.len()], slopes, last: (now.time, 0.0), next_length, now }
    }

    /// Fills in the stages. Gives the mean square of the errors against the tolerance.
    fn attempt(&mut self, length: f64) -> f64 {
        let Start { dynamics, time, held, .. } = self.now;
        let mut dynamics = dynamics.borrow_mut();
        if held.is_none() && dynamics.try_step(&TABLEAU, time, length, &mut self.parts) {
            // Where a rate is 0/0, only the slow way knows what to make of it.
            let error = self.error(length);
            if error.is_finite() {
                return error;
            }
        }
        for (stage, (node, weights)) in (1..).zip(TABLEAU.nodes.iter().zip(&TABLEAU.weights)) {
            for (x, part) in self.now.state.iter_mut().zip(&mut self.parts) {
                part[END] = part[START] + length * weighted(&weights[..stage], part);
                *x = part[END];
            }
            dynamics.slopes(held.unwrap_or(time + node * length), &self.now.state, &mut self.slopes);
            self.parts.iter_mut().zip(&self.slopes).for_each(|(part, slope)| part[stage] = *slope);
        }
        self.error(length)
    }

    #[inline(always)]
    fn error(&self, length: f64) -> f64 {
        let scale = length / self.now.relative;
        let squared = |(part, size): (&Stages<f64>, &f64)| {
            let error = scale * weighted(&ERROR, part) / (size + 0.5 * (part[START].abs() + part[END].abs()));
            error * error
        };
        self.parts.iter().zip(&self.now.sizes).map(squared).sum::<f64>() / self.parts.len() as f64
    }
}

impl Stepper for Tsitouras<'_, '_> {
    fn step(&mut self, stop: f64) -> Option<bool> {
        for ((part, x), slope) in self.parts.iter_mut().zip(&self.now.state).zip(&self.slopes) {
            (part[START], part[0]) = (*x, *slope);
        }
        let time = self.now.time;
        for _ in 0..MOST_REFUSALS {
            let arrives = time + 1.001 * self.next_length >= stop;
            let end = if arrives { stop } else { time + self.next_length };
            let length = Some(end - time).filter(|length| *length > 4.0 * f64::EPSILON * time.abs())?;
            let error = self.attempt(length);
            self.next_length = length * if error.is_finite() { lengthening(error) } else { 0.2 };
            if error <= 1.0 {
                for ((part, x), slope) in self.parts.iter().zip(&mut self.now.state).zip(&mut self.slopes) {
                    (*x, *slope) = (part[END], part[6]);
                }
                (self.last, self.now.time) = ((time, length), end);
                return Some(arrives);
            }
        }
        None
    }

    fn now(&self) -> (f64, &[f64], &[f64]) {
        (self.now.time, &self.now.state, &self.slopes)
    }

    fn interpolate(&mut self, times: &[f64], states: &mut [f64]) -> Option<()> {
        let ((start, length), width) = (self.last, self.parts.len());
        let per_length = 1.0 / length;
        for (place, part) in self.parts.iter().enumerate() {
            let (second, third, fourth) =
                (weighted(&DENSE[0], part), weighted(&DENSE[1], part), weighted(&DENSE[2], part));
            for (row, time) in times.iter().enumerate() {
                let (elapsed, share) = (time - start, (time - start) * per_length);
                states[row * width + place] =
                    part[START] + elapsed * (part[0] + share * (second + share * (third + share * fourth)));
            }
        }
        Some(())
    }
}
