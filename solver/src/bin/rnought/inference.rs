//! What `rnought fit` adds on request: the likelihood, profiles, the posterior and its forecast.

use rnought_api::error::CommandError;
use rnought_api::protocol::*;
use rnought_api::{Error, limits};
use rnought_words::{Words, inference as words};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::input::{Loaded, number};
use crate::output::{note, object};

#[derive(clap::Args)]
pub struct InferenceOptions {
    /// Give each value's 95% interval from its profile likelihood
    #[arg(long)]
    profile: bool,
    /// Take at least so many draws from the posterior
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=limits::DRAWS.1 as i64))]
    sample: Option<u32>,
    /// The same seed gives the same draws
    #[arg(long, value_name = "S", default_value_t = 1, requires = "sample")]
    seed: u64,
    /// What is believed of a value beforehand, with its 95% interval, in place of its range
    #[arg(long, value_name = "NAME=VALUE:LOW:HIGH", value_parser = prior, requires = "sample")]
    prior: Vec<(String, Prior)>,
    /// Leave the last so many times out of the fit, to test its forecast
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub hold: usize,
}

fn prior(text: &str) -> Result<(String, Prior), String> {
    let (name, numbers) = text.rsplit_once('=').ok_or_else(|| CommandError::NotAPrior.words())?;
    match numbers.split(':').map(number).collect::<Result<Vec<f64>, _>>()?[..] {
        [value, low, high] => Ok((name.trim().into(), Prior { value, low, high })),
        _ => Err(CommandError::NotAPrior.words()),
    }
}

/// Further keys for the result of a fit.
pub fn more(
    loaded: &Loaded,
    evidence: Evidence,
    free: Vec<String>,
    attempts: Vec<Result<Attempt, Error>>,
    fit: &Fit,
    options: &InferenceOptions,
) -> Outcome<Vec<(&'static str, Value)>> {
    let mut keys = Vec::new();
    if evidence.least_squares().is_none() {
        keys.extend([("log_likelihood", json!(fit.likelihood.log)), ("aic", json!(fit.likelihood.aic))]);
        let all = evidence.data.iter().zip(&fit.likelihood.dispersions);
        match all.filter_map(|(series, k)| Some((&series.target, (*k)?))).collect::<Vec<_>>()[..] {
            [] => {}
            [(_, k)] => keys.push(("dispersion", json!(k))),
            ref several => keys.push(("dispersion", object(several.iter().copied()))),
        }
    }
    if options.profile {
        let trace =
            |which| loaded.ask(Probe { evidence: evidence.clone(), free: free.clone(), fits: fit.all(), which });
        let profiles: Vec<Profile> = (0..fit.estimates.len()).map(trace).collect::<Result<_, _>>()?;
        profiles
            .iter()
            .filter(|own| own.is_open.contains(&true) || own.finds_better)
            .map(words::profile_summary)
            .for_each(note);
        keys.push(("profiles", object(profiles.iter().map(|own| (&own.name, json!(own.interval))))));
    }
    if let Some(draws) = options.sample {
        let inquiry =
            Inquiry { evidence, free, priors: options.prior.clone(), seed: options.seed, draws: draws as usize };
        let attempts: Vec<Attempt> = attempts.into_iter().flatten().collect();
        let walk = |group| {
            let chains = Chains { group, ..Chains::default() };
            loaded.ask(Walk { inquiry: inquiry.clone(), attempts: attempts.clone(), chains, rounds: limits::DRAWS.1 })
        };
        let groups = (0..GROUPS).map(walk).collect::<Result<_, _>>()?;
        keys.extend(of_posterior(&loaded.ask(Summarise { inquiry: inquiry.clone(), groups })?, &inquiry.evidence));
    }
    Ok(keys)
}

fn of_posterior(posterior: &Posterior, evidence: &Evidence) -> Vec<(&'static str, Value)> {
    note(words::mixing(posterior));
    words::warnings(posterior).into_iter().for_each(note);
    let by_name =
        |read: fn(&Margin) -> Value| object(posterior.margins.iter().map(|margin| (&margin.name, read(margin))));
    let forecast = |own: &Forecast| json!({ "t": own.times, "model": own.model, "observed": own.observed });
    if evidence.held_back > 0 && posterior.has_mixed {
        note(words::held_back(&posterior.forecasts));
    }
    vec![
        ("posterior", by_name(|margin| json!(margin.points))),
        ("rhat", by_name(|margin| json!(margin.rhat))),
        ("ess", by_name(|margin| json!(margin.effective))),
        ("r0_posterior", json!(posterior.r0_summary().map(|summary| summary.0))),
        ("r0_below_1", json!(posterior.r0_summary().map(|summary| summary.1))),
        (
            "forecast",
            object(evidence.data.iter().map(|series| &series.target).zip(posterior.forecasts.iter().map(forecast))),
        ),
    ]
}
