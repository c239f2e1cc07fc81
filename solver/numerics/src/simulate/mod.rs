//! Trajectories: the equations, their integration and what is read off them.

mod borrowed;
mod clock;
mod cuts;
mod driver;
mod dynamics;
mod flow_slopes;
mod history;
mod incidence;
mod integrate;
mod lane;
mod many;
mod ndf;
mod newton;
mod observed;
mod record;
mod run;
mod segments;
mod stepper;
mod stops;
mod tangent;
mod tolerance;
mod tsitouras;
mod watch;

pub use cuts::Outline;
pub use driver::Driver;
pub use dynamics::Dynamics;
pub(crate) use flow_slopes::{FlowSlopes, Places};
pub use history::{Cause, Entry, History};
pub use incidence::incidence;
pub use integrate::{Options, run, run_evenly};
pub use many::{run_each, run_many};
pub use observed::Observed;
pub use run::Run;
pub use segments::{Segment, segments};
pub use tangent::{Moved, Tangents};
