//! A lesson: scenarios in a row, each with a few sentences. `docs/teaching.md` gives its text format.

use super::packing::{pack, unpack};
use super::{Key, Scenario, after_heading, quoted};
use crate::{catalog, limits};

pub const LESSON_HEADING: &str = "rnought lesson";
pub const MOST_STEPS: usize = 60;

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
    /// With `{expression}` or `{expression%}` where a computed number goes.
    pub text: String,
    /// Two expressions with `<` or `>` between them.
    pub goal: String,
}

impl Lesson {
    pub fn read(text: &str) -> Result<Self, String> {
        if text.len() > limits::TEXT_BYTES {
            return Err(format!("The lesson is longer than the limit of {} KB.", limits::TEXT_BYTES / 1024));
        }
        let mut lesson = Self::default();
        for (number, line) in after_heading(text, LESSON_HEADING)? {
            let (key, value) = line.split_once(':').unwrap_or((line, ""));
            let key = key.trim().to_lowercase();
            if key == "step" {
                lesson.steps.push(Step::default());
            }
            let field = match (key.as_str(), lesson.steps.last_mut()) {
                ("title", _) => &mut lesson.title,
                ("about", _) => &mut lesson.about,
                ("step", Some(step)) => &mut step.link,
                ("ask", Some(step)) => &mut step.ask,
                ("text", Some(step)) => &mut step.text,
                ("goal", Some(step)) => &mut step.goal,
                _ => {
                    return Err(format!(
                        "Line {number} of the lesson, {}, should start with title:, about: or step:, or after a step with ask:, text: or goal:.",
                        quoted(line)
                    ));
                }
            };
            *field = format!("{field} {}", value.trim()).trim().to_owned();
        }
        if lesson.steps.len() > MOST_STEPS {
            return Err(format!("The lesson has more than the limit of {MOST_STEPS} steps."));
        }
        Ok(lesson)
    }

    pub fn to_text(&self) -> String {
        let line = |key: &str, value: &str| {
            if value.is_empty() { String::new() } else { format!("{key}: {}\n", value.replace(char::is_control, " ")) }
        };
        let step = |step: &Step| {
            format!(
                "\nstep: {}\n{}{}{}",
                step.link,
                line("ask", &step.ask),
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
            Some(name) => carrier.options.put(Key::Lesson, name),
            None => carrier.options.put(Key::Steps, pack(&self.to_text())),
        }
        self.scenario(&carrier, 0, true)
    }

    /// A step, in the lesson that `present` is in. While a step `asks`, the one before stays on the screen.
    pub fn scenario(&self, present: &Scenario, step: usize, asks: bool) -> Scenario {
        let asks = asks && self.steps.get(step).is_some_and(|step| !step.ask.is_empty());
        let shown = self.steps.get(step.saturating_sub(usize::from(asks)));
        let mut scenario = shown.map(Step::scenario).unwrap_or_default();
        for key in [Key::Lesson, Key::Steps, Key::Present, Key::Embed] {
            scenario.options.put(key, present.options.get(key).unwrap_or(""));
        }
        scenario.options.put(Key::Step, (step + 1).to_string());
        scenario.options.put_flag(Key::Asking, asks);
        scenario
    }
}

impl Step {
    pub fn of(scenario: &Scenario) -> Self {
        Self { link: scenario.bare().to_link(), ..Self::default() }
    }

    pub fn scenario(&self) -> Scenario {
        Scenario::from_link(&self.link).0
    }

    /// The side of the goal that should be the lesser, and the other.
    pub fn goal_sides(&self) -> Option<[String; 2]> {
        let sides = self.goal.split_once('<').or_else(|| self.goal.split_once('>').map(|(more, less)| (less, more)))?;
        Some([sides.0, sides.1].map(|side| side.trim_matches([' ', '=']).to_owned()))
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
    pub fn lesson(&self) -> Option<Result<Lesson, String>> {
        let text = match (self.options.get(Key::Steps), self.options.get(Key::Lesson)) {
            (Some(packed), _) => unpack(packed).map_err(|fault| format!("The lesson in the link {fault}.")),
            (_, name) => catalog::lesson(name?)
                .map(|lesson| lesson.text.clone())
                .ok_or_else(|| format!("There is no lesson called {}.", quoted(name.unwrap_or("")))),
        };
        Some(text.and_then(|text| Lesson::read(&text)).and_then(|lesson| {
            if lesson.steps.is_empty() { Err("The lesson has no steps.".into()) } else { Ok(lesson) }
        }))
    }

    /// Without its place in a lesson, and the way it is being shown.
    pub fn bare(&self) -> Self {
        let mut bare = self.clone();
        for key in [Key::Lesson, Key::Steps, Key::Step, Key::Asking, Key::Present, Key::Embed, Key::Edit] {
            bare.options.put(key, "");
        }
        bare
    }
}
