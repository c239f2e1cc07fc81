//! What values that bring R₀ below 1 would do to the run.

use rnought_api::description::Description;
use rnought_api::protocol::Prospect;

use crate::number::percent;
use crate::{amount, listed, moment};

/// For levers, each with the prospect of its own offer: those that would leave infection in place.
pub fn offers_warning(offers: &[(String, Prospect)]) -> Option<String> {
    let sentence = |is_reached: bool| {
        let alike = offers
            .iter()
            .filter_map(|(name, prospect)| Some((name, prospect.stays.filter(|stays| stays.1 == is_reached)?.0)));
        let (names, levels): (Vec<&String>, Vec<f64>) = alike.unzip();
        let [least, most] = [levels.iter().copied().reduce(f64::min)?, levels.iter().copied().reduce(f64::max)?]
            .map(|level| percent(level, 2));
        let (names, level) =
            (listed(names.into_iter().cloned()), if least == most { most } else { format!("{least} to {most}") });
        Some(match is_reached {
            true => format!(
                "For {names}, R₀ just below 1 would not end this epidemic: in the long run {level} stay infected."
            ),
            false => format!(
                "For {names}, R₀ just below 1 may not be enough: a large outbreak can persist, with {level} infected."
            ),
        })
    };
    Some([true, false].into_iter().filter_map(sentence).collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
}

/// Where the run would end with the values on offer.
pub fn outcome(model: &Description, prospect: &Prospect) -> String {
    prospect.course.as_ref().map_or("With these values the run is not complete.".into(), |course| {
        let (count, time) = (amount(course.end.infected, course.start.population), moment(model, course.end.time));
        format!("With these values the number infected would be {count} at {time}.")
    })
}

/// Under a table of so many `offers`. `is_below_1` is of R₀ now.
pub fn lever_advice(is_below_1: bool, offers: usize, without_offer: Vec<String>) -> String {
    let others = listed(without_offer);
    let just_enough = "Each value brings R₀ just below 1, where a few cases only just die out.";
    match (is_below_1, offers, others.is_empty()) {
        (_, 0, true) => "No parameter is marked as a lever.".into(),
        (true, _, true) => "R₀ stays below 1 up to these values.".into(),
        (true, _, false) => format!("No value of {others} was found that takes R₀ above 1 on its own."),
        (false, 0, false) => format!("No value of {others} was found that brings R₀ below 1 on its own."),
        (false, _, true) => format!("{just_enough} Pick one to apply it."),
        (false, _, false) => format!("{just_enough} Not enough alone: {others}."),
    }
}
