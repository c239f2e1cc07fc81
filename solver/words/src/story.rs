//! What the run on the screen does, and then what R₀ means for it.

use std::cell::Cell;

use rnought_api::ClassId;
use rnought_api::description::{Description, Headcount};
use rnought_api::error::AnalysisError;
use rnought_api::name::shown;
use rnought_api::protocol::{
    Basis, Course, Cycle, Exploration, Fate, Level, Paths, Regime, Remark, Shape, Stability, SteadyStates, Verdict,
};

use crate::error::Words;
use crate::number::{percent, significant};
use crate::phrases::{count, easy_duration};
use crate::seasons::whole_cycle;
use crate::{amount, listed, moment};

/// R at the start must differ from R₀ by this share for the start to count as far from the disease-free state.
const FAR: f64 = 0.05;
/// Doubling or halving over more than so many time spans is too slow to put a number on.
const SLOW: f64 = 20.0;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Story {
    pub headline: &'static str,
    /// What the run does.
    pub run: String,
    /// What R₀ says, and where the run is bound.
    pub meaning: String,
    /// Where R₀ does not describe this run, or the run has no meaning.
    pub notes: Vec<String>,
}

impl Story {
    /// Without `steady`, nothing is said of the long run.
    pub fn of(model: &Description, exploration: &Exploration, steady: Option<&SteadyStates>) -> Self {
        let Exploration { verdict, paths, .. } = exploration;
        let paths = match paths {
            Ok(paths) => paths,
            Err(reason) => return Self { headline: "There is no run.", run: reason.words(), ..Self::default() },
        };
        let teller = Teller { model, verdict, paths };
        let (headline, run) = teller.run();
        let is_sound = paths.stopped.is_none() && !teller.runs_out();
        let steady = steady.filter(|_| is_sound && !paths.intervened && verdict.basis == Basis::Steady);
        let meaning = [Some(teller.meaning()), teller.contrast(), steady.and_then(|steady| teller.long_run(steady))];
        let remarks = paths.remarks.iter().map(|remark| Some(remark_in_words(model, remark)));
        let notes = [
            steady.and_then(|steady| teller.persistence(steady)),
            teller.spells(),
            teller.immunity(),
            teller.reproduction(),
            teller.omission(),
        ];
        Self {
            headline,
            run,
            meaning: meaning.into_iter().flatten().collect::<Vec<_>>().join(" "),
            notes: remarks.chain(notes).flatten().collect(),
        }
    }
}

struct Teller<'a> {
    model: &'a Description,
    verdict: &'a Verdict,
    paths: &'a Paths,
}

impl Teller<'_> {
    fn runs_out(&self) -> bool {
        self.paths.remarks.iter().any(|remark| matches!(remark, Remark::RunsOut { .. }))
    }

    fn run(&self) -> (&'static str, String) {
        let runs_backwards = self.paths.remarks.iter().any(|remark| matches!(remark, Remark::RunsBackwards { .. }));
        match (&self.paths.stopped, &self.paths.course) {
            (Some(reason), _) => ("The run is not complete.", reason.words()),
            _ if self.runs_out() => ("A class goes below zero.", String::new()),
            _ if runs_backwards && !self.verdict.regime.is_verdict() => ("No verdict.", String::new()),
            (_, None) => ("No verdict.", String::new()),
            (_, Some(course)) => self.course(course),
        }
    }

    fn course(&self, course: &Course) -> (&'static str, String) {
        let Course { start, peak, trough, end, .. } = course;
        let (first, when) = (amount(start.infected, start.population), |level: &Level| moment(self.model, level.time));
        let whole = Cell::new(if self.model.headcount == Headcount::Groups {
            " of all groups together"
        } else {
            " of the population"
        });
        let at = |level: &Level| {
            let count = amount(level.infected, start.population);
            // A share of less than one person says nothing.
            let has_share = (1e-6..=1.0 + 1e-9).contains(&level.share) && !count.starts_with("less");
            let share = has_share.then(|| format!(" ({}{})", percent(level.share, 2), whole.take()));
            format!("{count}{} at {}", share.unwrap_or_default(), when(level))
        };
        let is_gone = end.infected < 1e-3 * peak.infected && self.verdict.regime == Regime::DiesOut;
        let ends_highest = when(peak) == when(end) && end.infected > 0.98 * peak.infected;
        // A lesson shows only the headline beside R₀, so that has to say why the two disagree.
        let is_turned = self.paths.intervened && self.contrast().is_some();
        let (headline, path) = match course.shape {
            Shape::Absent => return ("Nobody is infected.", "The run starts with no cases, and none arrive.".into()),
            Shape::Flat => ("Infection stays level.", format!("starts at {first}, and is {}", at(end))),
            Shape::Rises { levels_off } => (
                match (is_turned, levels_off) {
                    (true, _) => "Infection grows with the intervention, which R₀ leaves out.",
                    (false, true) => "Infection grows, then levels off.",
                    (false, false) => "Infection grows.",
                },
                format!("rises from {first} to {}", at(end)),
            ),
            Shape::Falls => (
                match (is_turned, is_gone) {
                    (true, _) => "Infection falls with the intervention, which R₀ leaves out.",
                    (false, true) => "Infection dies out.",
                    (false, false) => "Infection falls.",
                },
                format!("falls from {first} to {}", at(end)),
            ),
            Shape::Peaks => (
                "Infection rises, then falls.",
                format!("rises from {first} to a peak of {}, and is {}", at(peak), at(end)),
            ),
            Shape::Dips => (
                "Infection falls, then rises.",
                format!("falls from {first} to {}, then rises to {}", at(trough), at(end)),
            ),
            Shape::Waves if ends_highest || peak == start => (
                "Infection goes up and down.",
                format!(
                    "is highest at the {}. It goes from {first} to {}",
                    if ends_highest { "end" } else { "start" },
                    at(end)
                ),
            ),
            Shape::Waves => {
                ("Infection goes up and down.", format!("starts at {first}, peaks at {}, and is {}", at(peak), at(end)))
            }
        };
        (headline, format!("The number infected {path}.{}", self.final_size(course).unwrap_or_default()))
    }

    /// For an outbreak that is over, in a population that has kept its size.
    fn final_size(&self, Course { start, peak, end, infections, shape, .. }: &Course) -> Option<String> {
        let share = infections / start.population;
        let is_over = *shape == Shape::Peaks && end.infected < 0.05 * peak.infected;
        let is_closed =
            (end.population / start.population - 1.0).abs() < 1e-6 && self.model.headcount != Headcount::Unknown;
        (is_over && is_closed && (1e-3..=1.0).contains(&share)).then(|| {
            let count = amount(*infections, start.population);
            format!(" New infections add up to {count}, or {} of the population.", percent(share, 2))
        })
    }

    /// Whether R at the start is not R₀, for a reason other than an intervention.
    fn starts_far(&self) -> bool {
        match (&self.verdict.r0, self.verdict.r_at_start) {
            (Ok(r0), Some(r)) => (r - r0).abs() > FAR * r0.max(0.2),
            _ => false,
        }
    }

    fn meaning(&self) -> String {
        let Verdict { regime, r0, doubling_time, basis, .. } = self.verdict;
        let span = self.paths.times.last().map_or(0.0, |end| end - self.model.span.0);
        // Beside a run that starts elsewhere, this pace would be taken for the run's own.
        let pace = |verb: &str| match *doubling_time {
            _ if self.starts_far() || self.paths.stopped.is_some() => String::new(),
            0.0 => String::new(),
            time if time > SLOW * span => ", very slowly".into(),
            time if basis.is_cycle() => format!(", {verb} every {} on average", easy_duration(self.model, time)),
            time => format!(", {verb} every {}", easy_duration(self.model, time)),
        };
        let over = match basis {
            Basis::Cycle(cycle) => format!(" over {}", whole_cycle(self.model, *cycle)),
            _ => String::new(),
        };
        // Campaigns take time to change a population, so the run may start in quite another way.
        let so = match basis {
            Basis::Cycle(Cycle { has_campaigns: true, .. }) => ". That is for the long run: after many campaigns,",
            _ => ", so",
        };
        let side = match regime {
            Regime::TakesHold => "above",
            Regime::DiesOut => "below",
            _ => "at",
        };
        match (regime, r0.as_ref().map_err(Words::words)) {
            (_, Ok(_)) if !self.model.has_transmission => {
                "No flow is marked as a new infection, so R₀ is 0. Write “=>” for the flows that infect.".into()
            }
            (Regime::TakesHold | Regime::DiesOut | Regime::Balanced, Ok(_)) if *basis == Basis::Start => {
                format!(
                    "R₀ is {side} 1 at the start. Rates change with time, so this does not tell whether infection lasts."
                )
            }
            (Regime::DiesOut, Ok(_)) if self.starts_far() && self.verdict.r_at_start > Some(1.0) => {
                "R₀ is below 1, but only for a population that has settled without infection. This one has not.".into()
            }
            (Regime::TakesHold | Regime::PastPole, Err(_)) if !self.model.has_transmission => {
                "No flow is marked as a new infection, so there is no R₀. Write “=>” for the flows that infect.".into()
            }
            (Regime::TakesHold, Ok(_)) => {
                format!("R₀ is above 1{over}{so} a few cases would spread{}.", pace("doubling"))
            }
            (Regime::DiesOut, Ok(_)) => {
                format!("R₀ is below 1{over}{so} a few cases would die out{}.", pace("halving"))
            }
            (Regime::Balanced, Ok(_)) => {
                format!("R₀ is on the threshold{over}{so} a few cases would neither grow nor fade.")
            }
            (Regime::TakesHold | Regime::PastPole, Err(reason)) => {
                format!("{reason} A few cases would spread{}.", pace("doubling"))
            }
            (Regime::DiesOut, Err(reason)) => format!("{reason} A few cases would die out{}.", pace("halving")),
            (_, Err(reason)) => reason,
            (Regime::PastPole | Regime::NoVerdict, Ok(_)) => "The growth rate of a few cases was not found.".into(),
        }
    }

    /// Why the whole run goes the other way from R₀, where R tells why.
    fn contrast(&self) -> Option<String> {
        let Paths { course, landmarks, intervened, .. } = self.paths;
        let (first, last) = (landmarks.first()?.1, landmarks.last()?.1);
        let (way, than, was_so) = match (self.verdict.regime, course.as_ref()?.shape) {
            _ if self.verdict.basis != Basis::Steady || self.runs_out() => return None,
            (Regime::TakesHold, Shape::Falls) if last < 1.0 => ("falls", "less", first < 1.0),
            (Regime::DiesOut, Shape::Rises { .. }) if last > 1.0 => ("grows", "more", first > 1.0),
            _ => return None,
        };
        let cause = match (intervened, was_so) {
            (true, _) => "with the intervention",
            (false, true) => "in this population",
            (false, false) => return None,
        };
        Some(format!("Yet infection {way} here: {cause}, each case causes {than} than one new infection."))
    }

    /// Where the run from the given start is bound, if infection is expected to stay.
    fn long_run(&self, steady: &SteadyStates) -> Option<String> {
        let (regime, end) = (self.verdict.regime, self.paths.course.as_ref()?.end);
        let circles = !steady.endemic.is_empty() && steady.endemic.iter().all(|e| e.stability == Stability::Unstable);
        let sinks = self.sinks(steady);
        Some(match (steady.fate, steady.settled_prevalence()) {
            _ if regime == Regime::DiesOut || end.infected == 0.0 => return None,
            (_, Some(level)) if (end.share / level - 1.0).abs() < 0.02 => {
                format!("In the long run it settles with {} infected{sinks}.", percent(level, 2))
            }
            (_, Some(level)) => {
                format!("After this run ends, it would settle with {} infected{sinks}.", percent(level, 2))
            }
            _ if matches!(regime, Regime::Balanced | Regime::NoVerdict) => return None,
            (Fate::Unbounded, _) => "In a much longer run the population keeps growing.".into(),
            (Fate::Dwindles, _) => "In a much longer run the population keeps shrinking.".into(),
            _ if circles => "No stable level was found for it to settle at.".into(),
            _ => return None,
        })
    }

    /// The run's shares count those who pile up in a class that nobody leaves, and an equilibrium's cannot.
    fn sinks(&self, steady: &SteadyStates) -> String {
        let is_left_out = |class: &&ClassId| {
            self.model.classes[**class].holds_people && steady.endemic.iter().any(|own| own.state[**class] == 0.0)
        };
        let names =
            steady.counters.iter().filter(is_left_out).map(|&class| shown(&self.model.classes[class].quantity.name));
        Some(listed(names))
            .filter(|names| !names.is_empty())
            .map(|names| format!(", not counting {names}"))
            .unwrap_or_default()
    }

    fn persistence(&self, steady: &SteadyStates) -> Option<String> {
        let lasting = steady.lasting_prevalence().filter(|_| self.verdict.regime == Regime::DiesOut)?;
        Some(match steady.settled_prevalence() {
            Some(level) => {
                format!(
                    "Yet from this start infection stays: in the long run {} are infected{}.",
                    percent(level, 2),
                    self.sinks(steady)
                )
            }
            None => format!(
                "Yet a large outbreak can persist, with {} infected{}.",
                percent(lasting, 2),
                self.sinks(steady)
            ),
        })
    }

    /// How much of the run is spent under measures that switch on and off by themselves.
    fn spells(&self) -> Option<String> {
        let (mut all, mut reached) = (0.0, f64::NEG_INFINITY);
        for &(from, to) in &self.paths.marks.spells {
            all += (to - from.max(reached)).max(0.0);
            reached = to.max(reached);
        }
        let times = match self.paths.marks.spells.len() {
            0 => return None,
            1 => "once".into(),
            2 => "twice".into(),
            times => format!("{} times", count(times)),
        };
        let share = all / (self.paths.times.last()? - self.model.span.0);
        Some(format!("Measures switch on {times}, and are on for {} of the time.", percent(share, 2)))
    }

    fn immunity(&self) -> Option<String> {
        let immune = self.verdict.immune.as_ref()?;
        let classes = listed(immune.classes.iter().map(|&class| shown(&self.model.classes[class].quantity.name)));
        Some(format!(
            "R₀ is for this partly immune population, in which {} start in {classes}. If they were susceptible, it would be {}.",
            percent(immune.share, 2),
            significant(immune.r0_without, 3)
        ))
    }

    /// Why R₀ is not this run's own number, and what that is.
    fn reproduction(&self) -> Option<String> {
        let (verdict, paths) = (self.verdict, self.paths);
        let cycle = if let Basis::Cycle(cycle) = verdict.basis { Some(cycle) } else { None };
        let causes = [
            (self.starts_far(), "This run starts far from the disease-free state that R₀ is for."),
            (verdict.basis == Basis::Start, "R₀ is for the rates at the start."),
            (paths.intervened && cycle.is_none(), "R₀ is for the values before any intervention."),
            (
                cycle.is_some_and(|cycle| !cycle.has_campaigns),
                "In one season, a case may infect far more or fewer than R₀.",
            ),
            (
                cycle.is_some_and(|cycle| cycle.has_campaigns),
                "R₀ is for a population that has had these campaigns for a long time, with no infection.",
            ),
            (
                paths.intervened && matches!(cycle, Some(Cycle { leaves_out: true, .. })),
                "R₀ counts what repeats, and is before any other intervention.",
            ),
        ];
        let mut sentences: Vec<String> = causes.iter().filter(|cause| cause.0).map(|cause| cause.1.into()).collect();
        if !verdict.regime.is_verdict() {
            return None;
        }
        if sentences.is_empty() && cycle.is_none() {
            return self.transient();
        }
        let values = listed(
            paths.landmarks.iter().map(|&(time, r)| format!("{} {}", significant(r, 3), self.landmark(time, r))),
        );
        if !values.is_empty() {
            sentences.push(format!("R(t), the infections that each case causes at the time, is {values}."));
        }
        Some(sentences.join(" ")).filter(|sentences| !sentences.is_empty())
    }

    /// When R has this value.
    fn landmark(&self, time: f64, r: f64) -> String {
        let (Paths { marks, landmarks, times, .. }, when) = (self.paths, moment(self.model, time));
        let is_last = times.last() == Some(&time);
        let is_change = marks.switches.contains(&time) || marks.events.contains(&time);
        // The highest value may be on either side of a change.
        let is_highest = self.model.changes_with_time && landmarks.iter().all(|other| other.0 == time || other.1 < r);
        let side = if is_highest { "around" } else { "just after" };
        if time == self.model.span.0 {
            "at the start".into()
        } else if marks.spells.iter().any(|spell| spell.0 == time) {
            format!("{side} the switch on at {when}")
        } else if marks.spells.iter().any(|spell| spell.1 == time) && !is_last {
            format!("{side} the switch off at {when}")
        } else if is_change && !is_last {
            format!("{side} the change at {when}")
        } else if is_last {
            "at the end".into()
        } else {
            format!("at its highest ({when})")
        }
    }

    fn omission(&self) -> Option<String> {
        (self.model.headcount == Headcount::Unknown).then(|| AnalysisError::NoShares.words())
    }

    /// Where the run sets off against R₀, though R at its start agrees with R₀.
    fn transient(&self) -> Option<String> {
        let way = match (self.verdict.regime, self.paths.course.as_ref()?.shape) {
            (Regime::DiesOut, Shape::Rises { .. } | Shape::Peaks) => "rises",
            (Regime::TakesHold, Shape::Falls | Shape::Dips) => "falls",
            _ => return None,
        };
        let has_stages = self.model.classes.iter().filter(|class| class.infected).count() > 1;
        let cause = if has_stages { " The first cases are not in the mix of classes that R₀ assumes." } else { "" };
        Some(format!("Yet in this run the number {way} at first.{cause}"))
    }
}

fn remark_in_words(model: &Description, remark: &Remark) -> String {
    match remark {
        Remark::RunsOut { class, time, flow } => {
            let (name, at) = (shown(&model.classes[*class].quantity.name), significant(*time, 5));
            let cause = flow.as_ref().map(|flow| format!(", but the flow {} goes on taking from it", flow.words()));
            format!(
                "{name} runs out at t = {at}{}. After that, the run has no meaning for people.",
                cause.unwrap_or_default()
            )
        }
        Remark::RunsBackwards { flow, time, by_intervention: true } => format!(
            "At {} an intervention makes the flow {} negative, so people move the wrong way.",
            moment(model, *time),
            flow.words()
        ),
        Remark::RunsBackwards { flow, time, by_intervention: false } => {
            format!(
                "At {} the flow {} is negative, so people move against its arrow.",
                moment(model, *time),
                flow.words()
            )
        }
        Remark::NeverActs { parameter, from, to } => {
            let name = shown(&model.parameters[*parameter].quantity.name);
            let fault = if to <= from { "ends before it starts" } else { "lies outside the time span" };
            format!("The intervention on {name} from {} {fault}, so it changes nothing here.", moment(model, *from))
        }
        Remark::NeverHappens(place) => {
            format!("The event {} lies outside the time span, so it changes nothing here.", place.words())
        }
        Remark::NeverSwitchesOn(place) => format!(
            "The switch {} never comes on. When its condition to start becomes true, its condition to end is true too, and that one wins. Are the two levels swapped?",
            place.words()
        ),
        Remark::TooManyPulses => {
            "A rate changes too often for every short pulse in it to be found. Shorten the time span.".into()
        }
    }
}

#[cfg(test)]
mod tests;
