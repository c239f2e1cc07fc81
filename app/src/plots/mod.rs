//! The plots that several views share, with the work behind them.

mod bifurcation;
mod charted;
mod correlations;
mod ensemble;
mod indices;
mod marks;
mod misfit;
mod observed;
mod plan;
mod r0_chart;
mod run_chart;
mod time_chart;

pub use bifurcation::{bifurcation_chart, chapter_bifurcation};
pub use charted::{Charted, is_named_share};
pub use correlations::correlations_chart;
pub use ensemble::{Gathered, ensemble, gather, paths_chart};
pub use indices::{indices_chart, ranked_indices};
pub use misfit::{MisfitLine, evidence};
pub use observed::data_layers;
pub use plan::{Solved, classes_chart, effort_chart, optimize, solve};
pub use r0_chart::{R0Card, Size, focused_r0_chart, published_marks, r0_chart};
pub use run_chart::run_chart;
pub use time_chart::Shown;
