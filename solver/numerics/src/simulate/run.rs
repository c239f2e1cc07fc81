//! The state at a row of times.

use std::borrow::Cow;

use rnought_api::ClassId;
use rnought_api::error::Stop;
use rnought_expr::Timetable;
use rnought_model::{Accumulator, Layout, Stretch};

use super::{Entry, History};

#[derive(Debug, Clone, Default)]
pub struct Run {
    pub times: Vec<f64>,
    /// A state for each time.
    states: Vec<f64>,
    layout: Layout,
    pub stretches: Vec<Stretch>,
    /// Each switch and event.
    pub log: Vec<Entry>,
    /// For each time, the index of its stretch. With `keep_steps`, a switch has a row on each side.
    pub stretch_of: Vec<usize>,
    /// Why the run ended early.
    pub stopped: Option<Stop>,
    /// The stops that the terms in time called for.
    pub timetable: Timetable,
    /// Of the equations, by the adaptive methods.
    pub evaluations: usize,
}

impl Run {
    /// From states at the first of `times`.
    pub fn new(times: &[f64], states: Vec<f64>, layout: Layout, History { stretches, entries: log }: History) -> Self {
        let times = times[..states.len() / layout.width()].to_vec();
        let mut stretch_of = vec![0; times.len()];
        for (index, stretch) in stretches.iter().enumerate().skip(1) {
            let slack = if stretch.opens_with_event { 1e-13 * stretch.start.abs().max(times[0].abs()) } else { 0.0 };
            let is_before =
                |time: &f64| *time < stretch.start - slack || (*time == stretch.start && !stretch.opens_with_event);
            // Each row takes the last stretch that has begun by then.
            if let Some(first) = stretch_of.get_mut(times.partition_point(is_before)) {
                *first = index;
            }
        }
        (1..times.len()).for_each(|row| stretch_of[row] = stretch_of[row].max(stretch_of[row - 1]));
        Self { times, states, layout, stretches, log, stretch_of, ..Self::default() }
    }

    /// With room for so many rows.
    pub(super) fn empty(layout: Layout, rows: usize) -> Self {
        let (times, states) = (Vec::with_capacity(rows), Vec::with_capacity(rows * layout.width()));
        Self { times, states, layout, stretch_of: Vec::with_capacity(rows), ..Self::default() }
    }

    /// The classes, and then what accumulates.
    pub fn state(&self, row: usize) -> &[f64] {
        &self.states[row * self.layout.width()..][..self.layout.width()]
    }

    pub fn classes(&self, row: usize) -> &[f64] {
        self.layout.classes(self.state(row))
    }

    /// At each time.
    pub fn class(&self, class: ClassId) -> Vec<f64> {
        self.column(class.0)
    }

    /// Up to each time.
    pub fn accumulated(&self, accumulator: Accumulator) -> Vec<f64> {
        self.column(self.layout.place(accumulator))
    }

    /// Up to the last time.
    pub fn total(&self, accumulator: Accumulator) -> f64 {
        self.state(self.times.len() - 1)[self.layout.place(accumulator)]
    }

    fn column(&self, place: usize) -> Vec<f64> {
        self.states.iter().skip(place).step_by(self.layout.width()).copied().collect()
    }

    pub fn parameters_at(&self, row: usize) -> Cow<'_, [f64]> {
        self.stretches[self.stretch_of[row]].parameters_at(self.times[row])
    }

    /// The parameters at a row, if they may differ from those of the row before.
    pub fn switch_at(&self, row: usize) -> Option<Cow<'_, [f64]>> {
        let stretch = self.stretch_of[row];
        let is_new = row == 0 || stretch != self.stretch_of[row - 1];
        (is_new || !self.stretches[stretch].ramps.is_empty()).then(|| self.parameters_at(row))
    }

    /// Only the rows given.
    pub fn select(&self, rows: &[usize]) -> Self {
        Self {
            times: rows.iter().map(|&row| self.times[row]).collect(),
            states: rows.iter().flat_map(|&row| self.state(row)).copied().collect(),
            stretch_of: rows.iter().map(|&row| self.stretch_of[row]).collect(),
            stretches: self.stretches.clone(),
            log: self.log.clone(),
            stopped: self.stopped.clone(),
            timetable: self.timetable.clone(),
            ..*self
        }
    }

    /// Adds a row for each of `times`.
    pub(super) fn extend(&mut self, times: &[f64], states: &[f64], stretch: usize) {
        let first = self.states.len();
        // One at a time, because WebAssembly is slow to start a copy.
        for &time in times {
            self.times.push(time);
            self.stretch_of.push(stretch);
        }
        self.states.extend(states.iter().map(|x| x + 0.0));
        if states.iter().any(|x| *x < 0.0) {
            let without_totals = self.layout.totals().start;
            self.states[first..]
                .chunks_mut(self.layout.width())
                .for_each(|state| clear_overshoots(&mut state[..without_totals]));
        }
    }
}

/// A class that has emptied overshoots zero by about the tolerance.
fn clear_overshoots(state: &mut [f64]) {
    let noise = -1e-12 * state.iter().map(|x| x.abs()).sum::<f64>();
    state.iter_mut().filter(|x| **x < 0.0 && (**x > noise || **x > -1e-280)).for_each(|x| *x = 0.0);
}
