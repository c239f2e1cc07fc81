//! A model's equations at one set of parameters.

use nalgebra::DMatrix;
use rnought_api::ClassId;
use rnought_expr::{Evaluator, Machine, Stages, Tableau, Tape};
use rnought_model::{Accumulator, Compiled, Stretch};

use super::flow_slopes::{FlowSlopes, Places};

pub struct Dynamics<'m> {
    pub model: &'m Compiled,
    /// What new infections are multiplied by in [`Self::balance`] and [`Self::jacobian`].
    pub transmission: f64,
    slopes: Machine<'m>,
    rates: Machine<'m>,
    partials: Machine<'m>,
    totals: Machine<'m>,
    /// The present stretch, if parameters move in it, and the time to which the machines but `slopes` are set.
    ramping: Option<(Stretch, f64)>,
    is_foreign: bool,
    rate_values: Vec<f64>,
    /// Of [`Self::slopes`].
    pub evaluations: usize,
}

impl<'m> Dynamics<'m> {
    pub fn new(model: &'m Compiled, parameters: &[f64]) -> Self {
        Self {
            model,
            transmission: 1.0,
            slopes: model.slope_tape.machine(parameters),
            rates: model.rate_tape.machine(parameters),
            partials: model.partial_tape.machine(parameters),
            totals: model.total_tape.machine(parameters),
            ramping: None,
            is_foreign: false,
            rate_values: Vec::new(),
            evaluations: 0,
        }
    }

    /// For a run. Its slopes hold what the stretch holds, and everything follows the stretch's ramps.
    pub fn driven(model: &'m Compiled, stretch: &Stretch) -> Self {
        let slopes = model.drive.slope_tape.machine(&model.drive.inputs(stretch));
        let ramping = (!stretch.ramps.is_empty()).then(|| (stretch.clone(), stretch.start));
        Self { slopes, ramping, ..Self::new(model, &stretch.parameters) }
    }

    /// Whose slopes are those of another tape, such as one with tangents. They are NaN wherever that tape's are.
    pub(super) fn of_tape(model: &'m Compiled, stretch: &Stretch, tape: &'m Tape, inputs: &[f64]) -> Self {
        Self { slopes: tape.machine(inputs), is_foreign: true, ..Self::new(model, &stretch.parameters) }
    }

    /// Moves those from [`Self::driven`] on to another stretch.
    pub fn enter(&mut self, stretch: &Stretch) {
        self.slopes.set_parameters(&self.model.drive.inputs(stretch));
        self.ramping = (!stretch.ramps.is_empty()).then(|| (stretch.clone(), stretch.start));
        for machine in [&mut self.rates, &mut self.partials, &mut self.totals] {
            machine.set_parameters(&stretch.parameters);
        }
    }

    /// For those from [`Self::new`].
    pub fn set_parameters(&mut self, parameters: &[f64]) {
        for machine in [&mut self.slopes, &mut self.rates, &mut self.partials, &mut self.totals] {
            machine.set_parameters(parameters);
        }
    }

    #[inline]
    fn follow_ramps(&mut self, time: f64) {
        if let Some((stretch, last)) = self.ramping.as_mut().filter(|(_, last)| *last != time) {
            let parameters = stretch.parameters_at(time);
            for machine in [&mut self.rates, &mut self.partials, &mut self.totals] {
                machine.set_parameters(&parameters);
            }
            *last = time;
        }
    }

    /// The rate of each total.
    pub fn total_rates(&mut self, time: f64, state: &[f64]) -> impl Iterator<Item = f64> {
        self.follow_ramps(time);
        self.totals.run(time, state);
        self.totals.outputs()
    }

    /// The rate of change of each part of the state that `slopes` has room for.
    #[inline]
    pub fn slopes(&mut self, time: f64, state: &[f64], slopes: &mut [f64]) {
        self.evaluations += 1;
        self.slopes.run(time, state);
        let mut total = 0.0;
        for (slope, value) in slopes.iter_mut().zip(self.slopes.outputs()) {
            *slope = value;
            total += value;
        }
        if total.is_nan() && !self.is_foreign {
            self.slopes_flow_by_flow(time, state, slopes);
        }
    }

    /// As [`Machine::try_step`]. A rate of 0/0 stays NaN here.
    #[inline]
    pub fn try_step(&mut self, tableau: &'static Tableau, time: f64, length: f64, parts: &mut [Stages<f64>]) -> bool {
        let is_done = self.slopes.try_step(tableau, &time, &length, parts);
        self.evaluations += if is_done { tableau.nodes.len() } else { 0 };
        is_done
    }

    #[cold]
    fn slopes_flow_by_flow(&mut self, time: f64, state: &[f64], slopes: &mut [f64]) {
        let model = self.model;
        slopes.fill(0.0);
        for (flow, rate) in model.flows.iter().zip(self.rates(time, state)) {
            flow.ends().for_each(|(class, sign)| slopes[class] += sign * rate);
            if let Some(new_infections) =
                slopes.get_mut(model.layout().place(Accumulator::NewInfections)).filter(|_| flow.new_infection)
            {
                *new_infections += rate;
            }
        }
        let totals = slopes.iter_mut().skip(model.layout().totals().start);
        totals.zip(self.total_rates(time, state)).for_each(|(slope, rate)| *slope = rate);
    }

    /// The rate of each flow. Where one is NaN, classes that have overshot zero count as empty.
    pub fn rates(&mut self, time: f64, state: &[f64]) -> &[f64] {
        self.follow_ramps(time);
        self.rates.run(time, state);
        if self.rates.outputs().any(f64::is_nan) {
            let floored: Vec<f64> = state.iter().map(|&x| if x < 0.0 { 0.0 } else { x }).collect();
            self.rates.run(time, &floored);
        }
        self.rate_values.clear();
        self.rate_values.extend(
            self.model.flows.iter().zip(self.rates.outputs()).map(|(flow, rate)| flow.or_zero_if_empty(rate, state)),
        );
        &self.rate_values
    }

    /// For each class, its rate of change and its turnover: the flows in and out, unsigned.
    pub fn balance(&mut self, time: f64, state: &[f64]) -> Vec<(f64, f64)> {
        let (model, transmission) = (self.model, self.transmission);
        let mut balance = vec![(0.0, 0.0); model.classes.len()];
        for (flow, rate) in model.flows.iter().zip(self.rates(time, state)) {
            let rate = if flow.new_infection { transmission * rate } else { *rate };
            flow.ends().for_each(|(class, sign)| {
                balance[class] = (balance[class].0 + sign * rate, balance[class].1 + rate.abs())
            });
        }
        balance
    }

    /// The values of the model's partials and then of its sums' links, with zero where a rate has no finite slope.
    pub fn partials(&mut self, time: f64, state: &[f64]) -> impl Iterator<Item = f64> {
        self.follow_ramps(time);
        self.partials.run(time, state);
        self.partials.outputs().map(|value| if value.is_finite() { value } else { 0.0 })
    }

    /// The same, for sparse matrices.
    pub(crate) fn flow_slopes(&mut self, time: f64, state: &[f64]) -> FlowSlopes<'m> {
        let (model, transmission) = (self.model, self.transmission);
        let mut slopes = FlowSlopes::new(model, &model.partials, &model.sums, self.partials(time, state));
        let infections = slopes.of_flows.iter_mut().filter(|entry| model.flows[entry.0].new_infection);
        infections.for_each(|entry| entry.2 *= transmission);
        slopes
    }

    pub fn jacobian(&mut self, time: f64, state: &[f64]) -> DMatrix<f64> {
        let (model, transmission) = (self.model, self.transmission);
        if model.is_large {
            return self
                .flow_slopes(time, state)
                .jacobian(&Places::new(model, &Vec::from_iter(model.class_ids())))
                .dense();
        }
        let mut jacobian = DMatrix::zeros(model.classes.len(), model.classes.len());
        for (partial, value) in model.partials.iter().zip(self.partials(time, state)) {
            let flow = &model.flows[partial.flow];
            let value = if flow.new_infection { transmission * value } else { value };
            flow.ends().for_each(|(class, sign)| jacobian[(class.0, partial.class.0)] += sign * value);
        }
        jacobian
    }

    /// The class that changes most quickly for its size, with that rate. In a compartmental model no eigenvalue is
    /// much larger.
    pub fn fastest_class(&mut self, time: f64, state: &[f64]) -> (ClassId, f64) {
        let model = self.model;
        let mut rates = vec![0.0; model.classes.len()];
        let mut count = |(flow, by, value): (usize, usize, f64)| {
            model.flows[flow].ends().filter(|end| end.0.0 == by).for_each(|(class, sign)| rates[class] += sign * value);
        };
        if model.is_large {
            self.flow_slopes(time, state).each_whole(&|_| true, &mut count);
        } else {
            let partials = model.partials.iter().zip(self.partials(time, state));
            partials.for_each(|(partial, value)| count((partial.flow, partial.class.0, value)));
        }
        ClassId::enumerate(rates.into_iter().map(f64::abs)).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// The derivative of [`Self::slopes`], new infections included, along `direction`. Newton's method needs none for
    /// the totals, since nothing depends on them.
    pub fn jacobian_times(&mut self, time: f64, state: &[f64], direction: &[f64], product: &mut [f64]) {
        let model = self.model;
        product.fill(0.0);
        let mut count = |(flow, change): (usize, f64)| {
            let flow = &model.flows[flow];
            flow.ends().for_each(|(class, sign)| product[class] += sign * change);
            if flow.new_infection {
                product[model.layout().place(Accumulator::NewInfections)] += change;
            }
        };
        if model.is_large {
            self.flow_slopes(time, state).along(direction).into_iter().enumerate().for_each(count);
        } else {
            let partials = model.partials.iter().zip(self.partials(time, state));
            partials.for_each(|(partial, value)| count((partial.flow, value * direction[partial.class])));
        }
    }
}
