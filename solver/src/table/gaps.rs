//! Statistics programs often write a gap as a negative number that no count can be.

use crate::scenario::Series;
use crate::text::number::{exact, significant};

/// Leaves out a code such as −999 where it is the series' only negative number. Gives a note of that, or of any other
/// negative number.
pub fn drop_coded_gaps(series: &mut Series) -> Option<String> {
    let numbers = series.points.iter().flat_map(|point| [point.value, point.lower, point.upper]).flatten();
    let mut negatives = numbers.filter(|number| *number < 0.0);
    let first = negatives.next()?;
    let label = &series.label;
    if !(is_nines(first) && negatives.all(|other| other == first)) {
        let value = series.points.iter().filter_map(|point| point.value).find(|value| *value < 0.0)?;
        let shown = significant(value, 9);
        return Some(format!("“{label}” goes below zero, as at {shown}. If that marks a gap, leave the cell empty."));
    }
    for point in &mut series.points {
        for number in [&mut point.value, &mut point.lower, &mut point.upper] {
            number.take_if(|number| *number == first);
        }
    }
    series.points.retain(|point| !point.is_gap());
    Some(format!("In “{label}”, {} was taken to mark a gap, and left out.", significant(first, 9)))
}

fn is_nines(number: f64) -> bool {
    number <= -99.0 && exact(number).chars().all(|c| "-9.".contains(c))
}
