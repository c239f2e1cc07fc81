//! A run made ready for drawing.

use rnought_api::error::BadValue;
use rnought_api::gathered::charted;
use rnought_api::groups::{Kind, MOST_LINES};
use rnought_api::protocol::{Explore, Paths};
use rnought_api::times::round_times;
use rnought_api::{ClassId, SeriesId};
use rnought_model::{Accumulator, Compiled, Setup};
use rnought_numerics::analysis::{Linearized, effective_reproduction};
use rnought_numerics::simulate::{self, Observed, Options, Run, incidence};

use crate::course::course;
use crate::events::marks;
use crate::remarks::remarks;

/// Besides the round times of the grid, about this many of the solver's own steps are kept.
const KEPT_STEPS: usize = 400;
const MOST_SWITCHES_TOLD: usize = 3;
/// Past this, finding the highest R(t) would hold up a drag.
const MOST_CLASSES_FOLLOWED: usize = 30;

pub fn paths(setup: &Setup, options: Options, near: Option<&Linearized>, asked: &Explore) -> Result<Paths, BadValue> {
    let model = setup.model;
    let grid = round_times(setup.span);
    let whole = simulate::run(setup, &grid, Options { keep_steps: true, ..options })?;
    let observed = Observed::new(model, &whole);
    let window = 10f64.powf(((setup.span.1 - setup.span.0) / 5.0).log10().floor()).min(1.0);
    let new_infections =
        incidence(&whole.times, &whole.accumulated(Accumulator::NewInfections), &observed.new_infections, window);

    let rows = rows_to_draw(&whole, &grid);
    let pick = |values: &Vec<f64>| rows.iter().map(|&row| values[row]).collect::<Vec<f64>>();
    let run = whole.select(&rows);
    let (is_drawn, is_listed) = drawn(model, asked);
    let class = |class: ClassId| if is_drawn[class] { run.class(class) } else { Vec::new() };
    let output = |(values, &is_listed): (&Vec<f64>, &bool)| if is_listed { pick(values) } else { Vec::new() };
    // The copies of one line, for each group, have the same to say.
    let mut remarks = remarks(setup, &whole);
    remarks.dedup();
    Ok(Paths {
        remarks,
        landmarks: near.map(|near| landmarks(model, near, &run)).unwrap_or_default(),
        classes: model.class_ids().map(class).collect(),
        outputs: observed.outputs.iter().zip(&is_listed).map(output).collect(),
        infected: run.series(model, SeriesId::AllInfected),
        population: pick(&observed.population),
        prevalence: pick(&observed.prevalence),
        new_infections: pick(&new_infections),
        window,
        effective_r: near
            .filter(|_| asked.effective_r)
            .map(|near| effective_reproduction(model, near, &run))
            .unwrap_or_default(),
        marks: marks(setup, &run),
        intervened: run.stretches.iter().any(|stretch| {
            stretch.parameters != setup.parameters || stretch.opens_with_event || !stretch.ramps.is_empty()
        }),
        course: course(model, &whole, &observed),
        stopped: run.stopped,
        times: run.times,
    })
}

/// The same run alone.
pub fn run_to_draw(setup: &Setup, options: Options) -> Result<Run, BadValue> {
    let grid = round_times(setup.span);
    let whole = simulate::run(setup, &grid, Options { keep_steps: true, ..options })?;
    Ok(whole.select(&rows_to_draw(&whole, &grid)))
}

/// Whether each class is sent, and each output. Where a family has its sum, that stands for its elements.
fn drawn(model: &Compiled, asked: &Explore) -> (Vec<bool>, Vec<bool>) {
    let (mut classes, mut outputs) = (vec![false; model.classes.len()], vec![true; model.reported().count()]);
    let declared = model.groups.gathered(&[Kind::Class], classes.len());
    for (family, own) in &declared[..charted(declared.len())] {
        classes[own.clone()].fill(family.is_none_or(|family| family.whole.is_none()));
    }
    for family in model.groups.of_kind(Kind::Output).chain(model.groups.of_kind(Kind::Total)) {
        let is_few = family.kind == Kind::Output && family.elements.len() <= MOST_LINES;
        outputs[family.elements.clone()].fill(is_few || family.whole.is_none());
    }
    for series in &asked.extra {
        let flag = match *series {
            SeriesId::Class(class) => classes.get_mut(class.0),
            SeriesId::Output(output) => outputs.get_mut(output.0),
            _ => None,
        };
        flag.into_iter().for_each(|flag| *flag = true);
    }
    (classes, outputs)
}

/// The grid, the stops, both sides of each switch, the turning points of the classes, and a share of the other steps.
fn rows_to_draw(run: &Run, grid: &[f64]) -> Vec<usize> {
    let count = run.times.len();
    let stride = count.saturating_sub(grid.len()).div_ceil(KEPT_STEPS).max(1);
    let mut turns_left = 4 * KEPT_STEPS;
    let keep = |&row: &usize| {
        let is_stop = || run.timetable.stops.len() < KEPT_STEPS && run.timetable.stops.contains(&run.times[row]);
        if row.is_multiple_of(stride)
            || is_stop()
            || row == count - 1
            || run.stretch_of[row - 1] != run.stretch_of[row + 1]
        {
            return true;
        }
        let [before, here, after] = [row - 1, row, row + 1].map(|row| run.classes(row));
        let turns = |i: usize| (here[i] - before[i]) * (after[i] - here[i]) < -1e-16 * here[i] * here[i];
        if turns_left > 0 && (0..here.len()).any(turns) {
            turns_left -= 1;
            return true;
        }
        grid.binary_search_by(|time| time.total_cmp(&run.times[row])).is_ok()
    };
    (0..count).filter(keep).collect()
}

/// R(t) at the start, just after the first switches and the last one, at its highest, and at the end.
fn landmarks(model: &Compiled, near: &Linearized, run: &Run) -> Vec<(f64, f64)> {
    let is_switch = |&row: &usize| {
        let [before, after] = [row - 1, row].map(|row| &run.stretches[run.stretch_of[row]]);
        before.parameters != after.parameters && after.ramps.is_empty()
    };
    let mut rows: Vec<usize> = [0].into_iter().chain((1..run.times.len()).filter(is_switch)).collect();
    if rows.len() > MOST_SWITCHES_TOLD + 1 {
        rows.drain(MOST_SWITCHES_TOLD..rows.len() - 1);
    }
    if rows.len() == 1 && run.stopped.is_none() {
        rows.push(run.times.len() - 1);
    }
    if model.people_depend_on_time() && model.classes.len() <= MOST_CLASSES_FOLLOWED {
        let values = effective_reproduction(model, near, run);
        let highest =
            (0..values.len()).filter(|&row| values[row].is_finite()).max_by(|&a, &b| values[a].total_cmp(&values[b]));
        rows.extend(highest.filter(|&row| rows.iter().all(|&told| values[row] > 1.01 * values[told])));
        tiny_sort::stable::sort(&mut rows);
    }
    let run = run.select(&rows);
    let values = run.times.iter().copied().zip(effective_reproduction(model, near, &run));
    values.filter(|(_, r)| r.is_finite()).collect()
}
