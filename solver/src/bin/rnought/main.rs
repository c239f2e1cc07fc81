//! The `rnought` command: a thin shell around the solver, for scripts and for a link's numbers.

mod input;
mod output;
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
    /// Print R₀, the growth rate, thresholds, poles and a short trajectory as JSON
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
        Command::Report { model } => {
            let loaded = model.load()?;
            output::json(&report::report(&loaded)?)
        }
        Command::Run { model, until, points } => {
            let mut loaded = model.load()?;
            loaded.values.until = until.or(loaded.values.until);
            let trajectory = loaded.setup()?.simulate(points)?;
            output::csv([("t", trajectory.times())].into_iter().chain(trajectory.columns()).collect())?;
            trajectory.stopped().map_or(Ok(()), |reason| Err(reason.into()))
        }
    }
}
