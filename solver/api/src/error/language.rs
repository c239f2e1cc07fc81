//! What is wrong with a model's text, or with pasted equations.

use std::ops::Range;

use super::{BadValue, GroupMistake, NoR0};
use crate::choices::TimeUnit;

messages! {
    /// One error or warning. The line and the column count from 1, and spans are in bytes.
    pub struct Diagnostic { pub line: usize, pub column: usize, pub span: Range<usize>, pub mistake: Mistake, pub fixes: Vec<Fix> }

    /// Puts `text` in place of `span`.
    pub struct Fix { pub declares: Option<Declared>, pub span: Range<usize>, pub text: String }

    #[derive(Copy)]
    pub enum Declared { Parameter, Class, InfectedClass }

    /// What a name must be, where it stands.
    #[derive(Copy)]
    pub enum NameKind { Class, Parameter, Any }

    /// What a value is for.
    #[derive(Copy)]
    pub enum Role { TimeSpan, Range, Start, Parameter, DiseaseFree, Intervention, EventTime, Period }

    /// What must come next in a line.
    #[derive(Copy)]
    pub enum Wanted {
        Operand, OpenBracket, CloseBracket, End, EndOfLine, Slope, Statement, Title, Heading, SpanEnd, Name, Value,
        RangeTop, Set, Arrow, Rate, Action, Knot, Amount, Carriers,
    }

    /// A text on its own is the name, or the token, at fault.
    pub enum Mistake {
        TextTooLong,
        TooManyClasses,
        TooManyTotals,
        TooManyParameters,
        TooManyDiseases,
        TooManyOperations,
        TooManyTerms,
        NestedTooDeep,
        LetsNestedTooDeep,

        LineEndsTooSoon(Wanted),
        Unexpected { wanted: Wanted, found: String },
        UnclosedQuote,
        UnclosedBracket,
        UnopenedBracket,
        PercentSign,
        StrayCharacter(String),
        CommaInNumber,
        NumberTooLarge,
        NumbersSideBySide,
        MissingTimes { product: String, looks_like_call: bool },
        TakesOneValue(String),
        TakesSeveralValues(String),
        TakesTwoValues(String),
        /// `if` takes a condition and two values.
        FormOfIf,
        /// `steps` and `ramp` take an argument and knots.
        FormOfSchedule(String),
        FormOfMove,
        FormOfTotal,
        /// A function, with none after it.
        NeedsBrackets(String),
        /// With the start of the line as it should be.
        UnitAfterNumber { unit: String, right: String },
        /// A change is given a length, with `for`.
        LengthOfChange,
        /// An `every` line is given an end.
        EndOfCampaign,
        /// The end of a change comes after its values. With the line as it should be.
        EndAfterValues(String),
        KnotsOutOfOrder,
        /// A function or an operator of another language, with ours.
        OtherSpelling { found: String, ours: String },
        /// A number stands where a condition must.
        NotACondition,
        /// A condition stands where a number must.
        NotANumber(String),
        ChainedComparison(String),
        /// The start of the line does not go with its verb. Each of these has the line as it should be.
        WrongVerb { verb: String, right: Option<String> },
        SetsClass { class: String, right: String },
        ReachWithoutEnd,
        BareAssignment(String),
        UnknownStatement { word: String, nearest: Option<String> },

        Groups(GroupMistake),

        NoClasses,
        DeclaresTime,
        DeclaredTwice { name: String, first_line: usize },
        Undeclared { name: String, kind: NameKind, nearest: Option<String> },
        Cycle(Vec<String>),
        Varies { role: Role, name: String },
        NotPlainNumber { role: Role, name: String },
        NotFinite(Role),
        EmptyInterval { role: Role, start: f64, end: f64 },
        WideInterval { role: Role, start: f64, end: f64 },
        BadStart(BadValue),
        InfectedWithoutDisease(String),
        EmptyIntervention,
        NotPositive(Role),
        TwoPeriods,
        TwoDiseases(String),
        UninfectedCarrier(String),
        /// A rate reads this total, or this name that leads to one.
        ReadsTotal(String),
        CannotStore(String),
        TwoEquations(String),
        EquationAndFlows(String),
        FlowWithoutEnds,
        FlowToItself,
        InfectionIntoUninfected,

        UnusedParameter(String),
        /// `==` on something that moves smoothly.
        FleetingEquality,
        /// With the class that it can take below zero.
        LeakingFlow(String),
    }

    pub enum PasteError {
        TooManyLines,
        InLine { name: String, mistake: Mistake },
        StartWithoutEquation(String),
        NotAnEquation(String),
        /// Algebra that belongs to no equation.
        Fragment(String),
        GivenTwice(String),
        LooseNumber(String),
        /// With the letters after the `/`.
        UnclearFraction(String),
        UnclearPower,
        UnknownFunction(String),
        Delay(String),
        NoEquations,
        /// As in `dydt(1)`.
        NumberedClasses(String),
        LatexTooDeep,
        LatexCommand(String),
        NoModel(Mistake),
    }

    /// What may be wrong with equations that could be read.
    pub enum PasteDoubt {
        MayBeProduct { name: String, product: String, is_grave: bool },
        NoEquation(String),
        LostFraction(String),
        DividedByOne,
        NoiseLeftOut,
        Unused(Vec<String>),
        Negative(String),
        Thousands(String),
        Converted { name: String, from: TimeUnit, to: TimeUnit },
        WordsAfter { name: String, words: String },
        R0AsStart,
        StartsDiffer { total: String, size: f64, sum: f64 },
        TotalOfGroups,
        ZeroR0,
        OddR0(f64),
        NoR0(NoR0),
    }
}

impl From<GroupMistake> for Mistake {
    fn from(mistake: GroupMistake) -> Self {
        Self::Groups(mistake)
    }
}

impl PasteDoubt {
    /// Whether it is about the equations themselves, or a value that cannot be meant.
    pub fn is_grave(&self) -> bool {
        use PasteDoubt::*;
        matches!(
            self,
            MayBeProduct { is_grave: true, .. } | NoEquation(_) | LostFraction(_) | DividedByOne | Negative(_) | ZeroR0
        )
    }
}
