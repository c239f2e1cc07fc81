//! A few cases near the disease-free state: whether they grow, and R₀.

use std::rc::Rc;

use nalgebra::{DMatrix, DVector};
use rnought_api::ClassId;
use rnought_api::error::{Analysis, AnalysisError, NoCycle, NoR0};
use rnought_model::Compiled;

use super::matrices::{margin, next_generation, next_generation_radius};
use crate::linear::{abscissa, null_vectors};
use crate::simulate::Run;

/// What linearises a periodic model, or a large one. This, [`Cycle`] and [`Sparse`] are traits so that a program can do
/// without their code.
pub trait Linearizing<'m> {
    /// At the start of a cycle. A class that only counts, and never comes to rest, is NaN.
    fn disease_free(&mut self, parameters: &[f64]) -> Result<Vec<f64>, NoR0>;
    fn at(&mut self, parameters: &[f64], counts_arrivals: bool) -> Result<Linearized<'m>, NoR0>;
}

/// What a few cases do over a whole cycle. `None` is for an overflow.
pub trait Cycle {
    fn growth_rate(&self) -> f64;
    fn margin(&self) -> Option<f64>;
    fn r0(&self, margin: f64) -> Option<f64>;
    fn work(&self) -> usize;
}

/// F and V of a large model. Rows are those of [`Linearized::infected`].
pub trait Sparse {
    fn growth_rate(&self) -> Option<f64>;
    fn margin(&self) -> Option<f64>;
    fn r0(&self) -> Option<f64>;
    fn largest_gain(&self) -> f64;
    /// The first row of V with a positive entry off the diagonal.
    fn cross_removal(&self) -> Option<usize>;
    fn slowest_row(&self) -> usize;
    /// Some rows of F·V⁻¹, and the same columns.
    fn next_generation(&self, rows: &[usize]) -> Option<DMatrix<f64>>;
    /// Of F − R₀·V: the left one, and the right.
    fn null_vectors(&self, r0: f64) -> Option<(DVector<f64>, DVector<f64>)>;
    /// `left`·F.
    fn by_column_of_f(&self, left: &DVector<f64>) -> Vec<f64>;
    fn effective_reproduction(&self, near: &Linearized, run: &Run) -> Vec<f64>;
}

/// The infected classes near the disease-free state: x′ = (F − V)·x.
#[derive(Clone)]
pub struct Linearized<'m> {
    pub(super) model: &'m Compiled,
    /// For a periodic model these are means over the cycle, from which R₀ does not follow. They are empty unless
    /// [`Self::check_matrices`] passes.
    pub f: DMatrix<f64>,
    pub v: DMatrix<f64>,
    /// The class of each row.
    pub infected: Vec<ClassId>,
    pub state: Vec<f64>,
    /// Set where a flow or a class is negative, so that no verdict can be given.
    pub meaningless: Option<NoR0>,
    pub(super) cycle: Option<Rc<dyn Cycle>>,
    pub(super) sparse: Option<Rc<dyn Sparse + 'm>>,
}

impl Linearized<'_> {
    pub fn growth_rate(&self) -> Result<f64, NoR0> {
        let growth = match (&self.cycle, &self.sparse) {
            (Some(cycle), _) => Some(cycle.growth_rate()),
            (_, Some(sparse)) => sparse.growth_rate(),
            _ => abscissa(&(&self.f - &self.v)),
        };
        growth.ok_or_else(|| self.why_no_eigenvalue())
    }

    /// How fast cases would fade with no transmission: the least real part among V's eigenvalues. R₀ has a pole where it
    /// crosses zero.
    pub fn margin(&self) -> Result<f64, NoR0> {
        let margin = match (&self.cycle, &self.sparse) {
            (Some(cycle), _) => cycle.margin(),
            (_, Some(sparse)) => sparse.margin(),
            _ => margin(&self.v),
        };
        margin.ok_or_else(|| self.why_no_eigenvalue())
    }

    /// That of a very large matrix is found only if its signs are right.
    fn why_no_eigenvalue(&self) -> NoR0 {
        self.sparse.as_ref().and_then(|_| self.check_r0(1.0).err()).unwrap_or(NoR0::Overflow)
    }

    /// A rate of new infections, against which a growth rate is rounding.
    pub(super) fn largest_gain(&self) -> f64 {
        self.sparse.as_ref().map_or_else(|| self.f.amax(), |sparse| sparse.largest_gain())
    }

    pub fn r0(&self) -> Result<f64, NoR0> {
        self.r0_given(self.margin()?)
    }

    pub fn r0_given(&self, margin: f64) -> Result<f64, NoR0> {
        self.check_r0(margin)?;
        let r0 = match (&self.cycle, &self.sparse) {
            (Some(cycle), _) => cycle.r0(margin),
            (_, Some(sparse)) => sparse.r0(),
            _ => next_generation_radius(&self.f, &self.v),
        };
        r0.ok_or(NoR0::Overflow)
    }

    /// The classes that new infections enter, and F·V⁻¹ among them: the cases in each row's class that one in each
    /// column's causes. `None` where R₀ is undefined, and for a periodic model, whose R₀ is not its radius.
    pub fn next_generation(&self) -> Option<(Vec<ClassId>, DMatrix<f64>)> {
        if self.cycle.is_some() || self.margin().and_then(|margin| self.check_r0(margin)).is_err() {
            return None;
        }
        let is_entered = self.model.is_entered();
        let rows: Vec<usize> = (0..self.infected.len()).filter(|&row| is_entered[self.infected[row]]).collect();
        let matrix = match &self.sparse {
            Some(sparse) => sparse.next_generation(&rows),
            None => next_generation(&self.f, &self.v, &rows),
        };
        Some((rows.iter().map(|&row| self.infected[row]).collect(), matrix?))
    }

    /// Of F − R₀·V: the left one, and the right.
    pub(super) fn null_vectors(&self, r0: f64) -> Option<(DVector<f64>, DVector<f64>)> {
        match &self.sparse {
            Some(sparse) => sparse.null_vectors(r0),
            None => null_vectors(&(&self.f - r0 * &self.v), &self.v),
        }
    }

    /// For whatever reads `f` and `v`.
    pub fn check_matrices(&self) -> Result<(), AnalysisError> {
        Analysis::Matrices.check(self.infected.len())
    }

    /// Whether R₀ is defined.
    pub fn check_r0(&self, margin: f64) -> Result<(), NoR0> {
        if let Some(error) = &self.meaningless {
            return Err(error.clone());
        }
        let name = |row: usize| self.model.classes[self.infected[row]].name.clone();
        let rows = 0..self.infected.len();
        let cross_removal = match &self.sparse {
            Some(sparse) => sparse.cross_removal(),
            None => rows.clone().find(|&i| rows.clone().any(|j| i != j && self.v[(i, j)] > 1e-15)),
        };
        if let Some(row) = cross_removal {
            return Err(NoR0::CrossRemoval(name(row)));
        }
        let slowest = || self.sparse.as_ref().map_or_else(|| self.v.diagonal().imin(), |sparse| sparse.slowest_row());
        match margin {
            ..0.0 => Err(NoR0::PastPole),
            0.0 => Err(NoR0::NoExit(name(slowest()))),
            _ => Ok(()),
        }
    }

    /// For a periodic model, roughly how many operations its R₀ costs.
    pub fn work(&self) -> Option<usize> {
        self.cycle.as_ref().map(|cycle| cycle.work())
    }
}

/// For whatever holds only at a state of rest.
pub fn check_steady(model: &Compiled) -> Result<(), NoR0> {
    if model.is_periodic() { Err(NoCycle::NeverRests.into()) } else { Ok(()) }
}
