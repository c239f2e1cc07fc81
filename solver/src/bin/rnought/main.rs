//! The `rnought` command: a thin shell around the solver, for scripts and for a link's numbers.

mod control;
mod ensemble;
mod input;
mod output;
mod papers;
mod report;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use input::ModelArguments;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(name = "rnought", version, about = "Trajectories, R₀ and thresholds of compartmental epidemic models")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print R₀, its sensitivity, thresholds, poles, equilibria and a short trajectory as JSON
    Report {
        #[command(flatten)]
        model: ModelArguments,
    },
    /// Print the classes and outputs over time as CSV
    Run {
        #[command(flatten)]
        model: ModelArguments,
        /// The end of the time span
        #[arg(long, value_name = "T", value_parser = input::number, allow_negative_numbers = true)]
        until: Option<f64>,
        /// How many evenly spaced times to print
        #[arg(long, value_name = "N", default_value_t = 101)]
        points: usize,
    },
    /// Print the effort over time that makes the cost least, as JSON
    Control {
        #[command(flatten)]
        model: ModelArguments,
        /// How many evenly spaced times to print
        #[arg(long, value_name = "N", default_value_t = 101, value_parser = clap::value_parser!(u32).range(2..=100_000))]
        points: u32,
        /// A lever and the price of its squared change, for a model with no controls of its own
        #[arg(long, value_name = "NAME=PRICE", value_parser = input::pair)]
        price: Vec<(String, f64)>,
    },
    /// Print the mean, spread and quantiles of many random runs as JSON
    Ensemble {
        #[command(flatten)]
        model: ModelArguments,
        #[command(flatten)]
        arguments: ensemble::EnsembleArguments,
    },
    /// Print the papers' figures, and their claims beside what is computed, as JSON
    Papers,
}

fn main() -> ExitCode {
    match execute(Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has seen enough, as with `| head`.
        Err(error) if output::is_closed_pipe(error.as_ref()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn execute(command: Command) -> Outcome {
    match command {
        Command::Report { model } => output::json(&report::report(&model.load()?)?),
        Command::Control { model, points, price } => {
            output::json(&control::control(&model.load()?, &price, points as usize)?)
        }
        Command::Papers => output::json(&papers::papers()?),
        Command::Ensemble { model, arguments } => output::json(&ensemble::ensemble(&model.load()?, &arguments)?),
        Command::Run { model, until, points } => {
            let mut loaded = model.load()?;
            loaded.values.until = until.or(loaded.values.until);
            let trajectory = loaded.setup()?.simulate(points)?;
            output::csv([("t", trajectory.times())].into_iter().chain(trajectory.columns()).collect())?;
            trajectory.stopped().map_or(Ok(()), |reason| Err(reason.into()))
        }
    }
}
