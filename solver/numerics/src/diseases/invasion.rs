//! The invasion number: a disease's R₀, taken at a stable equilibrium of the others instead of the disease-free state.

use rnought_api::ParameterId;
use rnought_api::error::{Analysis, DiseaseError, NoR0};
use rnought_api::protocol::{Invasion, Regime, Spread};
use rnought_model::Setup;

use super::derive::Derived;
use super::doubts::unlisted;
use super::equilibria::{Effort, present, stable_states};
use crate::analysis::{Linearizer, Sample};

/// An equilibrium is good to about 10⁻¹², so a number this near to 1 cannot be told from it.
const TIE: f64 = 1e-9;

type Residents = Result<Vec<Vec<f64>>, DiseaseError>;

/// How a few cases fare at a setup's disease-free state.
pub fn spread(setup: &Setup) -> Spread {
    let near = Linearizer::new(setup).at(&setup.parameters);
    let regime = Sample::without_r0(0.0, &near).regime;
    Spread { number: near.and_then(|near| near.growth_rate().and(near.r0())), regime }
}

/// The diseases of one model, at one set of parameters after another.
pub struct Rivals<'d> {
    pub setup: Setup<'d>,
    pub(super) effort: Effort,
    pub(super) derived: &'d Derived,
    /// A disease, the parameters that the others depend on, and where those settle. A map asks for the same many times.
    known: Vec<(usize, Vec<f64>, Residents)>,
}

impl<'d> Rivals<'d> {
    pub fn new(setup: &Setup<'d>, derived: &'d Derived, effort: Effort) -> Self {
        Self { setup: setup.clone(), effort, derived, known: Vec::new() }
    }

    /// One for each stable equilibrium of the others, the most infected first.
    pub fn invasions(&mut self, disease: usize) -> Result<Vec<Invasion>, DiseaseError> {
        let invasion = |rivals: &Self, state: &Vec<f64>| {
            let mut spread = spread(&rivals.derived.invader(&rivals.setup, disease, state)?);
            if spread.number.as_ref().is_ok_and(|number| (number - 1.0).abs() < TIE) {
                spread.regime = Regime::Balanced;
            }
            Ok(Invasion { among: present(rivals.setup.model, state), spread })
        };
        self.residents(disease)?.iter().map(|state| invasion(self, state)).collect()
    }

    fn residents(&mut self, disease: usize) -> Residents {
        let whole = self.setup.model;
        if whole.diseases.len() == 1 && unlisted(whole).is_empty() {
            return Err(DiseaseError::NoOthers);
        }
        let others = self.derived.others(&self.setup, disease)?;
        let values: Vec<f64> = read_by(&others).into_iter().map(|parameter| others.parameters[parameter]).collect();
        if let Some((.., residents)) = self.known.iter().find(|known| known.0 == disease && known.1 == values) {
            return residents.clone();
        }
        let residents = settle(&others, self.effort);
        self.known.push((disease, values, residents.clone()));
        residents
    }
}

fn read_by(Setup { model, .. }: &Setup) -> Vec<ParameterId> {
    let roots = model.flows.iter().map(|flow| flow.rate).chain(model.classes.iter().map(|class| class.start));
    let inputs = model.graph.inputs_of(&roots.collect::<Vec<_>>());
    inputs.into_iter().filter_map(|input| model.inputs().as_parameter(input)).collect()
}

fn settle(others: &Setup, effort: Effort) -> Residents {
    if others.model.is_periodic() {
        return Err(DiseaseError::OthersFollowCycle);
    }
    let few_cases = spread(others);
    if few_cases.number == Err(NoR0::NoInfected) {
        return Err(DiseaseError::OthersDieOut);
    }
    match (stable_states(others, effort), few_cases.regime) {
        (states, _) if !states.is_empty() => Ok(states),
        (_, Regime::DiesOut | Regime::Balanced) => Err(DiseaseError::OthersDieOut),
        _ if Analysis::Matrices.check(others.model.classes.len()).is_err() => Err(DiseaseError::OthersTooLarge),
        _ => Err(DiseaseError::OthersDoNotSettle),
    }
}
