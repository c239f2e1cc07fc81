//! What a series measures, as far as its heading says.

use super::Series;
use crate::description::Description;
use crate::{SeriesId, name};

impl Series {
    fn mentions(&self, starts: &[&str]) -> bool {
        let label = self.label.to_lowercase();
        label.split(|c: char| !c.is_alphabetic()).any(|word| starts.iter().any(|start| word.starts_with(start)))
    }

    /// `None` if the heading does not say.
    pub fn likely_target<'m>(&self, model: &'m Description) -> Option<&'m str> {
        let own = self.label.rsplit(": ").next().unwrap_or("").split(['(', '[']).next().unwrap_or("").trim();
        let named =
            model.series().find(|series| name::same(&series.name, own) || series.description.eq_ignore_ascii_case(own));
        let is_rate_of_new =
            self.mentions(&["inciden"]) || self.label.to_lowercase().split([' ', '_']).any(|word| word == "new");
        Some(match named {
            Some(series) => &series.name,
            None if !model.has_infected() => return None,
            None if self.mentions(&[
                "death", "died", "dead", "mortal", "décès", "hosp", "admi", "icu", "recover", "test", "vacc",
            ]) =>
            {
                return None;
            }
            // New infections are a count, and not a rate among so many people.
            None if is_rate_of_new && (self.unit != 1.0 || self.mentions(&["rate"]) || self.label.contains("000")) => {
                return None;
            }
            None if is_rate_of_new => SeriesId::NEW_INFECTIONS,
            None if self.unit == 0.01 || self.mentions(&["prevalence"]) => SeriesId::SHARE_INFECTED,
            None if self.mentions(&["living", "active", "current", "plhiv"]) => SeriesId::ALL_INFECTED,
            None if self.label.contains("000") => return None,
            None if self.mentions(&["cas", "fälle", "infections", "confirm", "onset", "notif", "cum"]) => {
                SeriesId::NEW_INFECTIONS
            }
            None if self.mentions(&["infect"]) => SeriesId::ALL_INFECTED,
            None => return None,
        })
    }

    /// Whether its heading says so, or may and it never falls.
    pub fn looks_cumulative(&self) -> bool {
        let never_falls = self.points.iter().filter_map(|point| point.value).is_sorted();
        let is_per_period = self.mentions(&["new", "daily", "weekly", "monthly", "inciden"]);
        self.mentions(&["cum", "acum", "kumul"])
            || (never_falls && !is_per_period && self.mentions(&["total", "confirmed"]))
    }
}
