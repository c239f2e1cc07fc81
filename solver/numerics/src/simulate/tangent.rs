//! How a run's series move with some of its values, from the forward sensitivity equations s′ = J·s + ∂f/∂p.
//!
//! Those are derivatives of the model's graph, and are integrated beside the state. Where a setting's time τ moves with a
//! value, s jumps there by (f⁻ − f⁺)·∂τ/∂p (Galán, Feehery and Barton, 1999, Appl. Numer. Math. 31).

use std::cell::RefCell;

use rnought_api::{ClassId, ParameterId, SeriesId};
use rnought_expr::{Evaluator, Graph, Id, Tape};
use rnought_model::{Accumulator, Compiled, Setup, Stretch, with_ramps};

use super::cuts::scheduled;
use super::stepper::{Start, Stepper};
use super::tsitouras::tsitouras;
use super::{Driver, Dynamics, Run};

const TOLERANCE: f64 = 1e-9;
/// Of the population. Smaller parts of the state have their error held absolutely.
const NEGLIGIBLE: f64 = 1e-12;
/// A run that needs more is taken to be stiff.
const MOST_STEPS: usize = 5000;
/// The times and values of settings are short formulas, which are differenced over this share of a value's size.
const NUDGE: f64 = 1e-6;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Moved {
    Parameter(ParameterId),
    Start(ClassId),
}

pub struct Tangents {
    moved: Vec<Moved>,
    /// The slopes of the state, and then of its tangent by each value.
    slopes: Tape,
    /// The tangent of each series by each value, value by value.
    series: Tape,
    width: usize,
}

impl Tangents {
    /// `None` for a model with events, or with switches that must be located.
    pub fn new(model: &Compiled, moved: &[Moved], series: &[SeriesId]) -> Option<Self> {
        model.has_fixed_schedule().then_some(())?;
        let (width, own_varying) = (model.layout().width(), model.inputs().varying());
        let inputs = model.drive.inputs(&Stretch::whole(model.span, &vec![0.0; model.parameters.len()])).len();
        let varying = 1 + width * (1 + moved.len());
        let (mut source, mut graph) = (model.graph.clone(), Graph::new(varying));
        let mut import = |graph: &mut Graph, roots: &[Id]| {
            let roots = with_ramps(&mut source, model, &model.drive.ramped, roots);
            graph.import(
                &source,
                &roots,
                |input| if input < own_varying { input } else { input - own_varying + varying },
            )
        };
        let slopes = import(&mut graph, &model.slopes);
        let safe_slopes: Vec<Id> = slopes.iter().map(|&slope| graph.with_safe_quotients(slope)).collect();
        let series: Vec<Id> = series.iter().map(|&series| expression(model, series, &mut graph, &mut import)).collect();

        let is_scheduled = !model.rules.is_empty();
        let (mut all_slopes, mut all_series) = (safe_slopes.clone(), Vec::new());
        for (place, &value) in moved.iter().enumerate() {
            let mut direction = vec![Id::ZERO; varying + inputs];
            (0..width).for_each(|part| direction[1 + part] = graph.input(1 + (place + 1) * width + part));
            for input in (0..inputs).filter(|&input| is_scheduled || value == Moved::Parameter(ParameterId(input))) {
                direction[varying + input] = graph.input(varying + (place + 1) * inputs + input);
            }
            let along = |input: usize| direction.get(input).copied().unwrap_or(Id::ZERO);
            all_slopes.extend(graph.along(&safe_slopes, along));
            all_series.extend(graph.along(&series, along));
        }
        let [slopes, series] = [all_slopes, all_series].map(|roots| Tape::new(&graph, &roots));
        Some(Self { moved: moved.into(), slopes, series, width })
    }

    /// For each row of a whole `run` of the setup: the derivative of each series by each value, value by value. `sizes`
    /// are typical of the values. `None` if the equations cannot be followed.
    pub fn follow(&self, setup: &Setup, run: &Run, sizes: &[f64]) -> Option<Vec<Vec<f64>>> {
        let (model, width) = (setup.model, self.width);
        let schedules: Vec<Vec<Vec<f64>>> = self
            .moved
            .iter()
            .zip(sizes)
            .map(|(&value, &size)| schedule_by(setup, run, value, size))
            .collect::<Option<_>>()?;
        let mut state = self.start(setup, sizes);
        let everyone = state[..width].iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let (mut rows, mut steps, mut before) = (Vec::new(), 0, vec![0.0; state.len()]);
        for (index, stretch) in run.stretches.iter().enumerate() {
            let by_values = schedules.iter().flat_map(|schedule| &schedule[index][1..]);
            let inputs: Vec<f64> = model.drive.inputs(stretch).iter().chain(by_values).copied().collect();
            let dynamics = RefCell::new(Dynamics::of_tape(model, stretch, &self.slopes, &inputs));
            let mut after = before.clone();
            dynamics.borrow_mut().slopes(stretch.start, &state, &mut after);
            for (tangent, schedule) in state[width..].chunks_mut(width).zip(&schedules) {
                (0..width).for_each(|part| tangent[part] += (before[part] - after[part]) * schedule[index][0]);
            }

            let wanted: Vec<f64> =
                (0..run.times.len()).filter(|&row| run.stretch_of[row] == index).map(|row| run.times[row]).collect();
            let inside =
                run.timetable.stops.iter().copied().filter(|stop| stretch.start < *stop && *stop < stretch.end);
            let stops: Vec<f64> = inside.chain([stretch.end]).collect();
            let start = Start {
                dynamics: &dynamics,
                time: stretch.start,
                state: state.clone(),
                time_left: stretch.end - stretch.start,
                held: None,
                relative: TOLERANCE,
                sizes: vec![NEGLIGIBLE * everyone; state.len()],
            };
            let mut states = None;
            tsitouras(start, &mut |stepper| {
                states = cross(stepper, &stops, &wanted, &mut steps);
                (state, before) = (stepper.now().1.to_vec(), stepper.now().2.to_vec());
            });
            let mut machine = self.series.machine(&inputs);
            for (&time, state) in wanted.iter().zip(states?.chunks(state.len())) {
                machine.run(time, state);
                let count = machine.outputs().len() / sizes.len();
                rows.push(
                    machine
                        .outputs()
                        .enumerate()
                        .map(|(place, slope)| slope / sizes[place / count])
                        .collect::<Vec<f64>>(),
                );
            }
        }
        rows.iter().flatten().all(|slope| slope.is_finite()).then_some(rows)
    }

    /// Each tangent is multiplied by its value's size, so that all have the unit of the classes.
    fn start(&self, setup: &Setup, sizes: &[f64]) -> Vec<f64> {
        let (layout, starts) = (setup.model.layout(), setup.starts());
        let tangent = |(&value, size): (&Moved, &f64)| {
            let by_value = match value {
                Moved::Parameter(parameter) => setup.starts_by(parameter),
                Moved::Start(class) => setup.model.class_ids().map(|other| f64::from(other == class)).collect(),
            };
            layout.start(by_value.into_iter().map(|slope| size * slope).collect())
        };
        layout.start(starts.clone()).into_iter().chain(self.moved.iter().zip(sizes).flat_map(tangent)).collect()
    }
}

/// In a graph whose first inputs are time and the state.
fn expression(
    model: &Compiled,
    series: SeriesId,
    graph: &mut Graph,
    import: &mut impl FnMut(&mut Graph, &[Id]) -> Vec<Id>,
) -> Id {
    let accumulated = |graph: &mut Graph, accumulator| graph.input(1 + model.layout().place(accumulator));
    match series {
        SeriesId::Class(class) => graph.input(model.inputs().class(class)),
        SeriesId::NewInfections => accumulated(graph, Accumulator::NewInfections),
        SeriesId::ShareInfected => import(graph, &[model.prevalence])[0],
        SeriesId::Output(output) => match model.outputs().nth(output.0) {
            Some(output) => import(graph, &[output.value])[0],
            None => accumulated(graph, Accumulator::Total(output.0 - model.outputs().count())),
        },
        SeriesId::AllInfected => {
            let infected: Vec<Id> =
                model.infected_people().into_iter().map(|class| graph.input(model.inputs().class(class))).collect();
            graph.sum(infected)
        }
    }
}

/// For each stretch, how its start and then its inputs move as a value moves by its `size`. `None` where two switches
/// would change places.
fn schedule_by(setup: &Setup, run: &Run, value: Moved, size: f64) -> Option<Vec<Vec<f64>>> {
    let row = |stretch: &Stretch| [&[stretch.start], &setup.model.drive.inputs(stretch)[..]].concat();
    let mut rows = vec![vec![0.0; row(&run.stretches[0]).len()]; run.stretches.len()];
    let Moved::Parameter(parameter) = value else { return Some(rows) };
    if setup.model.rules.is_empty() {
        rows[0][1 + parameter.0] = size;
        return Some(rows);
    }
    for sign in [-1.0, 1.0] {
        let mut nudged = setup.clone();
        nudged.parameters[parameter] += sign * NUDGE * size;
        let stretches =
            Some(scheduled(&nudged, &mut Driver::new(&nudged).ok()?)).filter(|all| all.len() == rows.len())?;
        for (slopes, stretch) in rows.iter_mut().zip(&stretches) {
            slopes.iter_mut().zip(row(stretch)).for_each(|(slope, x)| *slope += sign * x);
        }
    }
    rows.iter_mut().flatten().for_each(|slope| *slope /= 2.0 * NUDGE);
    Some(rows)
}

/// Steps to each of the `stops`, and gives the states at the `wanted` times, one after another.
fn cross(stepper: &mut dyn Stepper, stops: &[f64], wanted: &[f64], steps: &mut usize) -> Option<Vec<f64>> {
    let (start, width) = (stepper.now().0, stepper.now().1.len());
    let mut done = wanted.partition_point(|time| *time <= start);
    let mut states = stepper.now().1.repeat(wanted.len());
    for &stop in stops {
        let mut has_arrived = stop <= stepper.now().0;
        while !has_arrived {
            *steps += 1;
            has_arrived = stepper.step(stop).filter(|_| *steps < MOST_STEPS)?;
            let passed = wanted.partition_point(|time| *time <= stepper.now().0);
            stepper.interpolate(&wanted[done..passed], &mut states[done * width..passed * width])?;
            done = passed;
        }
    }
    Some(states)
}
