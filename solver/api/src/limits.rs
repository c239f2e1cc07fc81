//! Past these, input is refused at once.

pub const TEXT_BYTES: usize = 256 * 1024;
pub const CLASSES: usize = 2000;
pub const TOTALS: usize = 2000;
/// One with indices counts once.
pub const PARAMETERS: usize = 1000;
/// In one set, and the letters in a group's name.
pub const GROUPS: usize = 2000;
pub const GROUP_NAME: usize = 60;
/// Of all parameters together, of all `let`s and outputs, and of all flows and rules.
pub const ELEMENTS: usize = 100_000;
/// The terms that are looked at in writing a model's groups out. Those that are kept count as operations.
pub const TERMS: usize = 20_000_000;
pub const DISEASES: usize = 8;
/// Of brackets, signs, powers and `let`s.
pub const NESTING: usize = 200;
/// Operations in the expression graph, with its derivatives.
pub const OPERATIONS: usize = 1_000_000;
/// In one run: of one event that repeats, and of the switches that the run itself sets off.
pub const EVENTS: usize = 20_000;
/// Rows of output.
pub const POINTS: usize = 100_000;
/// Of a table of data, or an SBML file.
pub const DATA_BYTES: usize = 20 * 1024 * 1024;
/// Of a table with times down its side, and of the series of one place.
pub const COLUMNS: usize = 1000;
/// The series in a scenario, and the points in each.
pub const SERIES: usize = 6;
pub const SERIES_POINTS: usize = 2000;
/// Of a posterior. With fewer, chains are too short to show whether they agree.
pub const DRAWS: (usize, usize) = (2048, 65_536);
/// The values in one fit.
pub const FREE: usize = 20;

/// Of a link: packed text at its limit, with room to spare.
pub const LINK_BYTES: usize = 4 * TEXT_BYTES;
/// Of LaTeX groups.
pub const LATEX_NESTING: usize = NESTING / 2;
/// Lengths with no common multiple within so many of the longest have no common period.
pub const REPEATS: usize = 20;
