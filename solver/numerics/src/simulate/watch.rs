//! Finds the first time within a step at which something that is held would jump.
//!
//! The step's dense output is tried at a few times. Where a margin turns back between those, its turning point is tried
//! too, so that a peak which only just passes a level is not missed. Bisection then closes in on the jump.

use rnought_expr::{Evaluator, Machine};
use rnought_model::{Compiled, Stretch};

/// A step is tried at the ends of so many equal parts.
const PARTS: usize = 4;
/// Enough to reach neighbouring numbers, except beside zero.
const HALVINGS: usize = 80;

#[derive(Clone)]
pub struct Watch<'m> {
    machine: Machine<'m>,
    held: Vec<f64>,
    /// Of each jump, at the start of the step and at the end of each part.
    margins: [Vec<f64>; PARTS + 1],
    state: Vec<f64>,
}

impl<'m> Watch<'m> {
    pub fn new(model: &'m Compiled) -> Self {
        let unset = Stretch::whole(model.span, &vec![0.0; model.parameters.len()]);
        Self {
            machine: model.drive.jump_tape.machine(&model.drive.inputs(&unset)),
            held: vec![0.0; model.drive.jumps.len()],
            margins: Default::default(),
            state: vec![0.0; model.layout().width()],
        }
    }

    /// Gives the value of each jump at the start of a stretch, and watches for any other from there.
    pub fn hold(&mut self, inputs: &[f64], time: f64, state: &[f64]) -> Vec<f64> {
        self.machine.set_parameters(inputs);
        self.machine.run(time, state);
        self.held.iter_mut().zip(self.machine.outputs()).for_each(|(held, value)| *held = value);
        self.keep_margins(PARTS);
        self.held.clone()
    }

    fn keep_margins(&mut self, part: usize) {
        self.margins[part].clear();
        self.margins[part].extend(self.machine.outputs().skip(self.held.len()));
    }

    /// The step starts where the last one ended.
    pub fn locate(
        &mut self,
        (start, end): (f64, f64),
        end_state: &[f64],
        state_at: &mut dyn FnMut(f64, &mut [f64]),
    ) -> Option<(f64, Vec<f64>)> {
        let mut has_jumped = |watch: &mut Self, time: f64| {
            if time < end {
                state_at(time, &mut watch.state);
            } else {
                watch.state.copy_from_slice(end_state);
            }
            watch.machine.run(time, &watch.state);
            watch.machine.outputs().zip(&watch.held).any(|(now, held)| now != *held && !(now.is_nan() && held.is_nan()))
        };
        let at = |part: f64| if part < PARTS as f64 { start + (end - start) * part / PARTS as f64 } else { end };
        self.margins.swap(0, PARTS);
        let mut bracket = None;
        for part in 1..=PARTS {
            let is_past = has_jumped(self, at(part as f64));
            self.keep_margins(part);
            let earliest = part.saturating_sub(2) as f64;
            bracket =
                self.turns(part).into_iter().find(|turn| has_jumped(self, at(*turn))).map(|turn| (earliest, turn));
            bracket = bracket.or(is_past.then_some((part as f64 - 1.0, part as f64)));
            if bracket.is_some() {
                break;
            }
        }
        let (mut before, mut after) = bracket.map(|(before, after)| (at(before), at(after)))?;
        for _ in 0..HALVINGS {
            let middle = 0.5 * (before + after);
            if middle <= before || middle >= after {
                break;
            } else if has_jumped(self, middle) {
                after = middle;
            } else {
                before = middle;
            }
        }
        has_jumped(self, after);
        Some((after, self.state.clone()))
    }

    /// Where, in parts, the parabola through three margins up to `part` turns back at or near zero. Ascending.
    fn turns(&self, part: usize) -> Vec<f64> {
        let [.., first, second, third] = &self.margins[..=part] else { return Vec::new() };
        let turn = |((a, b), c): ((&f64, &f64), &f64)| {
            let (slope, bend) = (0.5 * (c - a), a + c - 2.0 * b);
            let offset = -slope / bend;
            let nearest = (b + 0.5 * slope * offset) * bend.signum();
            (offset.abs() < 1.0 && bend * b > 0.0 && nearest < bend.abs()).then_some(part as f64 - 1.0 + offset)
        };
        let mut turns: Vec<f64> = first.iter().zip(second).zip(third).filter_map(turn).collect();
        tiny_sort::stable::sort_by(&mut turns, f64::total_cmp);
        turns
    }
}
