//! Values that are refused, an R₀ that is undefined, and a run that stops.

use rnought_api::error::*;
use rnought_api::limits;
use rnought_api::name::shown;

use super::Words;
use crate::number::significant;
use crate::phrases::count;

/// A flow or a setting that the library has already put in words.
impl Words for String {
    fn words(&self) -> String {
        self.clone()
    }
}

impl Words for Ends {
    fn words(&self) -> String {
        match (self.from.as_deref().map(shown), self.to.as_deref().map(shown)) {
            (Some(from), Some(to)) => format!("from {from} to {to}"),
            (Some(from), None) => format!("out of {from}"),
            (None, to) => format!("into {}", to.unwrap_or_default()),
        }
    }
}

impl Words for Place {
    fn words(&self) -> String {
        match self {
            Self::Line(line) => format!("on line {line}"),
            Self::Added(number) => format!("in added intervention {number}"),
        }
    }
}

fn switch(place: Option<Place>) -> String {
    place.map_or("a switch".into(), |place| format!("the switch {}", place.words()))
}

impl Words for Setting {
    fn words(&self) -> String {
        match self {
            Self::Named(name) => format!("`{name}`"),
            Self::Start(class) => format!("`{class}` at the start"),
            Self::Intervention(parameter) => format!("the intervention on `{parameter}`"),
            Self::TimeSpan => "the time span".into(),
            Self::Event(place) => format!("the event {}", place.words()),
        }
    }
}

impl<S: Words> Words for BadValue<S> {
    fn words(&self) -> String {
        match self {
            Self::Unknown { name, nearest: None } => format!("The model has no parameter or class `{name}`."),
            Self::Unknown { name, nearest: Some(nearest) } => {
                format!("The model has no parameter or class `{name}`. Did you mean `{nearest}`?")
            }
            Self::NotFinite(setting) => format!("The value of {} is not a finite number.", setting.words()),
            Self::NegativeStart { class, start } => {
                format!("`{class}` starts at {}, but a class cannot be negative.", significant(*start, 6))
            }
            Self::EmptySpan(start) => {
                format!("The time span is empty: it must end after its start at {}.", significant(*start, 6))
            }
            Self::Points => format!("The number of points must be from 2 to {}.", count(limits::POINTS)),
            Self::TooFrequent(event) => format!(
                "With these values {} comes too often. The time between must be greater than 0, and the limit is {} times in a run.",
                event.words(),
                count(limits::EVENTS)
            ),
        }
    }
}

impl<F: Words> Words for NoR0<F> {
    fn words(&self) -> String {
        match self {
            Self::NoInfected => "The model has no infected class.".into(),
            Self::InfectedFlow(flow) => format!("The flow {} runs even when nobody is infected, so there is no disease-free state.", flow.words()),
            Self::NobodyLeft => "Even without the disease the population dwindles to nothing, so nobody is left to infect.".into(),
            Self::Unbounded(class) => format!("Without the disease {} grows without bound, so there is no disease-free state. A `disease_free` line in the model can set one.", shown(class)),
            Self::Unsettled => "No disease-free state was found: without the disease, the population did not settle. A `disease_free` line in the model can set one.".into(),
            Self::NegativeRate(flow) => format!("With these values the flow {} is negative, which has no meaning for people.", flow.words()),
            Self::NegativeClass(class) => format!("Without the disease {} goes below zero, which has no meaning for people.", shown(class)),
            Self::NoSlope(flow) if flow.words().contains('[') => format!(
                "The flow {} has no finite rate or slope at the disease-free state. One cause is a group that empties there, as the youngest does with ageing and no births. A `disease_free` line can give each group’s size.",
                flow.words()
            ),
            Self::NoSlope(flow) => format!("The flow {} has no finite rate or slope at the disease-free state.", flow.words()),
            Self::PastPole => "The infected classes grow even with no transmission, so R₀ is undefined: its formula has passed a pole.".into(),
            Self::NoExit(class) => format!("Some infections never end: on balance, nobody leaves {}.", shown(class)),
            Self::CrossRemoval(class) => format!("People leave {} at a rate set by another infected class, even when it is empty.", shown(class)),
            Self::Carrier(class) => format!(
                "Infection passes through {}, as in a relapse or by water, but that class is not marked as infected. R₀ would miss those cases. Declare it with `infected` in place of `state`.",
                shown(class)
            ),
            Self::Overflow => "The rates are too large to work with.".into(),
            Self::Values(error) => error.words(),
            Self::Cycle(reason) => reason.words(),
        }
    }
}

impl Words for NoCycle {
    fn words(&self) -> String {
        match self {
            Self::NoLength => "With these values a period, or the time between events, is not a number greater than 0.".into(),
            Self::NoCommonPeriod => format!("The things that repeat have no common period: they do not start together again within {} rounds of the slowest. So there is no cycle to take R₀ over. Try rounder lengths, such as 1 and 1.5.", limits::REPEATS),
            Self::FalsePeriod { flow, period, found } => format!(
                "The `period` line says {}, but the rate of the flow {} was not found to repeat with that period.{}",
                significant(*period, 6),
                flow.words(),
                found.map(|found| format!(" The rates repeat with a period of {}.", significant(found, 6))).unwrap_or_default()
            ),
            Self::RateChanges(flow) => format!("The rate of the flow {} changes with time, on another schedule than the events, and the model has no `period` line. So there is no cycle to take R₀ over.", flow.words()),
            Self::EventChanges(place) => format!("The event {} depends on time or on a total, and so does not repeat. There is no cycle to take R₀ over.", place.words()),
            Self::UndefinedEvent(place) => format!("The event {} has no finite value or slope when nobody is infected.", place.words()),
            Self::BringsInfection(place) => format!("The event {} brings infection even when nobody is infected, so there is no disease-free state.", place.words()),
            Self::NotProportional(place) => format!("The event {} takes from one infected class by the size of another, so its effect on a few cases cannot be worked out.", place.words()),
            Self::NoOrbit => "No disease-free cycle was found: without the disease, the population did not come to repeat with the period. A `disease_free` line in the model can set a state.".into(),
            Self::TooMuchWork => "R₀ over a whole cycle takes too much work here. The model has too many infected classes, or its rates change too often in one cycle.".into(),
            Self::NeverRests => "This needs a state of rest, and a model with seasons or repeated campaigns follows a cycle instead.".into(),
        }
    }
}

impl Words for Stop {
    fn words(&self) -> String {
        let (at, after) = (significant(self.time, 6), significant(self.time, 4));
        match &self.cause {
            StopCause::OutOfSteps(steps) => format!(
                "The run stopped at t = {at} after {} steps: something changes very quickly for so long a time span.",
                count(*steps)
            ),
            StopCause::Unbounded { class, falls: false } => {
                format!("The run stopped at t = {at}: {} grows without bound there.", shown(class))
            }
            StopCause::Unbounded { class, falls: true } => {
                format!("The run stopped at t = {at}: {} falls without bound there.", shown(class))
            }
            StopCause::UndefinedRate(flow) => format!(
                "The run stopped at t = {at}: the rate of the flow {} is not a finite number. Look for a division by zero, or a root or logarithm of a negative number.",
                flow.words()
            ),
            StopCause::UndefinedTotal(total) => {
                format!(
                    "The run stopped at t = {at}: the rate of the total {} is not a finite number there.",
                    shown(total)
                )
            }
            StopCause::UndefinedEvent(place) => {
                format!(
                    "The run stopped at t = {at}: the event {} has a value that is not a finite number.",
                    place.words()
                )
            }
            StopCause::Chatters(place) => format!(
                "The run stopped at t = {at}: {} chatters. It goes on and off again and again, with no time between. Leave a gap between on and off, as in `when I > 100 until I < 80`, or let the rate change smoothly, as in `min(doses, 10*S)`.",
                switch(*place)
            ),
            StopCause::TooManySwitches(place) => format!(
                "The run stopped at t = {at}: it passed the limit of {} switches. The last was {}.",
                count(limits::EVENTS),
                switch(*place)
            ),
            StopCause::Abrupt => format!(
                "The run stopped at t = {at}: a rate changes too abruptly there. Look for a division by a number that reaches zero."
            ),
            StopCause::TooManyToCount { class } => {
                format!("A run stopped after t = {after}: {} grows too large to count.", shown(class))
            }
            StopCause::TooManyEvents { limit, class, stay } => format!(
                "A run stopped after t = {after}: it needs more than the limit of {} steps, because so many people pass through {}, where each stays for only {} units of time. Try fewer people, or a shorter time span.",
                count(*limit),
                shown(class),
                significant(*stay, 2)
            ),
            StopCause::UncountableRate(flow) => format!(
                "A run stopped after t = {after}: the flow {} is negative or not a finite number, so it cannot be counted in people.",
                flow.words()
            ),
            StopCause::NoiseNotFinite => format!(
                "A run stopped after t = {after}: a class grows without bound there, or a rate or a noise is not a finite number."
            ),
        }
    }
}
