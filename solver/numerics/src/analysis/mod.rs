//! What a model's equations say without running them: R₀, thresholds, equilibria and their sensitivity.

mod branch;
mod calculus;
mod carrier;
mod continuation;
mod differences;
mod disease_free;
mod effective;
mod fate;
mod immune;
mod joint;
mod large;
mod leading;
mod linearized;
mod lyapunov;
mod matrices;
mod next_generation;
mod periodic;
mod root;
mod sampling;
mod scan;
mod sensitivity;
mod settle;
mod stability;
mod steady;
mod target;
mod totals;

pub use calculus::Calculus;
pub use continuation::Continuation;

pub use effective::effective_reproduction;
pub use fate::steady_states;
pub use immune::immune_at_start;
pub use joint::joint_change;
pub use leading::transmission_parameter;
pub use linearized::{Linearized, check_steady};
pub use lyapunov::lyapunov_exponent;

pub use next_generation::{Linearize, Linearizer, disease_free, growth_rate, r0};
pub use periodic::{Calendar, missing_period};
pub use root::{edge, least_between};
pub use sampling::{latin_hypercube, parameter_sets, partial_rank_correlations, ranks};
pub use scan::{Sample, Scan};
pub use sensitivity::{centre_manifold, prevalence_indices, r0_indices, r0_parts};
pub use steady::Steady;
pub use target::Search;
pub use totals::Totals;
