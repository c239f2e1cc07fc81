//! What is amiss in a run, though it could be worked out.

use rnought_api::ClassId;
use rnought_api::protocol::Remark;
use rnought_expr::Evaluator;
use rnought_model::syntax::{Timing, Trigger};
use rnought_model::{Effect, Rule, Setup};
use rnought_numerics::analysis::edge;
use rnought_numerics::simulate::{Cause, Dynamics, Run};

/// A rate that is below zero by less than this share of the largest is so by rounding.
const ROUNDING: f64 = 1e-9;
const MOST_IDLE_INTERVENTIONS: usize = 3;

pub fn remarks(setup: &Setup, run: &Run) -> Vec<Remark> {
    let negative =
        (1..run.times.len()).find_map(|row| Some((row, run.classes(row).iter().position(|x| *x < 0.0).map(ClassId)?)));
    // Once a class is negative, the flows out of it are too.
    let sound_rows = negative.map_or(run.times.len(), |(row, _)| row);
    let (first, last) = setup.span;
    let fixed = setup.formula_values();
    let idle = setup.model.rules.iter().flat_map(|rule| {
        let (values, from, to) = match &rule.effect {
            Effect::Set(Timing::Between { from, to }, values) => (&values[..], fixed[from.slot], to.as_ref()),
            Effect::Set(Timing::Gradual { from, .. }, values) => (&values[..], fixed[from.slot], None),
            _ => (&[][..], first, None),
        };
        let to = to.map_or(f64::INFINITY, |to| fixed[to.slot]);
        let values = values.iter().filter(move |_| to.min(last) <= from.max(first));
        values.map(move |&(parameter, _)| Remark::NeverActs { parameter, from, to })
    });
    let missed = setup.model.rules.iter().filter_map(|rule| {
        let is_missed = match rule.trigger()? {
            Trigger::At(time) => !(first..=last).contains(&fixed[time.slot]),
            Trigger::Every { interval, from } => {
                from.as_ref().map_or(first + fixed[interval.slot], |from| fixed[from.slot]) > last
            }
            Trigger::When(_) => false,
        };
        let has_happened = || run.log.iter().any(|entry| entry.place(setup.model) == rule.place);
        (is_missed && !has_happened()).then_some(Remark::NeverHappens(rule.place))
    });
    let faults = [
        runs_backwards(setup, run, sound_rows),
        negative.map(|(row, class)| runs_out(setup, run, row, class)),
        (!run.timetable.is_complete).then_some(Remark::TooManyPulses),
    ];
    faults
        .into_iter()
        .flatten()
        .chain(idle.chain(missed).chain(overruled(setup, run)).take(MOST_IDLE_INTERVENTIONS))
        .collect()
}

/// The switches that never came on, though both of their conditions held at some time.
fn overruled(setup: &Setup, run: &Run) -> Vec<Remark> {
    let (rules, drive) = (&setup.model.rules, &setup.model.drive);
    let stayed_off = |&(index, rule): &(usize, &Rule)| {
        rule.conditions().count() == 2 && run.log.iter().all(|entry| entry.cause != Cause::Rule(index))
    };
    let mut unexplained: Vec<&Rule> = rules.iter().enumerate().filter(stayed_off).map(|(_, rule)| rule).collect();
    let Some(first) = run.stretches.first().filter(|_| !unexplained.is_empty()) else { return Vec::new() };
    let (mut formulas, mut remarks) = (drive.formula_tape.machine(&drive.inputs(first)), Vec::new());
    for (row, &time) in run.times.iter().enumerate() {
        if run.switch_at(row).is_some() {
            formulas.set_parameters(&drive.inputs(&run.stretches[run.stretch_of[row]]));
        }
        formulas.run(time, run.state(row));
        let both_hold = |rule: &mut &Rule| rule.conditions().all(|condition| formulas.output(condition.slot) != 0.0);
        remarks.extend(unexplained.extract_if(.., both_hold).map(|rule| Remark::NeverSwitchesOn(rule.place)));
    }
    remarks
}

fn runs_backwards(setup: &Setup, run: &Run, rows: usize) -> Option<Remark> {
    let model = setup.model;
    let (mut dynamics, mut base) = (Dynamics::new(model, &setup.parameters), Dynamics::new(model, &setup.parameters));
    for (row, &time) in run.times[..rows].iter().enumerate() {
        run.switch_at(row).inspect(|parameters| dynamics.set_parameters(parameters));
        let rates = dynamics.rates(time, run.classes(row));
        let rounding = ROUNDING * rates.iter().fold(0.0, |most, rate| rate.abs().max(most));
        for flow in (0..rates.len()).filter(|&flow| rates[flow] < -rounding) {
            let by_intervention = base.rates(time, run.classes(row))[flow] >= 0.0;
            // Net growth, such as r·S·(1 − S/K), is meant to change sign.
            if by_intervention || model.flows[flow].from.is_some() {
                return Some(Remark::RunsBackwards { flow: model.ends_of(&model.flows[flow]), time, by_intervention });
            }
        }
    }
    None
}

/// The class is negative at `row`, and was not at the one before.
fn runs_out(setup: &Setup, run: &Run, row: usize, class: ClassId) -> Remark {
    let model = setup.model;
    let mut dynamics = Dynamics::new(model, &run.parameters_at(row));
    let (from, length) = (run.times[row - 1], run.times[row] - run.times[row - 1]);
    let [(first, first_slope), (last, last_slope)] = [row - 1, row]
        .map(|row| (run.classes(row)[class], length * dynamics.balance(run.times[row], run.classes(row))[class].0));
    // Hermite's cubic between the two rows.
    let share = edge(0.0, 1.0, |s| {
        first + s * s * (3.0 - 2.0 * s) * (last - first) + s * (1.0 - s) * ((1.0 - s) * first_slope - s * last_slope)
            >= 0.0
    });
    let mut emptied = run.classes(row).to_vec();
    emptied[class] = 0.0;
    let rates = dynamics.rates(run.times[row], &emptied);
    let drains = model.flows.iter().zip(rates).enumerate().filter_map(|(index, (flow, rate))| {
        let (_, sign) = flow.ends().find(|end| end.0 == class)?;
        Some((index, -sign * rate)).filter(|drain| drain.1 > 0.0)
    });
    let flow = drains.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(flow, _)| model.ends_of(&model.flows[flow]));
    Remark::RunsOut { class, time: from + share * length, flow }
}
