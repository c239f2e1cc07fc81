//! What is wrong with a model's text, or with pasted equations.

use rnought_api::error::*;
use rnought_api::limits;

use super::Words;
use crate::number::significant;
use crate::phrases::{count, size};

const EXAMPLE_OF_IF: &str = "`if(t < 30, beta, 0.5*beta)`";
const EXAMPLE_OF_MOVE: &str = "`at 30 move S -> R : 100`";

impl Words for Diagnostic {
    fn words(&self) -> String {
        format!("line {}, column {}: {}", self.line, self.column, self.mistake.words())
    }
}

/// For the button that makes the fix.
pub fn fix_label(fix: &Fix) -> String {
    match fix.declares {
        None => format!("Change to {}", fix.text),
        Some(Declared::Parameter) => "Declare as a parameter".into(),
        Some(Declared::Class) => "Declare as a class".into(),
        Some(Declared::InfectedClass) => "Declare as an infected class".into(),
    }
}

impl Words for Role {
    fn words(&self) -> String {
        match self {
            Self::TimeSpan => "The time span".into(),
            Self::Range => "The range".into(),
            Self::Start => "A starting value".into(),
            Self::Parameter => "A parameter's value".into(),
            Self::DiseaseFree => "A disease-free value".into(),
            Self::Intervention => "An intervention".into(),
            Self::EventTime => "The time of an event".into(),
            Self::Period => "The period".into(),
        }
    }
}

impl Words for Wanted {
    fn words(&self) -> String {
        match self {
            Self::Operand => "a number, a name or a bracket".into(),
            Self::OpenBracket => "`(`".into(),
            Self::CloseBracket => "`)`".into(),
            Self::End => "the end".into(),
            Self::EndOfLine => "the end of the line".into(),
            Self::Slope => "`=` and the rate of change".into(),
            Self::Statement => "a flow, or a word such as `state` or `param`".into(),
            Self::Title => "a title in quotes".into(),
            Self::Heading => "a heading in quotes".into(),
            Self::SpanEnd => "`..` and the end of the span".into(),
            Self::Name => "a name".into(),
            Self::Value => "`=` and a value".into(),
            Self::RangeTop => "`..` and the top of the range".into(),
            Self::Set => "`set` and a parameter, as in `set beta = 0.1`".into(),
            Self::Action => format!("`move` or `store`, as in {EXAMPLE_OF_MOVE}"),
            Self::Knot => "`:` and the value there, as in `2020: 0.5`".into(),
            Self::Amount => format!("`:` and how many to move, as in {EXAMPLE_OF_MOVE}"),
            Self::Carriers => "`:` and the classes that carry it, as in `disease hiv : I, A`".into(),
            Self::Arrow => "`->`".into(),
            Self::Rate => "`:` and a rate".into(),
        }
    }
}

impl Words for Mistake {
    fn words(&self) -> String {
        match self {
            Self::TextTooLong => format!("The model is longer than the limit of {}.", size(limits::TEXT_BYTES)),
            Self::TooManyClasses => format!("The model has more than the limit of {} classes.", limits::CLASSES),
            Self::TooManyTotals => format!("The model has more than the limit of {} totals.", limits::TOTALS),
            Self::TooManyParameters => {
                format!("The model has more than the limit of {} parameters.", limits::PARAMETERS)
            }
            Self::TooManyOperations => {
                "The model is too large: with its derivatives it passes the limit of a million operations.".into()
            }
            Self::TooManyTerms => {
                "Multiplied out, the equations have too many terms to match. Write the model as flows.".into()
            }
            Self::NestedTooDeep => {
                format!("Brackets, signs and powers are nested past the limit of {}.", limits::NESTING)
            }
            Self::LetsNestedTooDeep => format!("`let`s are nested past the limit of {}.", limits::NESTING),
            Self::LineEndsTooSoon(wanted) => format!("The line ends too soon: it needs {}.", wanted.words()),
            Self::Unexpected { wanted, found } => format!("Expected {}, but found `{found}`.", wanted.words()),
            Self::UnclosedQuote => "This quote is never closed.".into(),
            Self::UnclosedBracket => "This bracket is never closed.".into(),
            Self::UnopenedBracket => "This bracket closes nothing.".into(),
            Self::PercentSign => "`%` cannot be used here. Write 25% as 0.25, and a remainder as `mod(t, 7)`. A comment starts with `#`.".into(),
            Self::StrayCharacter(text) => format!("The character `{}` cannot be used here.", text.escape_debug()),
            Self::CommaInNumber => {
                "Write numbers with a decimal point and no thousands separator, as in 0.25 or 10000.".into()
            }
            Self::NumberTooLarge => "This number is too large.".into(),
            Self::NumbersSideBySide => "Two numbers stand side by side: write 10000 with no space in it.".into(),
            Self::MissingTimes { product, looks_like_call: false } => {
                format!("A product needs `*`. Did you mean `{product}`?")
            }
            Self::MissingTimes { product, looks_like_call: true } => format!(
                "A product needs `*`. Did you mean `{product}`? The only functions are sqrt, exp, ln, log, abs, sin, cos, tanh, floor, ceil, mod, min, max, if, steps and ramp."
            ),
            Self::TakesOneValue(function) => format!("`{function}` takes one value."),
            Self::TakesSeveralValues(function) => {
                format!("`{function}` takes two or more values, with commas between.")
            }
            Self::TakesTwoValues(function) => format!("`{function}` takes two values, with a comma between."),
            Self::FormOfIf => format!("`if` takes a condition and two values, as in {EXAMPLE_OF_IF}."),
            Self::FormOfSchedule(function) => {
                format!("`{function}` takes an argument and then pairs, as in `{function}(t, 2020: 1, 2040: 0.9)`.")
            }
            Self::FormOfMove => format!("`move` takes an arrow between the classes, and then the amount, as in {EXAMPLE_OF_MOVE}."),
            Self::FormOfTotal => "A total takes `:` and a rate, which it adds up over time, as in `total deaths : delta*I`. For a sum of classes, write `output alive = S + I`.".into(),
            Self::NeedsBrackets(function) => format!("`{function}` is a function, so it needs brackets: `{function}(…)`."),
            Self::UnitAfterNumber { unit, right } => format!(
                "`{unit}` cannot follow a number like this. Write `{right}`. All times are in one unit, which the `time` line names."
            ),
            Self::LengthOfChange => "There is no `for` here. Give the end, as in `from 30 to 44 set …`. To end 14 units of time after a condition, declare `param ends = 0`. Then write `when I > 100 store ends = t + 14`, and `when t < ends until t >= ends set …`.".into(),
            Self::EndOfCampaign => "An `every` line has no end. To stop it, put `if` in the amount, as in `every 7 from 10 move S -> R : if(t <= 50, 0.1*S, 0)`.".into(),
            Self::EndAfterValues(right) => format!("The end comes before the new values. Did you mean `{right}`?"),
            Self::KnotsOutOfOrder => "This comes before the one to its left. List them from first to last.".into(),
            Self::OtherSpelling { found, ours } if ours == "if" => {
                format!("There is no `{found}` here. Write `if`, as in {EXAMPLE_OF_IF}.")
            }
            Self::OtherSpelling { found, ours } => format!("Write `{ours}` here, in place of `{found}`."),
            Self::NotACondition => "A condition must stand here, such as `I > 100` or `t >= 30 and t < 60`.".into(),
            Self::NotANumber(condition) => {
                format!(
                    "A condition is not a number. For 1 where it holds and 0 elsewhere, write `if({condition}, 1, 0)`."
                )
            }
            Self::ChainedComparison(right) => format!("Compare two things at a time. Did you mean `{right}`?"),
            Self::WrongVerb { verb, right: Some(right) } => {
                format!("`{verb}` cannot follow this start. Did you mean `{right}`?")
            }
            Self::WrongVerb { verb, right: None } => format!(
                "`{verb}` cannot follow this start. `set` goes with `from` or `when`, and `reach` with `from … to`. `move` and `store` go with `at`, `every` or `when`."
            ),
            Self::SetsClass { class, right } => format!(
                "`{class}` is a class, and this line changes parameters. To give a class a new size, write `{right}`. To move people, use `move`, as in `at 30 move -> {class} : 5`."
            ),
            Self::ReachWithoutEnd => {
                "A gradual change needs its end too, as in `from 2025 to 2030 reach tau = 0.8`.".into()
            }
            Self::BareAssignment(word) if let Some(right) = without_equals(word) => format!(
                "A `{word}` line has no `=`, as in `{right}`. For a slider with this name, write `param {word} = …`."
            ),
            Self::BareAssignment(word) => format!(
                "`{word}` does not start a statement. Write `param {word} = …` for a slider, or `let {word} = …` for an expression."
            ),
            Self::UnknownStatement { word, .. } if word == "if" => format!(
                "`if` does not start a statement. Write `when I > 100 set beta = 0.1`, or put {EXAMPLE_OF_IF} in a rate."
            ),
            Self::UnknownStatement { word, nearest: Some(keyword) } => {
                format!("`{word}` does not start a statement. Did you mean `{keyword}`?")
            }
            Self::UnknownStatement { word, nearest: None } => format!(
                "`{word}` does not start a statement. A line is a flow such as `S -> I : rate`, or starts with a word such as `state`, `infected` or `param`."
            ),
            Self::Groups(mistake) => mistake.words(),
            Self::NoClasses => "The model has no classes. Declare one, as in `state S = 1000`.".into(),
            Self::DeclaresTime => "`t` is time, so it cannot be declared. Choose another name.".into(),
            Self::DeclaredTwice { name, first_line } => {
                format!("`{name}` is declared twice: first on line {first_line}.")
            }
            Self::Undeclared { name, kind, nearest } => undeclared(name, *kind, nearest.as_deref()),
            Self::Cycle(names) => {
                format!("`{}` is defined in terms of itself, in a cycle of `{}`.", names[0], names.join("`, `"))
            }
            Self::Varies { role, name } => {
                format!("{} can use numbers and parameters, but `{name}` changes over time.", role.words())
            }
            Self::NotPlainNumber { role, name } => format!(
                "{} must be a plain number, so it cannot use `{name}`. Use `let` for an expression.",
                role.words()
            ),
            Self::NotFinite(role) => format!("{} is not a finite number.", role.words()),
            Self::EmptyInterval { role, start, end } => format!(
                "{} {} .. {} is empty: its end must be greater than its start.",
                role.words(),
                significant(*start, 6),
                significant(*end, 6)
            ),
            Self::WideInterval { role, start, end } => {
                format!("{} {} .. {} is too wide.", role.words(), significant(*start, 6), significant(*end, 6))
            }
            Self::BadStart(error) => error.words(),
            Self::InfectedWithoutDisease(class) => format!("`{class}` is infected, so it is 0 without the disease."),
            Self::EmptyIntervention => "The intervention is empty: it must end after it starts.".into(),
            Self::NotPositive(Role::EventTime) => "The time between events must be greater than 0.".into(),
            Self::NotPositive(role) => format!("{} must be greater than 0.", role.words()),
            Self::TwoPeriods => "The model has two `period` lines. Keep one.".into(),
            Self::TooManyDiseases => format!("The model has more than the limit of {} diseases.", limits::DISEASES),
            Self::TwoDiseases(name) => format!("`{name}` has two `disease` lines. List all its classes in one."),
            Self::UninfectedCarrier(class) => {
                format!("`{class}` carries a disease, so declare it with `infected`, in place of `state`.")
            }
            Self::ReadsTotal(name) => format!(
                "`{name}` is a total, or is worked out from one, so a rate cannot use it. Use it in an `output` or in a `when` line, or count it in a class."
            ),
            Self::CannotStore(name) => {
                format!("`{name}` is worked out from other things. Only a class or a parameter can be stored.")
            }
            Self::TwoEquations(class) => format!("`{class}` has two equations."),
            Self::EquationAndFlows(class) => {
                format!("`{class}` has both an equation and flows. Give it one or the other.")
            }
            Self::FlowWithoutEnds => "A flow needs a class at one end at least.".into(),
            Self::FlowToItself => "A flow cannot end in the class where it starts.".into(),
            Self::InfectionIntoUninfected => {
                "A new infection (`=>`) must end in a class declared with `infected`. For other flows use `->`.".into()
            }
            Self::UnusedParameter(name) => format!("The parameter `{name}` is never used."),
            Self::FleetingEquality => {
                "A class is almost never exactly equal to a number as it passes it. Did you mean `>=` or `<=`?".into()
            }
            Self::LeakingFlow(class) => {
                format!("This flow goes on when `{class}` is empty, so `{class}` can turn negative.")
            }
        }
    }
}

/// An example of a statement that looks as if it gave its word a value.
fn without_equals(word: &str) -> Option<&'static str> {
    match word {
        "period" => Some("period 365"),
        "time" => Some("time 0 .. 100"),
        "title" => Some("title \"Measles\""),
        _ => None,
    }
}

fn undeclared(name: &str, kind: NameKind, nearest: Option<&str>) -> String {
    let (fault, advice) = match kind {
        NameKind::Class => (format!("`{name}` is not a class."), "Declare it with `state` or `infected`.".into()),
        NameKind::Parameter => (format!("`{name}` is not a parameter."), "Declare it with `param`.".into()),
        NameKind::Any => (format!("`{name}` is not defined."), format!("Declare it, as in `param {name} = 1`.")),
    };
    format!("{fault} {}", nearest.map_or(advice, |nearest| format!("Did you mean `{nearest}`?")))
}

impl Words for PasteError {
    fn words(&self) -> String {
        match self {
            Self::TooManyLines => format!(
                "There are more than the limit of {} equations or {} values.",
                limits::CLASSES,
                count(limits::PARAMETERS)
            ),
            Self::InLine { name, mistake } => format!("In the line for {name}: {}", mistake.words()),
            Self::StartWithoutEquation(name) => format!("{name} has a starting value, but no equation."),
            Self::NotAnEquation(line) => {
                format!("“{line}” is not an equation such as dS/dt = …, or a value such as beta = 0.3.")
            }
            Self::Fragment(text) => format!(
                "“{text}” belongs to no equation. Copying from a PDF often breaks fractions. Write each equation on one line, as dS/dt = -beta*S*I/N."
            ),
            Self::GivenTwice(name) => {
                format!("{name} is given twice, in different ways. Which is right? Delete the other.")
            }
            Self::LooseNumber(number) => format!(
                "What is the {number} with no sign before it? Write I^{number} for a power or I{number} for a name. Delete it if it numbers an equation."
            ),
            Self::UnclearFraction(letters) => {
                format!("How much of “{letters}” is under the fraction’s line? Put that part in brackets.")
            }
            Self::UnclearPower => "How much is in the power of e? Put that part in brackets, as e^(-mu*t).".into(),
            Self::UnknownFunction(call) => {
                format!("What is {call}? Add a line that starts “{call} =”, or write * if it is a product.")
            }
            Self::Delay(term) => {
                format!("{term} is a delay, which Rnought cannot solve. Use a class for the waiting time instead.")
            }
            Self::NumberedClasses(left) => format!(
                "In {left}, the classes have numbers and no names. Write dS/dt in its place, and S in place of the first class, and so on."
            ),
            Self::NoEquations => "No equation such as dS/dt = … was found.".into(),
            Self::LatexTooDeep => format!("The LaTeX is nested past the limit of {}.", limits::LATEX_NESTING),
            Self::LatexCommand(name) => {
                format!("The LaTeX command \\{name} cannot be read. Write that part out in full.")
            }
            Self::NoModel(mistake) => mistake.words(),
        }
    }
}
