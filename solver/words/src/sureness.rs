//! How sure the difference between a plan and its baseline is, from many draws of the parameters.

use rnought_api::ParameterId;
use rnought_api::description::Description;
use rnought_api::protocol::{Correlation, Outcomes};
use rnought_api::tally::{quantile, sorted};

use crate::outcomes::{DEATH, INFECTION, extra_cost, money, signed, total};
use crate::phrases::count;
use crate::{capitalised, in_sentence, listed, signed_amount};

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
    /// From the plan less the baseline in each draw. `None` if none was finished.
    pub fn new(model: &Description, draws: &[Option<Outcomes>]) -> Option<Self> {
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
            let repeats = |other: fn(&Outcomes) -> Option<f64>| {
                draws.iter().flatten().all(|more| other(more).is_some_and(|other| is_near(more.totals[place].1, other)))
            };
            if !repeats(|more| more.deaths) && !repeats(|more| more.cost) {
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

    pub fn sentence(&self, plan: &str) -> String {
        let clause = |column: &Column| {
            let better = column.better()?;
            Some(match column.kind {
                Kind::Averted(noun) => format!("averts {noun}s in {better}"),
                _ => format!("saves money in {better}"),
            })
        };
        let clauses = listed(self.columns.iter().filter_map(clause));
        let (all, finished) = (self.finished.len(), self.finished.iter().filter(|is_finished| **is_finished).count());
        let opening = match clauses.is_empty() {
            true => format!("There were {} draws.", count(finished)),
            false => format!("Over {} draws, {plan} {clauses}.", count(finished)),
        };
        if finished < all { format!("{opening} {}", lost(all - finished, all)) } else { opening }
    }

    /// For each difference: its name, its median, the range of the middle 95%, and how often the plan is better.
    pub fn rows(&self) -> Vec<[String; 4]> {
        let row = |column: &Column| {
            let [low, median, high] = points(column.values.iter().copied()).map(|value| match column.kind {
                Kind::Averted(_) => signed_amount(value, self.population),
                Kind::ExtraCost => extra_cost(value),
                Kind::Total => signed(value),
            });
            [capitalised(&column.name), median, format!("{low} to {high}"), column.better().unwrap_or("–".into())]
        };
        self.columns.iter().map(row).chain(self.columns.iter().filter_map(|column| self.ratio(column))).collect()
    }

    /// Ratios can be put in order only if the plan averts some in every draw.
    fn ratio(&self, averted: &Column) -> Option<[String; 4]> {
        let Kind::Averted(noun) = averted.kind else { return None };
        let cost = self.columns.iter().find(|column| column.kind == Kind::ExtraCost)?;
        if averted.values.iter().any(|gain| *gain <= 0.0) {
            return None;
        }
        let ratios = cost.values.iter().zip(&averted.values).map(|(cost, gain)| cost / gain);
        let [low, median, high] =
            points(ratios).map(|ratio| if ratio < 0.0 { "saves money".into() } else { money(ratio) });
        let range = if low == high { low } else { format!("{low} to {high}") };
        Some([format!("Cost for each {noun} averted"), median, range, "–".into()])
    }
}

impl Column {
    /// `96%`. A rounded share must not read as all or as none.
    fn better(&self) -> Option<String> {
        let better = match self.kind {
            Kind::Averted(_) => self.values.iter().filter(|value| **value > 0.0).count(),
            Kind::ExtraCost => self.values.iter().filter(|value| **value < 0.0).count(),
            Kind::Total => return None,
        };
        Some(match 100.0 * better as f64 / self.values.len() as f64 {
            0.0 => "none".into(),
            100.0 => "all".into(),
            ..1.0 => "under 1%".into(),
            share if share > 99.0 => "over 99%".into(),
            share => format!("{share:.0}%"),
        })
    }
}

/// Two differences that were added up apart agree less well than the runs themselves do.
fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-4 * a.abs()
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
        names => format!("What raises {outcome} most steadily is {names}."),
    };
    format!("{opening} Lines are 95% intervals.")
}
