//! A lesson: scenarios in a row, each with a few sentences. `docs/teaching.md` gives its text format.

use super::packing::{pack, unpack};
use super::{MOST_CHOICES, MOST_STEPS};
use super::{Options, Scenario, after_heading};
use crate::error::FileError;
use crate::number::exact;
use crate::{limits, typed};

pub const LESSON_HEADING: &str = "rnought lesson";

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Lesson {
    pub title: String,
    pub about: String,
    pub steps: Vec<Step>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Step {
    pub link: String,
    /// A prediction to ask for before the step's scenario shows.
    pub ask: String,
    /// Answers to pick from. A right one starts with `*`.
    pub choices: Vec<String>,
    /// The link of what shows while the question does, if not the step before.
    pub before: String,
    /// With `{expression}` or `{expression%}` where a computed number goes.
    pub text: String,
    /// Two expressions with `<` or `>` between them.
    pub goal: String,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Goal {
    /// The expression that should be the lesser, and the other.
    pub sides: [String; 2],
    or_equal: bool,
}

impl Goal {
    pub fn is_met(&self, less: f64, more: f64) -> bool {
        less < more || (self.or_equal && less == more)
    }
}

impl Lesson {
    pub fn read(text: &str) -> Result<Self, FileError> {
        if text.len() > limits::TEXT_BYTES {
            return Err(FileError::LessonTooLong);
        }
        let mut lesson = Self::default();
        for (number, line) in after_heading(text, LESSON_HEADING)? {
            let (key, value) = line.split_once(':').unwrap_or((line, ""));
            let key = key.trim().to_lowercase();
            if key == "step" {
                lesson.steps.push(Step::default());
            }
            if let ("choice", Some(step)) = (key.as_str(), lesson.steps.last_mut()) {
                step.choices.push(value.trim().into());
                continue;
            }
            let field = match (key.as_str(), lesson.steps.last_mut()) {
                ("title", _) => &mut lesson.title,
                ("about", _) => &mut lesson.about,
                ("step", Some(step)) => &mut step.link,
                ("ask", Some(step)) => &mut step.ask,
                ("before", Some(step)) => &mut step.before,
                ("text", Some(step)) => &mut step.text,
                ("goal", Some(step)) => &mut step.goal,
                _ => return Err(FileError::LessonLine { line: number, text: line.into() }),
            };
            *field = format!("{field} {}", value.trim()).trim().to_owned();
        }
        if lesson.steps.len() > MOST_STEPS {
            return Err(FileError::TooManySteps);
        }
        Ok(lesson)
    }

    pub fn to_text(&self) -> String {
        let line = |key: &str, value: &str| {
            if value.is_empty() { String::new() } else { format!("{key}: {}\n", value.replace(char::is_control, " ")) }
        };
        let step = |step: &Step| {
            format!(
                "\nstep: {}\n{}{}{}{}{}",
                step.link,
                line("before", &step.before),
                line("ask", &step.ask),
                step.choices.iter().map(|choice| line("choice", choice.trim())).collect::<String>(),
                line("text", &step.text),
                line("goal", &step.goal)
            )
        };
        format!(
            "{LESSON_HEADING} 1\n{}{}{}",
            line("title", &self.title),
            line("about", &self.about),
            self.steps.iter().map(step).collect::<String>()
        )
    }

    /// The scenario that starts it. A built-in lesson travels by its `name`.
    pub fn opening(&self, name: Option<&str>) -> Scenario {
        let mut carrier = Scenario::default();
        match name {
            Some(name) => carrier.options.lesson = Some(name.into()),
            None => carrier.options.steps = Some(pack(&self.to_text())),
        }
        self.scenario(&carrier, 0, true)
    }

    /// A step, in the lesson that `present` is in. While a step `asks`, the one before stays on the screen.
    pub fn scenario(&self, present: &Scenario, step: usize, asks: bool) -> Scenario {
        let asks = asks && self.steps.get(step).is_some_and(|step| !step.ask.is_empty());
        let shown = self.steps.get(step.saturating_sub(usize::from(asks)));
        let before = self.steps.get(step).map(|step| &step.before).filter(|link| asks && !link.is_empty());
        let mut scenario =
            before.or(shown.map(|step| &step.link)).map(|link| Scenario::from_link(link).0).unwrap_or_default();
        let Options { lesson, steps, present, embed, .. } = present.options.clone();
        let step = Some((step + 1) as f64);
        scenario.options = Options { lesson, steps, present, embed, step, asking: asks, ..scenario.options };
        scenario
    }
}

impl Step {
    /// It shows the sliders that were moved, unless others were chosen.
    pub fn of(scenario: &Scenario) -> Self {
        let mut scenario = scenario.bare();
        if scenario.options.sliders.is_empty() {
            scenario.options.sliders = scenario.values.set.iter().map(|(name, _)| name.clone()).collect();
        }
        Self { link: scenario.to_link(), ..Self::default() }
    }

    /// Takes a changed scenario, and shows any slider that has been moved since.
    pub fn revise(&mut self, scenario: &Scenario) {
        let (old, mut new) = (self.scenario(), scenario.bare());
        let moved =
            scenario.values.set.iter().filter(|(name, value)| {
                old.values.get(name) != Some(*value) && !scenario.options.sliders.contains(name)
            });
        // A choice that was made for the step stands.
        if old.options.sliders == new.options.sliders {
            new.options.sliders.extend(moved.map(|(name, _)| name.clone()));
        }
        self.link = new.to_link();
    }

    /// Each answer, and whether it is right.
    pub fn answers(&self) -> Vec<(&str, bool)> {
        let choices = self.choices.iter().map(|choice| choice.trim()).filter(|choice| !choice.is_empty());
        choices
            .take(MOST_CHOICES)
            .map(|choice| (choice.trim_start_matches(['*', ' ']), choice.starts_with('*')))
            .collect()
    }

    pub fn scenario(&self) -> Scenario {
        Scenario::from_link(&self.link).0
    }

    /// `None` unless it compares two things.
    pub fn read_goal(&self) -> Option<Goal> {
        let text = [("≤", "<="), ("≥", ">="), ("=<", "<="), ("=>", ">=")]
            .iter()
            .fold(self.goal.clone(), |text, (theirs, ours)| text.replace(theirs, ours));
        let sides = text.split_once('<').or_else(|| text.split_once('>').map(|(more, less)| (less, more)))?;
        // A number on its own may be written as in a number box: 10,000 or 5%.
        let side = |side: &str| {
            let side = side.trim_matches([' ', '=']);
            typed::read(side).map_or(side.to_owned(), |typed| exact(typed.value))
        };
        Some(Goal { sides: [sides.0, sides.1].map(side), or_equal: text.contains('=') })
    }
}

/// A text in pieces, of which every second is what stood in braces.
pub fn pieces(text: &str) -> Vec<&str> {
    let (mut pieces, mut rest) = (Vec::new(), text);
    while let Some((before, (inside, after))) =
        rest.split_once('{').and_then(|(before, open)| Some((before, open.split_once('}')?)))
    {
        pieces.extend([before, inside]);
        rest = after;
    }
    pieces.push(rest);
    pieces
}

impl Scenario {
    /// The lesson that it is a step of, or why that cannot be read.
    pub fn lesson(&self) -> Option<Result<Lesson, FileError>> {
        let text = match (&self.options.steps, &self.options.lesson) {
            (Some(packed), _) => unpack(packed).map_err(FileError::PackedLesson),
            (None, Some(name)) => rnought_catalog::lesson(name)
                .map(|lesson| lesson.text.clone())
                .ok_or_else(|| FileError::NoSuchLesson(name.clone())),
            (None, None) => return None,
        };
        let lesson = text.and_then(|text| Lesson::read(&text));
        Some(lesson.and_then(|lesson| if lesson.steps.is_empty() { Err(FileError::NoSteps) } else { Ok(lesson) }))
    }

    pub fn leave_lesson(&mut self) {
        let options = std::mem::take(&mut self.options);
        self.options = Options { lesson: None, steps: None, step: None, asking: false, guess: None, ..options };
    }

    /// Without its place in a lesson, and the way it is being shown.
    pub fn bare(&self) -> Self {
        let mut bare = self.clone();
        bare.leave_lesson();
        bare.options = Options { present: false, embed: false, edit: false, revising: None, ..bare.options };
        bare
    }
}
