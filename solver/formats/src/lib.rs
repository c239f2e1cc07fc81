//! Holds other tools' formats: tables, SBML, scripts, LaTeX, and the layout of the flow diagram.
//!
//! It must not know how anything is solved. What an export needs of a solution is handed to it.

mod diagram;
mod encoding;
mod latex;
mod matlab;
mod python;
mod r;
mod sbml;
mod subject;
mod table;

pub use diagram::diagram;
pub use encoding::decode;
pub use latex::latex;
pub use matlab::matlab;
pub use python::python;
pub use r::r;
pub use sbml::{export as export_sbml, import as import_sbml};
pub use subject::Subject;
pub use table::{is_workbook, read_table};
