//! The model with its infected classes at zero, and where their starts go back to.

use rnought_api::{ClassId, ParameterId};
use rnought_expr::{Binary, Graph, Id, Node, Tape};

use crate::parts::{Partial, Parts};

/// The model with its infected classes at zero.
#[derive(Debug)]
pub struct DiseaseFreeTapes {
    /// The rate of each flow, then each of `by_uninfected`.
    pub motion: Tape,
    pub by_uninfected: Vec<Partial>,
    /// The derivatives of the flows by the infected classes, from which F and V are made.
    pub by_infected: Vec<Partial>,
    pub by_infected_tape: Tape,
    /// Each class's `disease_free` value, or zero.
    pub overrides: Tape,
    /// For each class, where its start goes.
    homes: Vec<Option<ClassId>>,
    /// The parameters that can move the state.
    pub moved_by: Vec<ParameterId>,
    /// The parameters that can move the state, F or V.
    pub r0_moved_by: Vec<ParameterId>,
}

impl DiseaseFreeTapes {
    pub fn new(graph: &mut Graph, parts: &Parts, partials: &[Partial]) -> Self {
        let inputs = parts.inputs();
        let is_infected = |input| inputs.as_class(input).is_some_and(|class| parts.classes[class].infected);
        let rates: Vec<Id> = parts.flows.iter().map(|flow| flow.rate).collect();
        let beside = with_few_infected(graph, &rates, partials.iter().map(|p| p.value).collect(), is_infected);
        let roots = partials
            .iter()
            .zip(beside)
            .map(|(p, beside)| if parts.classes[p.class].infected { beside } else { p.value });
        let roots: Vec<Id> = rates.iter().copied().chain(roots).collect();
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
            homes: parts.class_ids().map(|class| home(parts, class)).collect(),
            by_infected,
            by_uninfected,
        }
    }

    /// The uninfected classes that the infected go back to.
    pub fn susceptible(&self) -> Vec<ClassId> {
        let is_home = |class: &ClassId| {
            ClassId::enumerate(&self.homes).any(|(other, home)| other != *class && *home == Some(*class))
        };
        ClassId::first(self.homes.len()).filter(is_home).collect()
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

/// `roots`, with each comparison in the `rates` decided, where its sides tie, as it is with a few infected. So the slope of
/// `if(I > 0, β·S·I/N, 0)` at I = 0 is that of its first branch.
fn with_few_infected(graph: &mut Graph, rates: &[Id], roots: Vec<Id>, is_infected: impl Fn(usize) -> bool) -> Vec<Id> {
    let own: Vec<Id> = graph.below(rates).into_iter().filter(|&id| graph.jumps(id)).collect();
    let sides = |&id: &Id| if let Node::Binary(_, a, b) = graph.node(id) { [a, b] } else { [Id::ZERO; 2] };
    let sides: Vec<Id> = own.iter().flat_map(sides).collect();
    if sides.is_empty() {
        return roots;
    }
    let slopes = graph.along(&sides, |input| if is_infected(input) { Id::ONE } else { Id::ZERO });
    graph.rewrite(&roots, |graph, original, copy| match (own.binary_search(&original), graph.node(original)) {
        (Ok(place), Node::Binary(op, a, b)) if slopes[2 * place] != slopes[2 * place + 1] => {
            let (below, at_most) = (graph.binary(Binary::Less, a, b), graph.binary(Binary::AtMost, a, b));
            let (tied, beside) =
                (graph.subtract(at_most, below), graph.binary(op, slopes[2 * place], slopes[2 * place + 1]));
            graph.dot(&[(Id::ONE, below), (tied, beside)])
        }
        _ => copy,
    })
}

/// The first declared of the uninfected classes from which a class descends through infected ones.
fn home(parts: &Parts, class: ClassId) -> Option<ClassId> {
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
    parts.class_ids().find(|&ancestor| seen[ancestor] && !parts.classes[ancestor].infected)
}
