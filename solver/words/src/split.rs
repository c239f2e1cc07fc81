//! Splitting a model into groups.

use rnought_api::name::shown;
use rnought_api::protocol::{Imbalance, SizeColumn, SplitCheck, SplitGroup};

use crate::number::{percent, significant};
use crate::phrases::quoted;

pub fn check(check: &SplitCheck) -> String {
    let failed = "The check failed, so read the new text with care.";
    match check {
        SplitCheck::Agrees => {
            "Checked: groups that are alike and mix at random add up to the model that you have now.".into()
        }
        SplitCheck::R0Differs => {
            format!("{failed} Groups that are alike and mix at random should keep R₀, and they do not.")
        }
        SplitCheck::RunDiffers(name) => format!(
            "{failed} Groups that are alike and mix at random should add up to the same {}, and they do not.",
            shown(name)
        ),
        SplitCheck::NotRun => {
            "The split could not be checked, because the run stops early. Read the new text with care.".into()
        }
    }
}

/// Which way round a matrix is read, with one of its numbers as an example.
pub fn direction(groups: &[SplitGroup], rows: &[Vec<f64>], flipped: bool) -> Option<String> {
    let ([first, second, ..], Some(contacts)) = (groups, rows.first()?.get(1)) else { return None };
    let (maker, met) = if flipped { (second, first) } else { (first, second) };
    Some(format!(
        "So row 1, column 2 says: one person in {} has {} contacts with people in {}, and can be infected by them.",
        quoted(&maker.name),
        significant(*contacts, 3),
        quoted(&met.name)
    ))
}

/// What the sizes say about that direction.
pub fn imbalance(imbalance: Imbalance) -> String {
    let [now, other] = [imbalance.as_read, imbalance.other_way].map(|share| percent((share * 1e3).round() / 1e3, 2));
    let counts = format!(
        "Two groups should report the same number of contacts with each other. Here {now} of the contacts do not match"
    );
    match imbalance.favours_reading() {
        Some(true) => format!("The sizes support this direction. {counts}, and the other way round {other} do not."),
        Some(false) => {
            format!("The matrix may be the wrong way round. {counts}, and the other way round only {other} do not.")
        }
        None => "The sizes cannot tell which way round is right. Look at the source of the matrix.".into(),
    }
}

pub fn scale(keeps_r0: bool, unit: &str) -> String {
    if keeps_r0 {
        "The matrix says only who meets whom. It is scaled so that R₀ stays the same, until a parameter differs.".into()
    } else {
        format!(
            "The numbers must be contacts per {unit}. They multiply the model’s transmission, so set that to the chance of infection in one contact."
        )
    }
}

pub fn size_column(column: &SizeColumn) -> String {
    match column {
        SizeColumn::Headed(heading) => heading.clone(),
        SizeColumn::Numbered(place) => format!("Column {place}"),
        SizeColumn::Sum => "All columns added up".into(),
    }
}
