//! A few cases near the disease-free state: whether they grow, and R₀.

use std::rc::Rc;

use nalgebra::DMatrix;
use rnought_api::ClassId;
use rnought_api::error::{NoCycle, NoR0};
use rnought_model::Compiled;

use super::matrices::{margin, next_generation, next_generation_radius};
use crate::linear::abscissa;

/// What linearises a periodic model. This and [`Cycle`] are traits so that a program can do without their code.
pub trait Cycles<'m> {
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

/// The infected classes near the disease-free state: x′ = (F − V)·x.
#[derive(Clone)]
pub struct Linearized<'m> {
    pub(super) model: &'m Compiled,
    /// For a periodic model these are means over the cycle, from which R₀ does not follow.
    pub f: DMatrix<f64>,
    pub v: DMatrix<f64>,
    /// The class of each row.
    pub infected: Vec<ClassId>,
    pub state: Vec<f64>,
    /// Set where a flow or a class is negative, so that no verdict can be given.
    pub meaningless: Option<NoR0>,
    pub(super) cycle: Option<Rc<dyn Cycle>>,
}

impl Linearized<'_> {
    pub fn growth_rate(&self) -> Result<f64, NoR0> {
        match &self.cycle {
            Some(cycle) => Ok(cycle.growth_rate()),
            None => abscissa(&(&self.f - &self.v)).ok_or(NoR0::Overflow),
        }
    }

    /// How fast cases would fade with no transmission: the least real part among V's eigenvalues. R₀ has a pole where it
    /// crosses zero.
    pub fn margin(&self) -> Result<f64, NoR0> {
        self.cycle.as_ref().map_or_else(|| margin(&self.v), |cycle| cycle.margin()).ok_or(NoR0::Overflow)
    }

    pub fn r0(&self) -> Result<f64, NoR0> {
        self.r0_given(self.margin()?)
    }

    pub fn r0_given(&self, margin: f64) -> Result<f64, NoR0> {
        self.check_r0(margin)?;
        let r0 = self.cycle.as_ref().map_or_else(|| next_generation_radius(&self.f, &self.v), |cycle| cycle.r0(margin));
        r0.ok_or(NoR0::Overflow)
    }

    /// The classes that new infections enter, and F·V⁻¹ among them: the cases in each row's class that one in each
    /// column's causes. `None` where R₀ is undefined, and for a periodic model, whose R₀ is not its radius.
    pub fn next_generation(&self) -> Option<(Vec<ClassId>, DMatrix<f64>)> {
        if self.cycle.is_some() || self.margin().and_then(|margin| self.check_r0(margin)).is_err() {
            return None;
        }
        let entered = self.model.entry_classes();
        let is_entry = |row: &usize| entered.binary_search(&self.infected[*row]).is_ok();
        let rows: Vec<usize> = (0..self.infected.len()).filter(is_entry).collect();
        Some((rows.iter().map(|&row| self.infected[row]).collect(), next_generation(&self.f, &self.v, &rows)?))
    }

    /// Whether R₀ is defined.
    pub fn check_r0(&self, margin: f64) -> Result<(), NoR0> {
        if let Some(error) = &self.meaningless {
            return Err(error.clone());
        }
        let name = |row: usize| self.model.classes[self.infected[row]].name.clone();
        let rows = 0..self.infected.len();
        if let Some(row) = rows.clone().find(|&i| rows.clone().any(|j| i != j && self.v[(i, j)] > 1e-15)) {
            return Err(NoR0::CrossRemoval(name(row)));
        }
        match margin {
            ..0.0 => Err(NoR0::PastPole),
            0.0 => Err(NoR0::NoExit(name(self.v.diagonal().imin()))),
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
