//! What a model's equations say without running them: R₀, thresholds, equilibria and their sensitivity.

mod branch;
mod calculus;
mod continuation;
mod disease_free;
mod effective;
mod fate;
mod immune;
mod joint;
mod leading;
mod lyapunov;
mod next_generation;
mod root;
mod sampling;
mod scan;
mod sensitivity;
mod settle;
mod stability;
mod steady;
mod totals;

pub(crate) use calculus::Calculus;
pub(crate) use continuation::Continuation;
pub(crate) use disease_free::DiseaseFreeTapes;
pub(crate) use effective::effective_reproduction;
pub(crate) use fate::steady_states;
pub(crate) use immune::immune_at_start;
pub(crate) use joint::joint_change;
pub(crate) use leading::transmission_parameter;
pub(crate) use lyapunov::lyapunov_exponent;
pub use next_generation::R0Error;
pub(crate) use next_generation::{Linearized, Linearizer};
pub(crate) use root::edge;
pub(crate) use sampling::partial_rank_correlations;
pub(crate) use scan::{Sample, Scan};
pub(crate) use sensitivity::{centre_manifold, prevalence_indices, r0_indices, r0_parts};
pub(crate) use steady::Steady;
pub(crate) use totals::Totals;
