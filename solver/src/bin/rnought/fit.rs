//! `rnought fit`.

use std::path::Path;

use rnought_api::description::Description;
use rnought_api::error::CommandError;
use rnought_api::name::same;
use rnought_api::protocol::{Appraise, Describe, Estimate, Evidence, FIT_STARTS, FitFrom, SHARE_REPORTED, Sheet};
use rnought_api::scenario::{Clock, Counting, Loss, Named, Series, TimeUnit};
use rnought_api::{SeriesId, limits};
use rnought_words::{Words, data as data_words, notes};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::inference::{InferenceOptions, more};
use crate::input::{Contents, Items, Loaded, all, names, number, one_of, read, year};
use crate::output::{self, object};
use crate::table::{TableOptions, labels, of_one_place, only};

const CUMULATIVE: &str = "cumulative-infections";

#[derive(clap::Args)]
pub struct FitOptions {
    /// The parameters and starting values to fit
    #[arg(long, value_name = "A,B", value_parser = names, required = true)]
    free: Vec<Items<String>>,
    /// What is squared: the differences, those over each point's spread, those of logarithms, or those over each series' size. Or a likelihood for counts
    #[arg(long, value_parser = one_of::<Loss>(), default_value = "plain")]
    loss: Loss,
    /// Another loss for the series that measures NAME
    #[arg(long, value_name = "NAME=LOSS", value_parser = own_loss)]
    loss_of: Vec<(String, Loss)>,
    /// The column that says how many were tested, for the binomial
    #[arg(long, value_name = "COLUMN")]
    tested: Option<String>,
    /// What a single series measures: a class, an output, all-infected, share-infected, new-infections or cumulative-infections
    #[arg(long = "as", value_name = "NAME")]
    target: Option<String>,
    /// What 1 in the data is in the model: 0.01 for percent, 1000 for thousands
    #[arg(long, value_name = "N", value_parser = number)]
    unit: Option<f64>,
    /// The calendar year or the date (2021-03-01) at which the model starts; by default the data's first
    #[arg(long, value_parser = year)]
    year: Option<f64>,
    /// What the model's time counts, in place of its own unit
    #[arg(long, value_name = "UNIT", value_parser = one_of::<TimeUnit>())]
    model_unit: Option<TimeUnit>,
    /// Whether a count's time starts or ends its period
    #[arg(long, value_parser = ["starts", "ends"])]
    period: Option<String>,
    /// Whether rows that stay further apart are for longer periods, or have rows missing between them
    #[arg(long, value_parser = ["longer", "missing"])]
    gaps: Option<String>,
    /// Whether a count is for its whole period, or is an average for one day of it
    #[arg(long, value_parser = ["period", "day"])]
    per: Option<String>,
    /// Where the model starts among the table's numbered weeks or months
    #[arg(long, value_name = "N", value_parser = number)]
    origin: Option<f64>,
    #[command(flatten)]
    table: TableOptions,
    #[command(flatten)]
    inference: InferenceOptions,
}

fn own_loss(text: &str) -> Result<(String, Loss), String> {
    let pair = text.rsplit_once('=').and_then(|(name, loss)| Some((name.trim().into(), Loss::named(loss.trim())?)));
    pair.ok_or_else(|| CommandError::NotALoss.words())
}

/// Takes the numbers tested out of a table, if a binomial needs them.
fn take_tested(sheet: &mut Sheet, options: &FitOptions) -> Outcome<Option<Series>> {
    if options.loss != Loss::Binomial && options.loss_of.iter().all(|own| own.1 != Loss::Binomial) {
        return Ok(None);
    }
    let is_wanted = |series: &Series| {
        options.tested.as_ref().map_or(series.looks_tested(), |name| series.label.eq_ignore_ascii_case(name))
    };
    let place = sheet.series.iter().position(is_wanted).ok_or_else(|| CommandError::NoTested(labels(&sheet.series)))?;
    Ok(Some(sheet.series.remove(place)))
}

/// Gives each series its loss, and a share reported if that is to be fitted.
fn observed(data: &mut [Series], model: &Description, tested: Option<Series>, options: &FitOptions) -> Outcome {
    for (name, loss) in &options.loss_of {
        let series = data.iter_mut().find(|series| Some(&series.target) == target(model, name).as_ref());
        series.ok_or_else(|| CommandError::UnknownSeries(name.clone()))?.loss = Some(*loss);
    }
    let is_reported = all(&options.free).iter().any(|name| name == SHARE_REPORTED);
    if is_reported && !data.iter().any(|series| model.accumulates(&series.target)) {
        return Err(CommandError::NothingReported.into());
    }
    for series in data {
        series.reported = (is_reported && model.accumulates(&series.target)).then_some(0.5);
        if let Some(tested) = tested.as_ref().filter(|_| series.loss.unwrap_or(options.loss) == Loss::Binomial) {
            *series = series.out_of(tested);
        }
    }
    Ok(())
}

/// The series of the model's that a heading names.
fn target(model: &Description, heading: &str) -> Option<String> {
    let names = || model.series().map(|series| series.name.as_str()).chain(SeriesId::DERIVED.map(|(name, _)| name));
    let bare = heading.split(['(', '[']).next().unwrap_or(heading).trim();
    names()
        .find(|name| same(name, heading.trim()))
        .or_else(|| names().find(|name| same(name, bare)))
        .or_else(|| {
            names().find(|name| {
                name.len() > 2 && name.replace('_', "-").eq_ignore_ascii_case(&bare.replace([' ', '_'], "-"))
            })
        })
        .map(String::from)
}

/// With its counts placed in their periods.
fn counted(series: Series, sheet: &Sheet, unit: Option<TimeUnit>, options: &FitOptions) -> Series {
    let likely = sheet.counting(&series, unit);
    let counting = Counting {
        cumulative: (options.target.as_ref().filter(|_| series.target == SeriesId::NEW_INFECTIONS))
            .map_or(likely.cumulative, |name| name == CUMULATIVE),
        ends: options.period.as_ref().map_or(likely.ends, |period| period == "ends"),
        widens: options.gaps.as_ref().map_or(likely.widens, |gaps| gaps == "longer"),
        daily: options.per.as_ref().map_or(likely.daily, |per| per == "day"),
    };
    output::note(data_words::counting(&series, counting));
    for doubt in data_words::counting_doubts(&series, counting) {
        output::note(format!("{doubt} {}", notes::COUNTING_OPTIONS));
    }
    series.counted(counting)
}

fn matched(model: &Description, sheet: Sheet, bytes: &[u8], options: &FitOptions) -> Outcome<Vec<Series>> {
    if let Some(name) = &options.target {
        let own = if name == CUMULATIVE { SeriesId::NEW_INFECTIONS } else { name };
        return Ok(vec![Series {
            target: target(model, own).ok_or(CommandError::UnknownSeries(name.clone()))?,
            ..only(of_one_place(sheet)?)?
        }]);
    }
    // A table may name its series in a column, or down its side.
    let named_rows: Vec<&String> =
        sheet.places.iter().filter(|place| sheet.needs_place() && target(model, place).is_some()).collect();
    let of_row = |place: &&String| {
        Ok(Series { label: place.to_string(), ..only(options.table.sheet(bytes, Some(place))?.series)? })
    };
    let all = if named_rows.is_empty() {
        of_one_place(sheet)?
    } else {
        named_rows.iter().map(of_row).collect::<Outcome<_>>()?
    };
    let (used, unused): (Vec<Series>, Vec<Series>) = all
        .into_iter()
        .map(|series| Series { target: target(model, &series.label).unwrap_or_default(), ..series })
        .partition(|series| !series.target.is_empty());
    match (&used[..], &unused[..]) {
        ([], [only]) if only.likely_target(model) == Some(SeriesId::NEW_INFECTIONS) => {
            output::note(notes::taken_for_infections(&only.label));
            return Ok(vec![Series { target: SeriesId::NEW_INFECTIONS.into(), ..only.clone() }]);
        }
        ([], [only]) if options.loss == Loss::Binomial && model.has_infected() => {
            output::note(notes::taken_for_positives(&only.label));
            return Ok(vec![Series { target: SeriesId::SHARE_INFECTED.into(), ..only.clone() }]);
        }
        ([], _) => return Err(CommandError::NoColumnMatches(labels(&unused)).into()),
        (_, []) => {}
        _ => output::note(notes::unmatched_columns(&labels(&unused))),
    }
    Ok(used)
}

pub fn fit(loaded: &Loaded, file: &Path, options: &FitOptions) -> Outcome<Value> {
    let model = loaded.ask(Describe)?;
    let bytes = read(file, Contents::Table)?;
    let mut sheet = options.table.sheet(&bytes, options.table.place.as_ref())?;
    let tested = take_tested(&mut sheet, options)?;
    let unit = Clock::new(&model, &[], None, options.model_unit).unit;
    let data = matched(&model, sheet.clone(), &bytes, options)?;
    let mut data: Vec<Series> = data
        .into_iter()
        .map(|series| if model.accumulates(&series.target) { counted(series, &sheet, unit, options) } else { series })
        .collect();
    if options.unit.is_some_and(|unit| unit <= 0.0) || data.iter().any(|series| series.points.len() > limits::POINTS) {
        return Err(CommandError::BadUnitOrLength.into());
    }
    for series in &mut data {
        let likely = series.likely_unit(model.people());
        match options.unit {
            Some(unit) => series.unit = unit,
            None if likely == series.unit => {
                let named = series.named_unit().filter(|named| *named != series.unit);
                named.into_iter().for_each(|unit| output::note(notes::unit_offered(&series.label, unit)));
            }
            None if series.per_people().is_some() => {
                output::note(notes::unit_taken(&series.label, likely));
                series.unit = likely;
            }
            // The model may count thousands too, and a script may rely on that.
            None => output::note(notes::unit_offered(&series.label, likely)),
        }
    }
    observed(&mut data, &model, tested, options)?;
    let clock = Clock::new(&model, &data, options.year, options.model_unit).starting_at(options.origin);
    if data.iter().any(|series| series.calendar && clock.lacks_unit_for(series)) {
        return Err(CommandError::NoTimeUnit.into());
    }
    data_words::assumed_unit(clock, &data).into_iter().chain(data_words::origin(clock, &data)).for_each(output::note);
    let evidence = Evidence { clock, data: data.into(), loss: options.loss, held_back: options.inference.hold };
    let free = all(&options.free);
    let attempts: Vec<_> = (0..FIT_STARTS)
        .map(|start| loaded.ask(FitFrom { evidence: evidence.clone(), free: free.clone(), start }))
        .collect();
    let fit = loaded.ask(Appraise { evidence: evidence.clone(), free: free.clone(), attempts: attempts.clone() })?;
    notes::of_fit(&fit).into_iter().for_each(output::note);
    let on_bound: Vec<&String> =
        fit.estimates.iter().filter(|estimate| estimate.on_bound).map(|estimate| &estimate.name).collect();

    let by_name =
        |read: fn(&Estimate) -> Value| object(fit.estimates.iter().map(|estimate| (&estimate.name, read(estimate))));
    let residuals = fit.misfit.residuals.iter().map(|points| {
        let (times, residuals): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
        json!({ "t": times, "residual": residuals })
    });
    let mut result = json!({
        "parameters": by_name(|estimate| json!(estimate.value)),
        "intervals": by_name(|estimate| json!(estimate.interval)),
        "r0": fit.r0.as_ref().map(|r0| r0.value),
        "r0_interval": fit.r0.as_ref().and_then(|r0| r0.interval),
        "confounded": fit.confounded,
        "on_bound": on_bound,
        "converged": fit.converged,
        "sum_of_squares": fit.misfit.sum_of_squares,
        "residuals": object(evidence.data.iter().map(|series| &series.target).zip(residuals)),
    });
    for (key, value) in more(loaded, evidence, free, attempts, &fit, &options.inference)? {
        result[key] = value;
    }
    Ok(result)
}
