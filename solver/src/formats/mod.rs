//! Other tools' formats: scripts, LaTeX and SBML.

mod latex;
mod matlab;
mod python;
mod r;
mod sbml;
mod subject;

pub use latex::latex;
pub use matlab::matlab;
pub use python::python;
pub use r::r;
pub use sbml::{export as sbml, import as import_sbml};
pub use subject::Subject;
