//! How a table's times and counts were read, and how they line up with a model.

use rnought_api::description::Description;
use rnought_api::protocol::{TimeForm, Timing};
use rnought_api::scenario::{Clock, Counting, Named, RowsAre, Series, WeekSystem};

pub fn week_system(system: WeekSystem) -> &'static str {
    match system {
        WeekSystem::Iso => "Monday (ISO weeks)",
        WeekSystem::Cdc => "Sunday (CDC weeks)",
    }
}

pub fn timing(timing: &Timing) -> String {
    let form = match timing.form {
        TimeForm::Dates => "dates".into(),
        TimeForm::Years => "calendar years".into(),
        TimeForm::Numbers(None) => "the model’s own time".into(),
        TimeForm::Numbers(Some(unit)) => unit.name().into(),
        TimeForm::YearAnd(unit) => format!("{} of a year", unit.name()),
    };
    let source = match &timing.column {
        Some(column) => format!("The times come from “{column}”, and are read as {form}."),
        None => format!("The times come from the headings, and are read as {form}."),
    };
    let rows = match timing.rows {
        RowsAre::Values => "",
        RowsAre::CasesByDay => " Each row is one case. They are counted by day, and only the counts are kept.",
        RowsAre::CasesByWeek => " Each row is one case. They are counted by week, and only the counts are kept.",
    };
    source + rows + &timing.weeks.map(|system| format!(" Weeks start on {}.", week_system(system))).unwrap_or_default()
}

pub fn counting(series: &Series, counting: Counting) -> String {
    let periods = match counting {
        Counting { cumulative: true, .. } => {
            return "The values are totals so far, so their rises from row to row are used.".into();
        }
        Counting { ends: true, .. } => "Each value counts the new infections in the period that ends at its time.",
        _ => "Each value counts the new infections in the period that starts at its time.",
    };
    let gaps = match (series.is_uneven(), counting.widens) {
        (false, _) => "",
        (true, true) => " Where the rows stay further apart, the periods are longer.",
        (true, false) => " The rows are not evenly spaced: the longer steps are taken for missing rows.",
    };
    format!("{periods}{gaps}")
}

/// Why the unit of the model's time is asked for.
pub fn unit_question(model: &Description) -> String {
    match model.unit.as_str() {
        "" => "The model does not say what its time counts, and these data are finer than years.".into(),
        unit => format!(
            "The model’s unit of time, “{unit}”, is not one that Rnought knows, and these data are finer than years."
        ),
    }
}

/// What is assumed where the model's unit is not known.
pub fn assumed_unit(clock: Clock, data: &[Series]) -> Option<String> {
    let unit =
        data.iter().find_map(|series| if series.calendar { Some("years") } else { series.time_unit.map(Named::name) });
    unit.filter(|_| clock.unit.is_none())
        .map(|unit| format!("The model’s unit of time is not known, so it is taken to be {unit}."))
}
