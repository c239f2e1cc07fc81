//! `rnought run`.

use rnought_api::error::Place;
use rnought_api::number::exact;
use rnought_api::protocol::{Columns, Describe, Explore, LongRun, Occurrence, Regime, Simulate};
use rnought_words::{Story, Words};

use crate::failure::{Failure, Outcome};
use crate::input::Loaded;
use crate::output;

pub fn run(loaded: &Loaded, points: usize, lists_events: bool) -> Outcome {
    let Columns { times, columns, events, stopped } = loaded.ask(Simulate(points))?;
    if lists_events {
        output::rows([["t", "line", "what"].map(String::from)].into_iter().chain(events.iter().map(row)))?;
    } else {
        let columns = columns.iter().map(|(name, values)| (loaded.id(name), &values[..]));
        output::csv([("t", &times[..])].into_iter().chain(columns).collect())?;
    }
    let (description, exploration) = (loaded.ask(Describe)?, loaded.ask(Explore::default())?);
    // Only then does the long run call for a note.
    let steady = (exploration.verdict.regime == Regime::DiesOut).then(|| loaded.ask(LongRun).ok()).flatten();
    Story::of(&description, &exploration, steady.as_ref()).notes.into_iter().for_each(output::note);
    stopped.map_or(Ok(()), |stop| Err(Failure::answer(stop)))
}

/// What a link adds is on no line.
fn row(Occurrence { time, place, what }: &Occurrence) -> [String; 3] {
    [exact(*time), if let Place::Line(line) = place { line.to_string() } else { String::new() }, what.words()]
}
