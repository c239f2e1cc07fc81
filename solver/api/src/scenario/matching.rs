//! What a series measures, as far as its heading says.

use super::{Datum, Loss, Series};
use crate::description::Description;
use crate::number::rounded;
use crate::{SeriesId, name};

impl Series {
    fn mentions(&self, starts: &[&str]) -> bool {
        let label = self.label.to_lowercase();
        label.split(|c: char| !c.is_alphabetic()).any(|word| starts.iter().any(|start| word.starts_with(start)))
    }

    /// `None` if the heading does not say.
    pub fn likely_target<'m>(&self, model: &'m Description) -> Option<&'m str> {
        let own = self.label.rsplit(": ").next().unwrap_or("").split(['(', '[']).next().unwrap_or("").trim();
        // The elements of a family share its description, which therefore means their sum.
        let mut leading = model.leading_series().into_iter().filter_map(|series| model.series_quantity(series));
        let element =
            model.series().find(|series| series.name.ends_with(']') && name::same(&series.name, self.label.trim()));
        let named = element.or_else(|| {
            leading.find(|series| name::same(&series.name, own) || series.description.eq_ignore_ascii_case(own))
        });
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
            None if is_rate_of_new && self.per_people().is_none() && (self.unit != 1.0 || self.mentions(&["rate"])) => {
                return None;
            }
            None if is_rate_of_new => SeriesId::NEW_INFECTIONS,
            None if self.unit == 0.01 || self.mentions(&["prevalence"]) => SeriesId::SHARE_INFECTED,
            None if self.mentions(&["living", "active", "current", "plhiv"]) => SeriesId::ALL_INFECTED,

            None if self.mentions(&["cas", "fälle", "infections", "confirm", "onset", "notif", "cum"]) => {
                SeriesId::NEW_INFECTIONS
            }
            None if self.mentions(&["infect"]) => SeriesId::ALL_INFECTED,
            None => return None,
        })
    }

    /// How many people a heading such as “per 100,000” is for.
    pub fn per_people(&self) -> Option<f64> {
        let label = self.label.to_lowercase().replace([' ', ',', '.', '\u{a0}', '\u{202f}', '_'], "");
        let bases = [
            ("million", 1e6),
            ("1000000", 1e6),
            ("100000", 1e5),
            ("100k", 1e5),
            ("10000", 1e4),
            ("1000", 1e3),
            ("thousand", 1e3),
        ];
        bases
            .into_iter()
            .find(|(base, _)| ["per", "/", "pour", "por"].iter().any(|per| label.contains(&format!("{per}{base}"))))
            .map(|base| base.1)
    }

    /// What 1 in it is in a model of so many `people`, as its heading and its target suggest.
    pub fn likely_unit(&self, people: f64) -> f64 {
        let is_share = self.target == SeriesId::SHARE_INFECTED || self.target == "prevalence";
        match self.per_people() {
            Some(base) => rounded(if is_share { 1.0 } else { people } / base, 12),
            // A model in small numbers may count thousands or millions itself.
            None if people < 1e4 => self.unit,
            None => self.named_unit().unwrap_or(self.unit),
        }
    }

    /// Thousands or millions, if its heading names them.
    pub fn named_unit(&self) -> Option<f64> {
        let has_thousands = self.mentions(&["thousand"])
            || ["000s", "'000", "’000", "(000"].iter().any(|sign| self.label.contains(sign));
        [(has_thousands, 1e3), (self.mentions(&["million"]), 1e6)]
            .into_iter()
            .find(|unit| unit.0 && self.per_people().is_none())
            .map(|unit| unit.1)
    }

    /// Whether its heading says that it holds the numbers tested in a survey.
    pub fn looks_tested(&self) -> bool {
        let is_size = self.mentions(&["tested", "examined", "screened", "sampled", "denominator"])
            || matches!(self.label.to_lowercase().trim(), "n" | "tests" | "sample size" | "sample_size");
        is_size && !self.mentions(&["posit", "negat"])
    }

    pub fn looks_positive(&self) -> bool {
        self.mentions(&["pos", "seropos", "reactive", "infected"])
    }

    /// Its positives as a share of those `tested` at each time. Where nobody was tested, there is no point.
    pub fn out_of(&self, tested: &Self) -> Self {
        let share = |point: &Datum| {
            let all = tested.points.iter().find(|other| other.time == point.time)?.value.filter(|all| *all > 0.0)?;
            Some(Datum { time: point.time, value: Some(point.value? / all), tested: Some(all), ..Datum::default() })
        };
        Self {
            unit: 1.0,
            loss: Some(Loss::Binomial),
            points: self.points.iter().filter_map(share).collect(),
            ..self.clone()
        }
    }

    pub fn has_tested(&self) -> bool {
        self.points.iter().any(|point| point.tested.is_some())
    }

    /// Whole numbers for each period, with no range of their own, are counts. `None` for anything else.
    pub fn likely_loss(&self, model: &Description) -> Option<Loss> {
        let is_count =
            |point: &Datum| point.value.is_none_or(|value| value >= 0.0 && value.fract() == 0.0 && !point.has_bound());
        let is_counted = model.accumulates(&self.target) && self.unit <= 1.0 && self.per_people().is_none();
        let of_counts = (is_counted && self.points.iter().all(is_count)).then_some(Loss::NegativeBinomial);
        self.has_tested().then_some(Loss::Binomial).or(of_counts)
    }

    pub fn looks_daily(&self) -> bool {
        self.mentions(&["average", "mean", "avg"]) && self.mentions(&["daily", "day"])
    }

    /// Whether each value may share its days with its neighbours.
    pub fn looks_rolling(&self) -> bool {
        let label = self.label.to_lowercase().replace('-', " ");
        self.mentions(&["rolling", "moving", "smooth"]) || label.contains("7 day") || label.contains("14 day")
    }

    /// Totals are sometimes corrected a little downwards.
    pub fn hardly_falls(&self) -> bool {
        let values: Vec<f64> = self.points.iter().filter_map(|point| point.value).collect();
        let falls = || values.array_windows().filter(|[before, after]| after < before);
        let has_grown = || values.last() >= values.iter().max_by(|a, b| a.total_cmp(b));
        falls().count() <= values.len() / 8 && falls().all(|[before, after]| *after >= 0.9 * before) && has_grown()
    }

    /// Whether its heading says so, or may and it hardly falls.
    pub fn looks_cumulative(&self) -> bool {
        let label = self.label.to_lowercase();
        let is_per_period = self.mentions(&["new", "daily", "weekly", "monthly", "inciden"]);
        self.mentions(&["cum", "acum", "kumul"])
            || label.contains("to date")
            || label.contains("so far")
            || (self.hardly_falls() && !is_per_period && self.mentions(&["total", "confirmed"]))
    }
}
