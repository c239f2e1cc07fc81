//! Two or more diseases in one model. A disease is known by its place among the `disease` lines.

use super::{Cell, Curve, Draw, Drawn, DrawnCurve, Joint, Map, Regime, Report, Reproduction, SteadyStates, Straddle};
use crate::description::Description;
use crate::error::{DiseaseError, Ends, NoR0};
use crate::name::same;
use crate::{ClassId, ParameterId};

/// A disease with less than this share of the infected is absent, but for rounding.
const LEAST_SHARE: f64 = 1e-9;

messages! {
    /// A question about the R₀ of one disease or, with `None`, about that of the whole model.
    pub struct Of<Q> { pub disease: Option<usize>, pub question: Q }

    /// The R₀ of each disease, with every infection absent.
    pub struct EachR0;

    /// How a few cases of one disease fare.
    pub struct Spread { pub number: Result<f64, NoR0>, pub regime: Regime }

    /// For each of some parameters, the R₀ of each disease against it.
    pub struct EachCurve(pub Vec<ParameterId>);

    /// The sensitivity index of one disease's R₀, for each parameter.
    pub struct DiseaseIndices(pub usize);

    /// How each disease fares alone and among the others, and who persists.
    pub struct Contest;

    pub struct Standings {
        pub alone: Vec<Spread>,
        /// For each disease, one for each stable equilibrium of the others, the most infected first. None is empty.
        pub invasions: Vec<Result<Vec<Invasion>, DiseaseError>>,
        pub persistence: Persistence,
        pub doubts: Vec<DiseaseDoubt>,
    }

    /// A few cases of one disease, at a stable equilibrium of some others.
    pub struct Invasion { pub among: DiseaseSet, pub spread: Spread }

    /// A bit for each disease.
    #[derive(Copy, Default, Eq, PartialOrd, Ord)]
    pub struct DiseaseSet(u8);

    /// The sets of diseases that can be left in the long run, ascending. If there are several, the start decides. If
    /// there are none, it is not known.
    #[derive(Default, Eq, PartialOrd, Ord)]
    pub struct Persistence(pub Vec<DiseaseSet>);

    /// What the text may not mean as it is written.
    pub enum DiseaseDoubt {
        /// These classes lead to new infections, and are in no `disease` line.
        Unlisted(Vec<ClassId>),
        /// Nobody has this disease at the start.
        NoCases(usize),
        /// The flow passes the disease on, and is written with `->`.
        Unmarked { disease: usize, flow: Ends },
    }

    /// The invasion number of a disease along a parameter.
    pub struct InvasionCurve { pub disease: usize, pub parameter: ParameterId }

    /// A point is NaN where there is no number. At a threshold it is 1.
    pub struct InvasionNumbers { pub points: Vec<(f64, f64)>, pub thresholds: Vec<f64> }

    /// Who persists at some points of a map. Each is given in shares of the two ranges.
    pub struct WhoPersists { pub axes: [(ParameterId, (f64, f64)); 2], pub points: Vec<(f64, f64)> }

    /// As `Equilibria`, with a further search among the states in which some diseases are absent.
    pub struct EveryEquilibrium;

    /// The `disease` lines for a model that has none, and whose infections spread apart from each other.
    pub struct FindDiseases;

    /// `text` is the model's, with the lines added.
    pub struct DiseaseOffer { pub lines: Vec<String>, pub text: String }
}

pub type DiseaseMap = Of<Map>;
pub type DiseaseJoint = Of<Joint>;
/// The paths are those of the whole model.
pub type DiseaseDraw = Of<Draw>;
pub type DiseaseStraddle = Of<Straddle>;
pub type DiseaseReport = Of<Report>;

questions! {
    core: false,
    EachR0 => Vec<Spread>,
    EachCurve => Vec<Vec<Curve>>,
    DiseaseIndices => Vec<f64>,
    Contest => Standings,
    InvasionCurve => InvasionNumbers,
    WhoPersists => Vec<Persistence>,
    EveryEquilibrium => SteadyStates,
    FindDiseases => Option<DiseaseOffer>,
    DiseaseMap => Vec<Cell>,
    DiseaseJoint => Option<Vec<f64>>,
    DiseaseDraw => Vec<Drawn>,
    DiseaseStraddle => Vec<DrawnCurve>,
    DiseaseReport => Reproduction,
}

const _: () = assert!(crate::limits::DISEASES <= u8::BITS as usize);

impl DiseaseSet {
    pub const NONE: Self = Self(0);

    pub fn of(diseases: impl IntoIterator<Item = usize>) -> Self {
        Self(diseases.into_iter().fold(0, |bits, disease| bits | 1 << disease))
    }

    /// Those that somebody has in a state, given the carriers of each.
    pub fn present<'c>(carriers: impl Iterator<Item = &'c Vec<ClassId>>, state: &[f64]) -> Self {
        let counts: Vec<f64> = carriers.map(|classes| classes.iter().map(|&class| state[class]).sum()).collect();
        let least = LEAST_SHARE * counts.iter().sum::<f64>();
        Self::of((0..counts.len()).filter(|&disease| counts[disease] > least))
    }

    pub fn members(self) -> Vec<usize> {
        (0..crate::limits::DISEASES).filter(|disease| self.0 >> disease & 1 == 1).collect()
    }
}

impl Standings {
    /// At the most infected stable equilibrium of the others.
    pub fn invasion_number(&self, disease: usize) -> Option<f64> {
        self.invasions[disease].as_ref().ok()?.first()?.spread.number.clone().ok()
    }
}

impl Description {
    pub fn has_diseases(&self) -> bool {
        !self.diseases.is_empty()
    }

    /// The one that a link's `disease` names.
    pub fn disease(&self, name: Option<&str>) -> Option<usize> {
        self.diseases.iter().position(|(disease, _)| name.is_some_and(|name| same(name, &disease.name)))
    }

    pub fn diseases_in(&self, state: &[f64]) -> DiseaseSet {
        DiseaseSet::present(self.diseases.iter().map(|(_, carriers)| carriers), state)
    }
}

impl Curve {
    /// Whether R₀ is the same at every value.
    pub fn is_flat(&self) -> bool {
        self.points.iter().all(|point| (point.1 - self.present.1).abs() <= 1e-9 * self.present.1)
    }
}
