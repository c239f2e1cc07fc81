//! The disease-free state: return the infected to where they came from, and let the rest settle.

use nalgebra::{DMatrix, DVector};
use rnought_api::ClassId;
use rnought_api::error::NoR0;
use rnought_expr::{Evaluator, Machine};
use rnought_model::Setup;

use super::matrices::check_rates;
use super::settle::{Jacobian, Motion, NoSteadyState, settle};

/// The state, with the rate of each flow there.
#[derive(Debug, Clone)]
pub struct DiseaseFree {
    pub state: Vec<f64>,
    pub rates: Vec<f64>,
}

/// Where the search starts: the infected are returned, and the `disease_free` lines are applied.
pub fn first_state(setup: &Setup, parameters: &[f64]) -> Result<Vec<f64>, NoR0> {
    let (model, tapes) = (setup.model, &setup.model.disease_free);
    let mut state = tapes.returned(&setup.checked_starts_at(parameters).map_err(NoR0::Values)?);
    for ((own, class), value) in state.iter_mut().zip(&model.classes).zip(tapes.overrides.machine(parameters).outputs())
    {
        if class.disease_free.is_some() {
            *own = value;
        }
    }
    Ok(state)
}

/// The last state that was found, with the values of the parameters that can move it.
#[derive(Default)]
pub struct Remembered(Option<(Vec<f64>, Result<DiseaseFree, NoR0>)>);

impl Remembered {
    pub fn get(
        &mut self,
        setup: &Setup,
        parameters: &[f64],
        find: fn(&Setup, &[f64]) -> Result<DiseaseFree, NoR0>,
    ) -> Result<DiseaseFree, NoR0> {
        let movers = setup.model.disease_free.moved_by.iter().map(|&parameter| parameters[parameter]);
        self.0.take_if(|(values, _)| !values.iter().copied().eq(movers.clone()));
        self.0.get_or_insert_with(|| (movers.collect(), find(setup, parameters))).1.clone()
    }
}

/// A state on the way, at which the tape of the motion has been run.
pub struct At<'a> {
    pub machine: &'a Machine<'a>,
    pub state: &'a [f64],
    /// The classes that settle, and the place of each class among those.
    pub free: &'a [ClassId],
    place: &'a [Option<usize>],
}

/// For a small model.
pub fn find(setup: &Setup, parameters: &[f64]) -> Result<DiseaseFree, NoR0> {
    let model = setup.model;
    find_with(setup, parameters, |At { machine, state, free, place }, turnover| {
        let mut jacobian = DMatrix::zeros(free.len(), free.len());
        for (partial, value) in model.disease_free.by_uninfected.iter().zip(machine.outputs().skip(model.flows.len())) {
            let Some(column) = place[partial.class].filter(|_| value.is_finite()) else { continue };
            for (row, sign) in model.flows[partial.flow].ends().filter_map(|(class, sign)| Some((place[class]?, sign)))
            {
                jacobian[(row, column)] += sign * value;
                // A rate such as r·S·(1 − S/K) is itself a difference, with rounding of this size.
                turnover[row] += (value * state[partial.class]).abs();
            }
        }
        jacobian
    })
}

/// `jacobian` also adds to each class's turnover what rounding there may be within its rates.
pub fn find_with<J: Jacobian>(
    setup: &Setup,
    parameters: &[f64],
    jacobian: impl Fn(At, &mut DVector<f64>) -> J,
) -> Result<DiseaseFree, NoR0> {
    let (model, tapes, time) = (setup.model, &setup.model.disease_free, setup.span.0);
    let mut state = first_state(setup, parameters)?;
    let is_free = |class: &ClassId| !model.classes[*class].infected && model.classes[*class].disease_free.is_none();
    let free: Vec<ClassId> = model.class_ids().filter(is_free).collect();
    let mut place = vec![None; state.len()];
    free.iter().enumerate().for_each(|(index, &class)| place[class] = Some(index));

    let mut machine = tapes.motion.machine(parameters);
    let mut rates = Vec::new();
    let start = DVector::from_iterator(free.len(), free.iter().map(|&class| state[class]));
    let mut motion = |values: &DVector<f64>| {
        free.iter().zip(values).for_each(|(&class, &value)| state[class] = value);
        machine.run(time, &state);
        let (mut slopes, mut turnover) = (DVector::zeros(free.len()), DVector::zeros(free.len()));
        let free_ends = |flow: usize| model.flows[flow].ends().filter_map(|(class, sign)| Some((place[class]?, sign)));
        rates.clear();
        for (index, (flow, rate)) in model.flows.iter().zip(machine.outputs()).enumerate() {
            let rate = flow.or_zero_if_empty(rate, &state);
            rates.push(rate);
            for (row, sign) in free_ends(index) {
                slopes[row] += sign * rate;
                turnover[row] += rate.abs();
            }
        }
        let jacobian = jacobian(At { machine: &machine, state: &state, free: &free, place: &place }, &mut turnover);
        Motion { slopes, turnover, jacobian }
    };
    let settled = if free.is_empty() { Ok(start) } else { settle(start, &mut motion) };
    if let Ok(values) = &settled {
        motion(values);
    }

    check_rates(model, &rates)?;
    match settled {
        Ok(_) => Ok(DiseaseFree { state, rates }),
        Err(NoSteadyState::Unbounded(index)) if state[free[index]] < 0.0 => {
            Err(NoR0::NegativeClass(model.classes[free[index]].name.clone()))
        }
        Err(NoSteadyState::Unbounded(index)) => Err(NoR0::Unbounded(model.classes[free[index]].name.clone())),
        Err(NoSteadyState::Unsettled) => Err(NoR0::Unsettled),
    }
}
