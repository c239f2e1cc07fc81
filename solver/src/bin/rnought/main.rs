//! The `rnought` command: a thin shell around the solver, for scripts and for a link's numbers.

mod compare;
mod control;
mod ensemble;
mod failure;
mod fit;
mod formulas;
mod inference;
mod input;
mod output;
mod papers;
mod propose;
mod report;
mod run;
mod table;
mod target;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};
use rnought_api::error::CommandError;
use rnought_api::protocol::{Export, Target};
use rnought_words::Words;

use failure::{Failure, Outcome};
use input::ModelArguments;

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
    /// Print R₀, the equilibria, the sensitivity indices, F and V as formulas, in JSON
    Formulas {
        #[command(flatten)]
        model: ModelArguments,
    },
    /// Print the classes, outputs and totals over time as CSV
    Run {
        #[command(flatten)]
        model: ModelArguments,
        #[command(flatten)]
        times: Times,
        /// Print each switch and transfer instead
        #[arg(long)]
        events: bool,
    },
    /// Print the value of a parameter that meets a target, as JSON
    Target {
        #[command(flatten)]
        model: ModelArguments,
        #[command(flatten)]
        arguments: target::TargetArguments,
    },
    /// Print the new infections and each total with a plan and without it, as JSON
    Compare {
        #[command(flatten)]
        model: ModelArguments,
        #[command(flatten)]
        arguments: compare::CompareArguments,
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
    /// Print the scenario as a script, as LaTeX or as SBML
    Export {
        #[command(flatten)]
        model: ModelArguments,
        /// The format
        #[arg(long, value_parser = ["sbml", "python", "r", "matlab", "latex"], ignore_case = true)]
        to: String,
        #[command(flatten)]
        times: Times,
    },
    /// Print the model that the page would propose for equations copied from a paper
    Propose {
        /// The equations, as plain text or LaTeX
        file: PathBuf,
        /// The classes that are infected, in place of the guess
        #[arg(long, value_name = "A,B", value_delimiter = ',')]
        infected: Option<Vec<String>>,
    },
    /// Print one series of a table as CSV, as it was read
    Series {
        /// A table, such as a CSV file
        data: PathBuf,
        #[command(flatten)]
        options: table::TableOptions,
    },
    /// Fit parameters and starting values to a table, and print them as JSON
    Fit {
        /// A built-in model's name, an .epi or SBML file, or a link
        model: String,
        /// The table, and any parameters and starting values to set
        #[arg(value_name = "DATA | NAME=VALUE", required = true)]
        rest: Vec<String>,
        /// The species of an SBML file that are infected
        #[arg(long, value_name = "A,B", value_delimiter = ',')]
        infected: Option<Vec<String>>,
        #[command(flatten)]
        options: Box<fit::FitOptions>,
    },
}

#[derive(clap::Args)]
struct Times {
    /// The end of the time span
    #[arg(long, value_name = "T", value_parser = input::number, allow_negative_numbers = true)]
    until: Option<f64>,
    /// How many evenly spaced times to print
    #[arg(long, value_name = "N", default_value_t = 101)]
    points: usize,
}

fn main() -> ExitCode {
    match execute(Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) if failure.is_closed_pipe() => ExitCode::SUCCESS,
        Err(failure) => {
            failure.messages().iter().for_each(|message| eprintln!("error: {message}"));
            ExitCode::FAILURE
        }
    }
}

fn execute(command: Command) -> Outcome {
    match command {
        Command::Report { model } => output::json(&report::report(&model.load()?)?),
        Command::Formulas { model } => output::json(&formulas::formulas(&model.load()?)?),
        Command::Control { model, points, price } => {
            output::json(&control::control(&model.load()?, &price, points as usize)?)
        }
        Command::Propose { file, infected } => propose::propose(&file, infected),
        Command::Target { model, arguments } => target::target(&model.load()?.with_wholes(), arguments),
        Command::Compare { model, arguments } => output::json(&compare::compare(&model.load()?, &arguments)?),
        Command::Papers => output::json(&papers::papers()?),
        Command::Ensemble { model, arguments } => output::json(&ensemble::ensemble(&model.load()?, &arguments)?),
        Command::Series { data, options } => table::series(&data, &options),
        Command::Fit { model, rest, infected, options } => {
            let (values, files): (Vec<String>, Vec<String>) =
                rest.into_iter().partition(|word| word.contains('=') && !PathBuf::from(word).exists());
            let usage = |message: String| -> ! { Cli::command().error(ErrorKind::InvalidValue, message).exit() };
            let [file] = &files[..] else { usage(CommandError::NeedsOneTable.words()) };
            let values = values.iter().map(|text| input::pair(text).unwrap_or_else(|fault| usage(fault))).collect();
            output::json(&fit::fit(
                &ModelArguments { model, values, infected }.load()?.with_wholes(),
                file.as_ref(),
                &options,
            )?)
        }
        Command::Export { model, to, times: Times { until, points } } => {
            let mut loaded = model.load()?;
            loaded.values.until = until.or(loaded.values.until);
            let to = match to.to_lowercase().as_str() {
                "python" => Target::Python,
                "r" => Target::R,
                "matlab" => Target::Matlab,
                "latex" => Target::Latex,
                _ => Target::Sbml,
            };
            output::text(&loaded.ask(Export { to, points })?)
        }
        Command::Run { model, times: Times { until, points }, events } => {
            let mut loaded = model.load()?;
            loaded.values.until = until.or(loaded.values.until);
            run::run(&loaded, points, events)
        }
    }
}
