//! The disease-free state: return the infected to where they came from, and let the rest settle.

use nalgebra::{DMatrix, DVector};

use super::R0Error;
use super::settle::{Motion, Restless, settle};
use crate::Setup;
use crate::expr::{Graph, Id, Tape};
use crate::model::{Partial, Parts};
use crate::text::name::shown;

/// The model with its infected classes at zero.
#[derive(Debug)]
pub struct DiseaseFreeTapes {
    /// The rate of each flow, then each of `by_uninfected`.
    motion: Tape,
    by_uninfected: Vec<Partial>,
    /// The derivatives of the flows by the infected classes, from which F and V are made.
    pub by_infected: Vec<Partial>,
    pub by_infected_tape: Tape,
    /// Each class's `disease_free` value, or zero.
    overrides: Tape,
    /// For each class, where its start goes.
    homes: Vec<Option<usize>>,
    /// The parameters that can move the state.
    pub moved_by: Vec<usize>,
    /// The parameters that can move the state, F or V.
    pub r0_moved_by: Vec<usize>,
}

impl DiseaseFreeTapes {
    pub fn new(graph: &mut Graph, parts: &Parts, partials: &[Partial]) -> Self {
        let inputs = parts.inputs();
        let is_infected = |input| inputs.as_class(input).is_some_and(|class| parts.classes[class].infected);
        let roots: Vec<Id> = parts.flows.iter().map(|flow| flow.rate).chain(partials.iter().map(|p| p.value)).collect();
        let mut rates = graph.substitute(&roots, |input| is_infected(input).then_some(Id::ZERO));
        let partials = partials.iter().zip(rates.split_off(parts.flows.len()));
        let (by_infected, by_uninfected): (Vec<_>, Vec<_>) = partials
            .map(|(partial, value)| Partial { value, ..*partial })
            .filter(|partial| partial.value != Id::ZERO)
            .partition(|partial| parts.classes[partial.class].infected);

        let values = |partials: &[Partial]| partials.iter().map(|partial| partial.value).collect::<Vec<_>>();
        let overrides: Vec<Id> = parts.classes.iter().map(|class| class.disease_free.unwrap_or(Id::ZERO)).collect();
        let state =
            [rates.clone(), overrides.clone(), parts.classes.iter().map(|class| class.start).collect()].concat();
        let parameters =
            |roots: &[Id]| graph.inputs_of(roots).into_iter().filter_map(|i| inputs.as_parameter(i)).collect();
        Self {
            moved_by: parameters(&state),
            r0_moved_by: parameters(&[state, values(&by_infected)].concat()),
            motion: Tape::new(graph, &[rates, values(&by_uninfected)].concat()),
            by_infected_tape: Tape::new(graph, &values(&by_infected)),
            overrides: Tape::new(graph, &overrides),
            homes: (0..parts.classes.len()).map(|class| home(parts, class)).collect(),
            by_infected,
            by_uninfected,
        }
    }

    /// The uninfected classes that the infected go back to.
    pub fn susceptible(&self) -> Vec<usize> {
        let is_home =
            |class: &usize| self.homes.iter().enumerate().any(|(other, home)| other != *class && *home == Some(*class));
        (0..self.homes.len()).filter(is_home).collect()
    }

    /// The starts, with each infected class's returned to where it came from.
    pub fn returned(&self, starts: &[f64]) -> Vec<f64> {
        let mut state = vec![0.0; starts.len()];
        for (home, start) in self.homes.iter().zip(starts) {
            home.inspect(|&home| state[home] += start);
        }
        state
    }
}

/// The first declared of the uninfected classes from which a class descends through infected ones.
fn home(parts: &Parts, class: usize) -> Option<usize> {
    let mut seen = vec![false; parts.classes.len()];
    seen[class] = true;
    let mut waiting = vec![class];
    while let Some(next) = waiting.pop() {
        let into_infected = parts.flows.iter().filter(|flow| flow.to == Some(next) && parts.classes[next].infected);
        for source in into_infected.filter_map(|flow| flow.from) {
            if !std::mem::replace(&mut seen[source], true) {
                waiting.push(source);
            }
        }
    }
    (0..seen.len()).find(|&ancestor| seen[ancestor] && !parts.classes[ancestor].infected)
}

/// The state, with the rate of each flow there.
#[derive(Debug, Clone)]
pub struct DiseaseFree {
    pub state: Vec<f64>,
    pub rates: Vec<f64>,
}

pub fn find(setup: &Setup, parameters: &[f64]) -> Result<DiseaseFree, R0Error> {
    let (model, tapes, time) = (setup.model, &setup.model.disease_free, setup.span.0);
    let mut state = tapes.returned(&setup.checked_starts_at(parameters).map_err(R0Error::Values)?);
    let mut free = Vec::new();
    let mut place = vec![None; state.len()];
    for (index, (class, value)) in model.classes.iter().zip(tapes.overrides.machine(parameters).outputs()).enumerate() {
        if class.disease_free.is_some() {
            state[index] = value;
        } else if !class.infected {
            place[index] = Some(free.len());
            free.push(index);
        }
    }

    let mut machine = tapes.motion.machine(parameters);
    let mut rates = Vec::new();
    let start = DVector::from_iterator(free.len(), free.iter().map(|&class| state[class]));
    let mut motion = |values: &DVector<f64>| {
        free.iter().zip(values).for_each(|(&class, &value)| state[class] = value);
        machine.run(time, &state);
        let zeros = DVector::zeros(free.len());
        let mut motion =
            Motion { slopes: zeros.clone(), turnover: zeros, jacobian: DMatrix::zeros(free.len(), free.len()) };
        let free_ends = |flow: usize| model.flows[flow].ends().filter_map(|(class, sign)| Some((place[class]?, sign)));
        rates.clear();
        for (index, (flow, rate)) in model.flows.iter().zip(machine.outputs()).enumerate() {
            let rate = if rate.is_nan() && flow.from.is_some_and(|source| state[source] == 0.0) { 0.0 } else { rate };
            rates.push(rate);
            for (row, sign) in free_ends(index) {
                motion.slopes[row] += sign * rate;
                motion.turnover[row] += rate.abs();
            }
        }
        for (partial, value) in tapes.by_uninfected.iter().zip(machine.outputs().skip(model.flows.len())) {
            if let Some(column) = place[partial.class].filter(|_| value.is_finite()) {
                for (row, sign) in free_ends(partial.flow) {
                    motion.jacobian[(row, column)] += sign * value;
                    // A rate such as r·S·(1 − S/K) is itself a difference, with rounding of this size.
                    motion.turnover[row] += (value * values[column]).abs();
                }
            }
        }
        motion
    };
    let settled = if free.is_empty() { Ok(start) } else { settle(start, &mut motion) };
    if let Ok(values) = &settled {
        motion(values);
    }

    if let Some(flow) = rates.iter().position(|rate| !rate.is_finite()) {
        return Err(R0Error::NoSlope(model.describe_flow(flow)));
    }
    let touches_infected = |flow: usize| model.flows[flow].ends().any(|(class, _)| model.classes[class].infected);
    if let Some(flow) = (0..rates.len()).find(|&flow| rates[flow] != 0.0 && touches_infected(flow)) {
        return Err(R0Error::InfectedFlow(model.describe_flow(flow)));
    }
    match settled {
        Ok(_) => Ok(DiseaseFree { state, rates }),
        Err(Restless::Unbounded(index)) if state[free[index]] < 0.0 => {
            Err(R0Error::NegativeClass(shown(&model.classes[free[index]].name)))
        }
        Err(Restless::Unbounded(index)) => Err(R0Error::Unbounded(shown(&model.classes[free[index]].name))),
        Err(Restless::Unsettled) => Err(R0Error::Unsettled),
    }
}
