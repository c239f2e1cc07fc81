//! Trajectories: the equations, their integration and what is read off them.

mod borrowed;
mod cuts;
mod dynamics;
mod incidence;
mod integrate;
mod many;
mod newton;
mod observed;
mod record;
mod run;
mod segments;
mod stepper;
mod stops;
mod tolerance;
mod tsitouras;

pub use cuts::{cuts_for_pulses, whole_timetable};
pub use dynamics::Dynamics;
pub use incidence::incidence;
pub use integrate::{Options, run, run_evenly};
pub use many::run_many;
pub use observed::Observed;
pub use run::Run;
pub use segments::{Segment, segments};
