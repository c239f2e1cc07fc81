//! Equilibria, the phase plane and the bifurcation diagram.

use super::Zone;
use crate::error::NoR0;
use crate::number::rounded;
use crate::{ClassId, ParameterId};

messages! {
    pub struct Equilibria;

    pub struct SteadyStates {
        pub disease_free: Result<Equilibrium, NoR0>,
        /// Most infected first.
        pub endemic: Vec<Equilibrium>,
        /// Of the run from the given start, with no interventions.
        pub fate: Fate,
        /// The classes that only accumulate, and so have no value at an equilibrium.
        pub counters: Vec<ClassId>,
        /// How many starts the search made. With none, the model is periodic, or so large that only its run was followed.
        pub starts: usize,
    }

    pub struct Equilibrium {
        pub state: Vec<f64>,
        pub prevalence: f64,
        /// By falling real part, and then imaginary part.
        pub eigenvalues: Vec<(f64, f64)>,
        pub stability: Stability,
        /// Of the swings around it, if they would show.
        pub period: Option<f64>,
        /// How many zero eigenvalues, of conserved totals, were left out.
        pub totals: usize,
        /// The characteristic polynomial's coefficients, highest power first. Empty for a large model.
        pub polynomial: Vec<f64>,
        pub hurwitz: Vec<f64>,
    }

    #[derive(Copy)]
    pub enum Stability { Stable, Marginal, Unstable, Unknown }

    #[derive(Copy)]
    pub enum Fate {
        /// At the endemic equilibrium of this index.
        Settles(usize),
        /// The infection goes, and the people stay.
        Clears,
        Unbounded,
        Dwindles,
        Unknown,
    }

    /// The paths of two classes: from the given start, from a few others, and then from each of `starts`.
    pub struct PhasePlane { pub classes: [ClassId; 2], pub starts: Vec<(f64, f64)> }

    /// The equilibria along a parameter.
    pub struct Bifurcate(pub ParameterId);

    pub struct Bifurcation {
        pub parameter: ParameterId,
        /// What a few cases do, which is whether the disease-free state is stable.
        pub zones: Vec<Zone>,
        /// The one whose R₀ is given, if the parameter moves that of only one among several.
        pub disease: Option<usize>,
        /// R₀ at some values of the parameter, ascending. Here and below it is NaN where it is undefined.
        pub r0: Vec<(f64, f64)>,
        pub branches: Vec<Vec<BranchPoint>>,
        pub events: Vec<Event>,
        /// Each value at which R₀ = 1, with the centre-manifold coefficients a and b if a branch starts there.
        pub thresholds: Vec<(f64, Option<(f64, f64)>)>,
    }

    pub struct BranchPoint { pub value: f64, pub r0: f64, pub prevalence: f64, pub stable: bool }

    pub struct Event { pub kind: EventKind, pub value: f64, pub r0: f64, pub prevalence: f64 }

    #[derive(Copy)]
    pub enum EventKind { Branch, Fold, Hopf }
}

impl Bifurcation {
    /// Of the parameter.
    pub fn range(&self) -> Option<(f64, f64)> {
        Some((self.zones.first()?.from, self.zones.last()?.to))
    }

    /// Whether R₀ only rises or only falls, so that each R₀ stands for one value of the parameter.
    pub fn has_monotone_r0(&self) -> bool {
        let defined: Vec<&(f64, f64)> = self.r0.iter().filter(|point| point.1.is_finite()).collect();
        let (low, high) = self.range().unwrap_or_default();
        // Between two close values, rounding can hide the change.
        let steps = || defined.array_windows().filter(|[a, b]| b.0 - a.0 > 1e-4 * (high - low)).map(|[a, b]| b.1 - a.1);
        steps().all(|step| step > 0.0) || steps().all(|step| step < 0.0)
    }

    /// A value of the parameter that gives about this R₀: of several, the one `near` another.
    pub fn value_for(&self, r0: f64, near: f64) -> Option<f64> {
        let crossing = |&[a, b]: &[(f64, f64); 2]| {
            let share = (r0 - a.1) / (b.1 - a.1);
            (0.0..=1.0).contains(&share).then(|| rounded(a.0 + share * (b.0 - a.0), 4).max(a.0).min(b.0))
        };
        self.r0.array_windows().filter_map(crossing).min_by(|a, b| (a - near).abs().total_cmp(&(b - near).abs()))
    }
}

impl SteadyStates {
    /// At the endemic equilibrium that the run is bound for.
    pub fn settled_prevalence(&self) -> Option<f64> {
        let Fate::Settles(index) = self.fate else { return None };
        Some(self.endemic[index].prevalence).filter(|prevalence| *prevalence > 0.0)
    }

    /// At the most infected equilibrium that is stable.
    pub fn lasting_prevalence(&self) -> Option<f64> {
        let stable = self.endemic.iter().filter(|endemic| endemic.stability == Stability::Stable);
        stable.map(|endemic| endemic.prevalence).find(|prevalence| *prevalence > 0.0)
    }
}
