//! R(t) of a large model, as [`effective`](crate::analysis::effective) defines it.

use rnought_expr::Evaluator;
use rnought_model::Compiled;

use super::Generations;
use crate::analysis::Linearized;
use crate::analysis::effective::{VANISHED, radius_if_defined};
use crate::analysis::linearized::Sparse;
use crate::linear::Entry;
use crate::simulate::{Dynamics, FlowSlopes, Run};

/// Every row is worked out while the rows times the flows and derivatives are fewer than this.
const MOST_WORK: usize = 500_000;
/// Otherwise a run is first cut into so many parts.
const FIRST_PARTS: usize = 16;
/// A part is a straight line once R at its middle is within this share of that line. So must that of the part which it
/// is half of be, nearly, since an S-shaped curve passes through its own middle.
const STRAIGHT: f64 = 5e-4;

/// At each time of a run. Each value costs an R₀, so rows where the curve is straight are read off their neighbours.
pub fn effective_reproduction(model: &Compiled, near: &Linearized, run: &Run) -> Vec<f64> {
    let (count, first) = (run.times.len(), &run.stretches[0].parameters);
    let (mut dynamics, mut weights) = (Dynamics::new(model, first), model.disease_free.by_infected_tape.machine(first));
    let mut at = |row: usize| {
        let (time, parameters) = (run.times[row], run.parameters_at(row));
        dynamics.set_parameters(&parameters);
        weights.set_parameters(&parameters);
        weights.run(time, &near.state);
        let finite = weights.outputs().map(|weight| if weight.is_finite() { weight } else { 0.0 });
        let few = FlowSlopes::new(model, &model.disease_free.by_infected, &model.disease_free.infected_sums, finite);
        let shares = shares(few, &mut dynamics, time, run.classes(row));
        let generations = Generations::new(model, near.infected.clone(), &shares, false);
        if generations.is_sound() {
            let margin = generations.margin().filter(|margin| *margin > 0.0);
            margin.and_then(|_| generations.r0()).unwrap_or(f64::NAN)
        } else if near.check_matrices().is_ok() {
            // One infection takes people out of the classes of another, and the radius is no Perron root.
            let (f, v) = generations.dense();
            radius_if_defined(&f, &v)
        } else {
            f64::NAN
        }
    };
    // Rates that change with time may have a pulse between any two rows.
    let stride = if model.people_depend_on_time() || count.saturating_mul(model.extent()) < MOST_WORK {
        1
    } else {
        count.div_ceil(FIRST_PARTS)
    };
    let is_end = |&row: &usize| {
        row.is_multiple_of(stride) || row + 1 == count || run.stretch_of[row - 1] != run.stretch_of[row + 1]
    };
    let (ends, mut values): (Vec<usize>, _) = ((0..count).filter(is_end).collect(), vec![f64::NAN; count]);
    ends.iter().for_each(|&row| values[row] = at(row));
    let mut parts: Vec<([usize; 2], bool)> = ends.array_windows().map(|part| (*part, false)).collect();
    while let Some(([from, to], was_nearly_straight)) = parts.pop() {
        if to - from < 2 {
            continue;
        }
        let between = |values: &[f64], [from, to]: [usize; 2], row: usize| {
            let share = (run.times[row] - run.times[from]) / (run.times[to] - run.times[from]);
            values[from] + share * (values[to] - values[from])
        };
        let middle = from.midpoint(to);
        values[middle] = at(middle);
        let bend = (between(&values, [from, to], middle) / values[middle] - 1.0).abs();
        for half in [[from, middle], [middle, to]] {
            if bend <= STRAIGHT && was_nearly_straight {
                (half[0] + 1..half[1]).for_each(|row| values[row] = between(&values, half, row));
            } else {
                parts.push((half, bend <= 4.0 * STRAIGHT));
            }
        }
    }
    values
}

/// Each flow of the `state`, shared among the infected classes. `few` are the slopes near the disease-free state.
fn shares<'m>(mut few: FlowSlopes<'m>, dynamics: &mut Dynamics<'m>, time: f64, state: &[f64]) -> FlowSlopes<'m> {
    let (model, totals, rates) = (dynamics.model, few.along(state), dynamics.rates(time, state).to_vec());
    let counts = |flow: usize| model.flows[flow].ends().any(|(class, _)| model.classes[class].infected);
    few.of_flows.retain(|entry| counts(entry.0) && totals[entry.0] > VANISHED);
    few.of_flows.iter_mut().for_each(|(flow, _, weight)| *weight *= rates[*flow] / totals[*flow]);
    few.drop_unread_sums();
    if few.of_sums.iter().chain(&few.of_flows).any(|entry| entry.2 < 0.0) {
        let mut whole = Vec::new();
        few.each_whole(&|_| true, &mut |entry| whole.push(entry));
        (few.of_flows, few.of_sums) = (whole, Vec::new());
    }

    let has_vanished = |flow: usize| totals[flow] <= VANISHED && counts(flow);
    if (0..totals.len()).any(has_vanished) {
        let (mut slopes, mut present) = (Vec::<Entry>::new(), vec![0.0; totals.len()]);
        dynamics.flow_slopes(time, state).each_whole(&has_vanished, &mut |(flow, class, slope)| {
            if model.classes[class].infected && slope > 0.0 {
                present[flow] += slope * state[class];
                slopes.push((flow, class, slope));
            }
        });
        let scale = |flow: usize| if present[flow] > VANISHED { rates[flow] / present[flow] } else { 1.0 };
        few.of_flows.extend(slopes.into_iter().map(|(flow, class, slope)| (flow, class, scale(flow) * slope)));
    }
    few
}
