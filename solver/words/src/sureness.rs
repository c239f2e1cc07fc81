//! How sure the difference between a plan and its baseline is, from many draws of the parameters.

use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::name::shown;
use rnought_api::protocol::{Correlation, Outcomes};
use rnought_api::scenario::{Change, Values};
use rnought_api::tally::{quantile, sorted};
use rnought_api::{ParameterId, SeriesId};

use crate::outcomes::{DEATH, INFECTION, money, signed, total};
use crate::phrases::count;
use crate::{Words, amount, capitalised, in_sentence, listed, signed_amount};

/// A weaker rank correlation is not worth naming.
const WEAK: f64 = 0.2;
const MOST_NAMED: usize = 3;

/// What a plan changes, in each draw.
#[derive(Clone, PartialEq)]
pub struct Differences {
    /// The one that matters most is first.
    columns: Vec<Column>,
    /// Of the draws, whether both runs could be finished.
    finished: Vec<bool>,
    population: f64,
}

#[derive(Clone, PartialEq)]
struct Column {
    name: String,
    kind: Kind,
    /// In the draws that were finished.
    values: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// With its noun.
    Averted(&'static str),
    ExtraCost,
    /// It is not known whether more is better.
    Total,
}

impl Differences {
    /// From the plan less the baseline in each draw, but for the `repeated` totals. `None` if none was finished.
    pub fn new(model: &Description, draws: &[Option<Outcomes>], repeated: &[SeriesId]) -> Option<Self> {
        let first = draws.iter().flatten().next()?;
        let column = |name: String, kind: Kind, read: &dyn Fn(&Outcomes) -> Option<f64>| {
            Some(Column { name, kind, values: draws.iter().flatten().map(read).collect::<Option<_>>()? })
        };
        let infections = |more: &Outcomes| model.has_transmission.then_some(-more.infections);
        let mut columns = vec![
            column("deaths averted".into(), Kind::Averted(DEATH), &|more| Some(-more.deaths?)),
            column("infections averted".into(), Kind::Averted(INFECTION), &infections),
            column("extra cost".into(), Kind::ExtraCost, &|more| more.cost),
        ];
        for (place, &(series, _)) in first.totals.iter().enumerate() {
            if !repeated.contains(&series) {
                let name = format!("change in {}", total(model, series));
                columns.push(column(name, Kind::Total, &|more| Some(more.totals[place].1)));
            }
        }
        let (columns, finished) =
            (columns.into_iter().flatten().collect(), draws.iter().map(Option::is_some).collect());
        Some(Self { columns, finished, population: model.people() })
    }

    pub fn names(&self) -> Vec<String> {
        self.columns.iter().map(|column| column.name.clone()).collect()
    }

    /// In every draw, with NaN for those that were not finished.
    pub fn column(&self, name: &str) -> Option<Vec<f64>> {
        let mut values = self.columns.iter().find(|column| column.name == name)?.values.iter().copied();
        Some(
            self.finished
                .iter()
                .map(|&is_finished| is_finished.then(|| values.next()).flatten().unwrap_or(f64::NAN))
                .collect(),
        )
    }

    /// The range of what matters most.
    pub fn headline(&self, plan: &str) -> String {
        let Some(column) = self.columns.first() else { return PageError::NothingToCompare.words() };
        let [low, _, high] = points(column.values.iter().copied());
        let people = |count: f64| amount(count.abs(), self.population);
        let effect = match column.kind {
            Kind::Averted(noun) if low == 0.0 && high == 0.0 => format!("{plan} makes no difference to {noun}s"),
            Kind::Averted(noun) if low >= 0.0 => format!("{plan} averts {} to {} {noun}s", people(low), people(high)),
            Kind::Averted(noun) if high <= 0.0 => {
                format!("{plan} leads to {} to {} more {noun}s", people(high), people(low))
            }
            Kind::Averted(noun) => {
                format!("{plan} gives between {} fewer and {} more {noun}s", people(high), people(low))
            }
            Kind::ExtraCost | Kind::Total => format!("the {} is from {} to {}", column.name, signed(low), signed(high)),
        };
        format!("In 95% of {} draws, {effect}.", count(column.values.len()))
    }

    /// How often the plan is better, in each way.
    pub fn chances(&self) -> String {
        let clause = |column: &Column| match column.kind {
            Kind::Averted(noun) => Some(format!("averts {noun}s in {}", column.share(|averted| averted > 0.0))),
            Kind::ExtraCost => Some(format!("saves money in {}", column.share(|extra| extra < 0.0))),
            Kind::Total => None,
        };
        let clauses = listed(self.columns.iter().filter_map(clause));
        let chances = (!clauses.is_empty()).then(|| format!("Is it better? It {clauses}."));
        let unfinished = self.finished.iter().filter(|is_finished| !**is_finished).count();
        let lost = (unfinished > 0).then(|| lost(unfinished, self.finished.len()));
        chances.into_iter().chain(lost).collect::<Vec<_>>().join(" ")
    }

    /// For each difference: its name, its median, and the range of the middle 95%.
    pub fn rows(&self) -> Vec<[String; 3]> {
        let row = |column: &Column| {
            let [low, median, high] = self.points(column);
            [capitalised(&column.name), median, format!("{low} to {high}")]
        };
        self.columns.iter().map(row).chain(self.columns.iter().filter_map(|column| self.ratio(column))).collect()
    }

    fn points(&self, column: &Column) -> [String; 3] {
        points(column.values.iter().copied()).map(|value| match column.kind {
            Kind::Averted(_) => signed_amount(value, self.population),
            Kind::ExtraCost if value < 0.0 => format!("{} saved", money(-value)),
            Kind::ExtraCost => money(value),
            Kind::Total => signed(value),
        })
    }

    /// Ratios can be put in order only if the plan averts some in every draw.
    fn ratio(&self, averted: &Column) -> Option<[String; 3]> {
        let Kind::Averted(noun) = averted.kind else { return None };
        let cost = self.columns.iter().find(|column| column.kind == Kind::ExtraCost)?;
        if averted.values.iter().any(|gain| *gain <= 0.0) {
            return None;
        }
        let ratios = cost.values.iter().zip(&averted.values).map(|(cost, gain)| cost / gain);
        let [low, median, high] =
            points(ratios).map(|ratio| if ratio < 0.0 { "saves money".into() } else { money(ratio) });
        let range = if low == high { low } else { format!("{low} to {high}") };
        Some([format!("Cost for each {noun} averted"), median, range])
    }
}

impl Column {
    /// `96% of draws`. A rounded share must not read as all or as none.
    fn share(&self, is_better: fn(f64) -> bool) -> String {
        let better = self.values.iter().filter(|value| is_better(**value)).count();
        match 100.0 * better as f64 / self.values.len() as f64 {
            0.0 => "no draw".into(),
            100.0 => "every draw".into(),
            ..1.0 => "under 1% of draws".into(),
            share if share > 99.0 => "over 99% of draws".into(),
            share => format!("{share:.0}% of draws"),
        }
    }
}

/// The 2.5%, 50% and 97.5% points.
fn points(values: impl Iterator<Item = f64>) -> [f64; 3] {
    let values = sorted(values);
    [0.025, 0.5, 0.975].map(|share| quantile(&values, share))
}

pub fn lost(lost: usize, of: usize) -> String {
    format!(
        "In {} of {} draws a run could not be finished. Those are left out, which may bias the rest.",
        count(lost),
        count(of)
    )
}

/// Says that what is drawn of a parameter is its value before the interventions of these runs change it.
pub fn drawn_before(model: &Description, drawn: impl Iterator<Item = ParameterId>, runs: &[&Values]) -> Option<String> {
    let is_changed = |parameter: &ParameterId| {
        let mut values = runs.iter().flat_map(|values| &values.changes).filter_map(Change::value);
        values.any(|value| model.parameter(&value.parameter) == Some(*parameter))
    };
    let names: Vec<_> = drawn.filter(is_changed).map(|own| shown(&model.parameters[own].quantity.name)).collect();
    match &names[..] {
        [] => None,
        [name] => Some(format!("Here {name} is its value before an intervention changes it.")),
        _ => Some(format!("Here {} are their values before an intervention changes them.", listed(names))),
    }
}

/// The parameters that go most closely with an outcome, such as `deaths averted`.
pub fn drivers(model: &Description, outcome: &str, found: &[(ParameterId, Correlation)]) -> String {
    let is_clear = |own: &Correlation| own.value.abs() >= WEAK && own.low * own.high > 0.0;
    let mut clear: Vec<_> = found.iter().filter(|(_, own)| is_clear(own)).collect();
    clear.sort_by(|a, b| b.1.value.abs().total_cmp(&a.1.value.abs()));
    let named = |(parameter, own): &&(ParameterId, Correlation)| {
        format!(
            "{} {}",
            if own.value > 0.0 { "higher" } else { "lower" },
            in_sentence(&model.parameters[*parameter].quantity)
        )
    };
    let opening = match listed(clear.iter().take(MOST_NAMED).map(named)) {
        names if names.is_empty() => format!("No parameter was found to go clearly with {outcome}."),
        names => format!("High values of {outcome} go most closely with {names}."),
    };
    format!("{opening} Lines are 95% intervals.")
}
