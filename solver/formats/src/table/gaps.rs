//! Statistics programs often write a gap as a negative number that no count can be.

use rnought_api::error::TableNote;
use rnought_api::number::exact;
use rnought_api::scenario::Series;

/// Leaves out a code such as −999 where it is the series' only negative number. Gives a note of that, or of any other
/// negative number.
pub fn drop_coded_gaps(series: &mut Series) -> Option<TableNote> {
    let numbers = series.points.iter().flat_map(|point| [point.value, point.lower, point.upper]).flatten();
    let mut negatives = numbers.filter(|number| *number < 0.0);
    let first = negatives.next()?;
    let label = series.label.clone();
    if !(is_nines(first) && negatives.all(|other| other == first)) {
        let value = series.points.iter().filter_map(|point| point.value).find(|value| *value < 0.0)?;
        return Some(TableNote::Negative { label, value });
    }
    for point in &mut series.points {
        for number in [&mut point.value, &mut point.lower, &mut point.upper] {
            number.take_if(|number| *number == first);
        }
    }
    series.points.retain(|point| !point.is_gap());
    Some(TableNote::CodedGap { label, code: first })
}

fn is_nines(number: f64) -> bool {
    number <= -99.0 && exact(number).chars().all(|c| "-9.".contains(c))
}
