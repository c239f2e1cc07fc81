//! How a table's times and counts were read, and how they line up with a model.

use rnought_api::description::Description;
use rnought_api::protocol::{TimeForm, Timing};
use rnought_api::scenario::{Clock, Counting, Named, RowsAre, Series, WeekSystem};

use crate::number::significant;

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
    let daily =
        if counting.daily { " It is an average for one day, so it is multiplied by the period’s days." } else { "" };
    format!("{periods}{daily}{gaps}")
}

/// What may be wrong with the way in which a series is counted.
pub fn counting_doubts(series: &Series, counting: Counting) -> Vec<&'static str> {
    let doubts = [
        (
            series.points.len() > 4
                && series.points[0].value != series.points[series.points.len() - 1].value
                && series.hardly_falls(),
            "The values keep rising. Are they totals so far (cumulative)?",
        ),
        (
            series.looks_rolling(),
            "Is each value a sum or an average over several rows? Then the fit will be wrong: use the counts for each day or week.",
        ),
        (!counting.ends && series.falls_on_weekends(), "The dates fall on weekends. Does each one end its week?"),
    ];
    doubts.into_iter().filter(|doubt| doubt.0 && !counting.cumulative).map(|doubt| doubt.1).collect()
}

pub fn origin(clock: Clock, data: &[Series]) -> Option<String> {
    let unit = data.iter().find_map(|series| series.time_unit).filter(|_| clock.origin != 0.0)?;
    Some(format!("The model starts at {} {} on the table’s count.", significant(clock.origin, 6), unit.name()))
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
