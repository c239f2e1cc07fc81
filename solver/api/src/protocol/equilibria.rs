//! Equilibria, the phase plane and the bifurcation diagram.

use super::Zone;
use crate::error::NoR0;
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
        pub branches: Vec<Vec<BranchPoint>>,
        pub events: Vec<Event>,
        /// Each value at which R₀ = 1, with the centre-manifold coefficients a and b if a branch starts there.
        pub thresholds: Vec<(f64, Option<(f64, f64)>)>,
    }

    pub struct BranchPoint { pub value: f64, pub prevalence: f64, pub stable: bool }

    pub struct Event { pub kind: EventKind, pub value: f64, pub prevalence: f64 }

    #[derive(Copy)]
    pub enum EventKind { Branch, Fold, Hopf }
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
