//! The analysis in symbols. Every formula in it has agreed with the numbers at several sets of values, and nothing is said
//! to hold unless its sign was proved.

use super::{Prices, Stability};
use crate::Error;
use crate::error::NoR0;
use crate::prose::{Math, Typeset};

pub type Found<T> = Result<T, Gap>;

messages! {
    /// Optimal control is part of it if the model states a problem, or if there are prices.
    pub struct Analyse(pub Option<Prices>);

    pub struct Analysis { pub findings: Found<Findings>, pub control: Option<Result<Optimality, Error>> }

    /// Why a step has no formula.
    pub enum Gap {
        /// Than so many.
        MoreClasses(usize),
        TooLong,
        NotFound,
        ChangesWithTime,
        NoR0(NoR0),
    }

    pub struct Findings {
        pub premises: Premises,
        pub positivity: Found<Positivity>,
        pub region: Found<Region>,
        pub disease_free: Found<DiseaseFree>,
        pub generations: Found<Generations>,
        pub local: Found<Local>,
        pub global: Found<Global>,
        /// For each disease alone, if there are several.
        pub endemic: Found<Vec<Endemic>>,
        pub indices: Found<Vec<IndexFormulas>>,
    }

    /// Equations, and the definitions of the names that they are the first to use.
    #[derive(Default)]
    pub struct Shown { pub lines: Vec<Math>, pub names: Vec<Math> }

    pub struct Premises {
        /// R₀, or another name if the model has taken that one.
        pub r0: Typeset,
        /// A letter for any one parameter, which the model does not use.
        pub any_parameter: Typeset,
        /// What is assumed to be positive, besides the parameters.
        pub conditions: Shown,
        /// The parameters and conditions that are not positive at the present values.
        pub unmet: Vec<Typeset>,
        /// The parameters that are negative, and of which nothing is assumed.
        pub negative: Vec<Typeset>,
        /// The parameters that are zero, and are left out.
        pub held: Vec<Typeset>,
        /// The classes that only fill up. Tallies, as of the dead, are in no step. Sinks are left out of the endemic one.
        pub tallies: Vec<Typeset>,
        pub sinks: Vec<Typeset>,
        pub leaves_out_rules: bool,
        pub leaves_out_noise: bool,
        /// Whether a rate takes the least or the most of some things, or has a condition.
        pub has_corners: bool,
        /// Whether rates that change with time are taken at the start.
        pub is_frozen: bool,
    }

    pub struct Positivity {
        /// The rate of change of each class where it is empty.
        pub faces: Shown,
        /// Classes whose rate was found negative there, and those whose sign is not known.
        pub falling: Vec<Typeset>,
        pub undecided: Vec<Typeset>,
        pub is_smooth: bool,
    }

    pub struct Region {
        pub populations: Vec<Population>,
        pub name: Typeset,
        /// `None` unless every population is bounded.
        pub set: Option<Shown>,
    }

    /// Classes that flows join.
    pub struct Population { pub total: Typeset, pub slope: Shown, pub bound: Bound }

    pub enum Bound {
        Constant,
        NeverRises,
        /// The inequality for the slope, and the level that follows.
        Below { slope: Shown, level: Typeset },
        /// Infected people bring more in, so only a weighted sum is bounded.
        Weighted { sum: Typeset, weights: Shown, slope: Shown, level: Typeset },
        NotFound,
    }

    pub struct DiseaseFree {
        pub state: Shown,
        /// Classes that have no closed form.
        pub open: Vec<Typeset>,
        /// Whether a total is conserved, so that the starting values decide.
        pub follows_starts: bool,
        /// Whether `disease_free` lines set it, at a state that is not at rest.
        pub is_imposed: bool,
    }

    pub struct Generations {
        /// Of the rows of F and V, and the infected classes that are left out since they lead to no infection.
        pub classes: Vec<Typeset>,
        pub harmless: Vec<Typeset>,
        pub f_and_v: Shown,
        /// The classes that new infections enter, and V⁻¹ and F·V⁻¹ among them.
        pub entered: Vec<Typeset>,
        pub next_generation: Found<Shown>,
        pub blocks: Found<Vec<Radius>>,
        /// R₀ as the largest of several blocks.
        pub largest: Option<Shown>,
        pub value: Result<f64, NoR0>,
    }

    /// The reproduction number of one block of the next-generation matrix.
    pub struct Radius {
        pub symbol: Typeset,
        pub entered: Vec<Typeset>,
        pub formula: Shown,
        /// The generations that a cycle of infection takes.
        pub steps: i32,
        pub routes: Vec<InfectionRoute>,
        pub value: Option<f64>,
    }

    pub struct InfectionRoute { pub symbol: Typeset, pub class: Typeset, pub value: Option<f64> }

    pub struct Local {
        pub classes: Vec<Typeset>,
        pub jacobian: Shown,
        /// Those that stand alone on its diagonal.
        pub eigenvalues: Shown,
        /// The classes of each other block, with its characteristic equation if that is short.
        pub blocks: Vec<(Vec<Typeset>, Option<Shown>)>,
        pub uninfected: Settling,
        /// Whether F and V have the signs that the theorem needs.
        pub has_signs: bool,
    }

    /// What the classes that are not in F and V do near the disease-free state.
    #[derive(Copy)]
    pub enum Settling {
        Stable,
        /// But for a zero eigenvalue of each conserved total.
        StableOnTotals,
        /// Other eigenvalues are zero too.
        Neutral,
        Unknown,
    }

    pub struct Global {
        /// The letter for the shortfall.
        pub symbol: Typeset,
        /// How far the infected classes' growth falls short of its linear form.
        pub shortfall: Shown,
        pub check: ShortfallCheck,
        /// Whether the uninfected settle from every start when there is no infection.
        pub settles: bool,
        /// Whether it is proved that no class goes negative, and that all stay bounded.
        pub is_positive: bool,
        pub is_bounded: bool,
        pub lyapunov: Vec<Shown>,
        /// Whether there is one for each block.
        pub is_each_covered: bool,
    }

    pub enum ShortfallCheck {
        HoldsEverywhere,
        HoldsInRegion,
        /// Where these bounds hold too, which no run leaves.
        HoldsUnder(Typeset),
        /// That of this class is negative at this state.
        Fails { class: Typeset, state: Vec<Typeset> },
        Undecided,
    }

    pub struct Endemic {
        /// The reproduction number that it goes with.
        pub symbol: Typeset,
        /// Those of the other diseases.
        pub absent: Vec<Typeset>,
        pub solution: Found<Solution>,
        pub direction: Option<Direction>,
    }

    pub enum Solution { None, Roots(Box<Roots>) }

    pub struct Roots {
        /// A force of infection, or else a class.
        pub unknown: Typeset,
        /// The definitions of the forces, and the classes in terms of the unknown.
        pub forces: Shown,
        pub classes: Shown,
        pub degree: usize,
        /// The unknown itself, or its polynomial and the coefficients.
        pub equation: Shown,
        /// The classes again, where that is short.
        pub closed: Shown,
        /// From the constant up.
        pub coefficients: Vec<Typeset>,
        pub count: Count,
        /// The roots at the present values with no class negative, each with what its numerical eigenvalues say.
        pub values: Vec<(f64, Stability)>,
    }

    /// What the signs of the coefficients prove.
    #[derive(Copy)]
    pub enum Count {
        OneAboveThreshold,
        /// It is a quadratic, whose middle coefficient may have either sign.
        MayBeTwo,
        Unknown,
    }

    pub struct Direction {
        pub parameter: Typeset,
        /// As the model's text has it.
        pub name: String,
        /// Its value at the threshold.
        pub formula: Shown,
        pub value: f64,
        /// The coefficients a and b on the centre manifold, and what they are called here.
        pub manifold: Option<(f64, f64)>,
        pub letters: [Typeset; 2],
        /// The coefficient of the first power of the unknown, with its value there.
        pub slope: Option<(Typeset, f64)>,
        pub is_forward: bool,
        /// Whether that is proved for all values.
        pub is_always: bool,
    }

    pub struct IndexFormulas {
        pub symbol: Typeset,
        /// Each ends with its present value.
        pub indices: Shown,
        /// Parameters whose index is zero, and those for which no short formula was found.
        pub absent: Vec<Typeset>,
        pub missing: Vec<Typeset>,
        /// The parameter whose index is largest in size at the present values, and that index.
        pub strongest: Option<(Typeset, f64)>,
    }

    /// Pontryagin's necessary conditions.
    pub struct Optimality {
        pub cost: Vec<Math>,
        /// The range of each control.
        pub ranges: Vec<Typeset>,
        pub hamiltonian: Vec<Math>,
        pub adjoints: Vec<Math>,
        /// The adjoints that do not end at zero.
        pub ends: Vec<Math>,
        pub controls: Vec<OptimalControl>,
        pub has_events: bool,
    }

    pub struct OptimalControl { pub symbol: Typeset, pub slope: Math, pub law: Law }

    pub enum Law {
        /// H is a parabola in it.
        Clamped(Vec<Math>),
        /// H is a straight line in it. These are the ends of its range.
        Switching(Typeset, Typeset),
        NotFound,
    }

    /// The main results as expressions of the language, over the parameters alone.
    pub struct Formulas;

    /// `None` where no closed form was found.
    #[derive(Default)]
    pub struct ClosedForms {
        pub r0: Option<String>,
        /// For each class.
        pub disease_free: Option<Vec<Option<String>>>,
        pub endemic: Option<Vec<Option<String>>>,
        /// For each parameter.
        pub indices: Option<Vec<Option<String>>>,
        pub population_bound: Option<String>,
        /// Over the infected classes.
        pub f: Option<Vec<Vec<Option<String>>>>,
        pub v: Option<Vec<Vec<Option<String>>>>,
        /// What they take to be positive, and the parameters that they take to be zero.
        pub conditions: Vec<String>,
        pub held: Vec<String>,
        /// Why R₀ has no formula.
        pub gap: Option<Gap>,
        pub is_frozen: bool,
    }
}
