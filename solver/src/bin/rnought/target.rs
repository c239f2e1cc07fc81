//! `rnought target`.

use rnought_api::protocol::{Describe, Meet};
use rnought_api::scenario::Aim;
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::input::{self, Loaded};
use crate::output::{self, note, object};

#[derive(clap::Args)]
pub struct TargetArguments {
    /// The parameter to move, within its range
    #[arg(long, value_name = "NAME")]
    free: String,
    /// The class, output or total, and the value that it is to have
    #[arg(long, value_name = "NAME=VALUE", value_parser = input::pair)]
    reach: (String, f64),
    /// The time at which it is to have it
    #[arg(long, value_name = "T", value_parser = input::number, allow_negative_numbers = true)]
    at: f64,
}

pub fn target(loaded: &Loaded, TargetArguments { free, reach: (series, value), at }: TargetArguments) -> Outcome {
    let aim = Aim { series: loaded.name(&series).into(), value, at, parameter: loaded.name(&free).into(), from: None };
    let met = loaded.ask(Meet(aim.clone()))?;
    let sentence = rnought_words::target(&loaded.ask(Describe)?, &aim, &met, false);
    if !met.is_met {
        return Err(Failure::Unmet(sentence));
    }
    note(sentence);
    output::json(&json!({ "parameters": object([(free, met.parameter)]) }))
}
