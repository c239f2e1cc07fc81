//! Fits by least squares or by likelihood, what they can and cannot say, and the posterior with its forecasts.

mod density;
mod descent;
mod forecast;
mod free;
mod likelihood;
mod mixing;
mod moves;
mod objective;
mod observation;
mod posterior;
mod precision;
mod predict;
mod profile;
mod sampler;
mod scoring;

pub use descent::descend;
pub use likelihood::Likelihood;
pub use objective::Objective;
pub use posterior::posterior;
pub use precision::appraise;
pub use profile::profile;
pub use sampler::walk;
