//! Holds the sentence for each error, note and verdict, and how numbers are written. The page and the command share it.
//!
//! It must not know how anything was found, nor how it is shown.

pub mod analysis;
pub mod bifurcation;
mod chance;
pub mod chapter;
mod control;
mod curves;
pub mod data;
pub mod diagram;
pub mod diseases;
mod equilibria;
mod error;
mod events;
mod fit;
pub mod glossary;
pub mod groups;
pub mod inference;
mod labels;
pub mod latex;
pub mod lesson;
pub mod notes;
pub mod number;
mod offers;
pub mod outcomes;
mod paste;
mod phrases;
pub mod references;
mod runs;
pub mod seasons;
pub mod split;
mod story;
pub mod sureness;

pub use chance::{Endings, noise_verdict, rounded_starts, scaled_starts};
pub use control::{convergence, objective, plan_remark, plan_warning};
pub use curves::{THRESHOLD_DIGITS, curve_summary, sensitivity};
pub use equilibria::{no_endemic, search_method, stability};
pub use error::{Words, fix_label};
pub use events::{intervention, interventions, sum, target};
pub use fit::{fit_summary, fit_warnings, misfit};
pub use labels::{
    axis_title, change, class_measure, in_sentence, label, model_title, pooled, pooled_name, r0, series_label,
    subscripts, time_title,
};
pub use offers::{lever_advice, offers_warning, outcome};
pub use paste::{proposal_notes, proposed_r0};
pub use phrases::{FROZEN_RATES, amount, capitalised, duration, listed, moment, one_unit, signed_amount};
pub use runs::{run_labels, scenario_summary};
pub use story::Story;
