//! The options that a link can hold for the views. `docs/links.md` says what each means.

use std::marker::PhantomData;

use super::accounting::{Accounting, DeathsForm, Interval, PricesForm};
use super::aim::AimForm;
use super::compare::BaselineForm;
use super::form::{Flag, Form, List, MOST_NUMBERS, Maybe, Name, Number, OneOf, Override, Points, Respell, Table, Text};
use super::measure::MeasureForm;
use super::places::PlacesForm;
use super::{ChanceMethod, IndexOf, Loss, MOST_PINS, Outcome, ThresholdsPart, TimeUnit};
use crate::error::Names;
use crate::limits;

/// The names of the slider for the end of time, and of the line of R(t). No name in a model has a hyphen.
pub const TIME_SPAN: &str = "time-span";
pub const EFFECTIVE_R: &str = "r-t";
/// Of a lesson.
pub const MOST_STEPS: usize = 60;
/// Of the answers to a lesson's question.
pub const MOST_CHOICES: usize = 6;
pub const MOST_RUNS: f64 = 10_000.0;
/// Of a label, a title or a note, in characters.
pub const LONGEST_TEXT: usize = 2000;

/// One option, for a widget that can be tied to any of its form.
pub struct Key<F: Form> {
    pub name: &'static str,
    pub form: F,
    pub get: fn(&Options) -> &F::Value,
    pub get_mut: fn(&mut Options) -> &mut F::Value,
}

impl<F: Form> Clone for Key<F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Form> Copy for Key<F> {}

/// Each line gives a field, whose name is the link's key too, then its `Key` and its form.
macro_rules! options {
    ($($field:ident, $key:ident: $form:ty = $details:expr;)*) => {
        #[derive(Debug, Clone, Default, PartialEq)]
        pub struct Options {
            $(pub $field: <$form as Form>::Value,)*
        }

        pub mod keys {
            use super::*;

            pub const ALL: &[&str] = &[$(stringify!($field),)*];
            $(pub const $key: Key<$form> = Key {
                name: stringify!($field),
                form: $details,
                get: |options| &options.$field,
                get_mut: |options| &mut options.$field,
            };)*
        }

        impl Options {
            /// `None` if there is no such key, or the text has the wrong form for it.
            pub(super) fn read(&mut self, key: &str, text: &str) -> Option<()> {
                match key.to_ascii_lowercase().as_str() {
                    $(stringify!($field) => self.$field = keys::$key.form.read(text)?,)*
                    _ => return None,
                }
                Some(())
            }

            /// The key and the text of each that differs from its default.
            pub(super) fn written(&self) -> Vec<(&'static str, String)> {
                let mut parts = Vec::new();
                $(write(&mut parts, stringify!($field), keys::$key.form, &self.$field);)*
                parts
            }

            pub(super) fn conform(&mut self, respell: Respell) {
                $(keys::$key.form.conform(&mut self.$field, respell);)*
            }
        }
    };
}

options! {
    x, X: Name = Name(Names::Parameters);
    y, Y: Name = Name(Names::Parameters);
    lock, LOCK: Flag = Flag;
    large, LARGE: Flag = Flag;
    log, LOG: Flag = Flag;
    share, SHARE: Flag = Flag;
    show, SHOW: List = names(Names::Lines);
    hide, HIDE: List = names(Names::Lines);
    only, ONLY: List = names(Names::Classes);
    apart, APART: Override = Override;
    vary, VARY: Table = Table(1, MOST_PINS);
    target, TARGET: AimForm = AimForm;
    baseline, BASELINE: BaselineForm = BaselineForm;
    over, OVER: Interval = Interval;
    deaths, DEATHS: DeathsForm = DeathsForm;
    costs, COSTS: PricesForm = PricesForm;
    discount, DISCOUNT: Number = between(0.0, 100.0);
    sure, SURE: Flag = Flag;
    mark, MARK: Table = Table(1, MOST_PINS);
    other, OTHER: Flag = Flag;
    disease, DISEASE: Text = Text(LONGEST_TEXT);
    by, BY: Text = Text(LONGEST_TEXT);
    each, EACH: Text = Text(LONGEST_TEXT);
    part, PART: OneOf<ThresholdsPart> = OneOf(PhantomData);
    colour, COLOUR: OneOf<Outcome> = OneOf(PhantomData);
    levers, LEVERS: List = names(Names::Parameters);
    joint, JOINT: List = names(Names::Parameters);
    plane, PLANE: List = names(Names::Classes);
    starts, STARTS: Points = Points;
    byr0, BY_R0: Flag = Flag;
    routh, ROUTH: Flag = Flag;
    index, INDEX: OneOf<IndexOf> = OneOf(PhantomData);
    outcome, OUTCOME: MeasureForm = MeasureForm;
    spread, SPREAD: Number = between(0.0, 100.0);
    ranges, RANGES: Table = Table(2, 2);
    of, OF: Name = Name(Names::Series);
    runs, RUNS: Number = whole(10.0, MOST_RUNS);
    samples, SAMPLES: Number = whole(10.0, MOST_RUNS);
    seed, SEED: Number = whole(0.0, u32::MAX as f64);
    prices, PRICES: Table = Table(1, 1);
    plan, PLAN: Table = Table(2, MOST_NUMBERS);
    method, METHOD: OneOf<ChanceMethod> = OneOf(PhantomData);
    population, POPULATION: Number = between(1.0, 1e12);
    at, AT: Number = between(f64::MIN, f64::MAX);
    year, YEAR: Number = between(1.0, 9999.0);
    origin, ORIGIN: Number = between(-1e6, 1e6);
    unit, UNIT: Maybe<TimeUnit> = Maybe(PhantomData);
    free, FREE: List = names(Names::Sliders);
    loss, LOSS: OneOf<Loss> = OneOf(PhantomData);
    hold, HOLD: Number = whole(0.0, limits::SERIES_POINTS as f64);
    priors, PRIORS: Table = Table(3, 3);
    draws, DRAWS: Number = whole(limits::DRAWS.0 as f64, limits::DRAWS.1 as f64);
    ranged, RANGED: Flag = Flag;
    edit, EDIT: Flag = Flag;
    places, PLACES: PlacesForm = PlacesForm;
    plain, PLAIN: Flag = Flag;
    title, TITLE: Text = Text(LONGEST_TEXT);
    note, NOTE: Text = Text(LONGEST_TEXT);
    present, PRESENT: Flag = Flag;
    embed, EMBED: Flag = Flag;
    sliders, SLIDERS: List = names(Names::Sliders);
    charts, CHARTS: List = List(None);
    lesson, LESSON: Text = Text(LONGEST_TEXT);
    step, STEP: Number = whole(1.0, MOST_STEPS as f64);
    asking, ASKING: Flag = Flag;
    guess, GUESS: Number = whole(1.0, MOST_CHOICES as f64);
    revising, REVISING: Number = whole(1.0, MOST_STEPS as f64);
    steps, STEPS: Text = Text(usize::MAX);
}

impl Options {
    pub fn accounting(&self) -> Accounting {
        Accounting { deaths: self.deaths.clone(), prices: self.costs.clone(), discount: self.discount, over: self.over }
    }

    /// Links with no `samples` give them as `runs`.
    pub fn sample_count(&self) -> f64 {
        self.samples.or(self.runs).unwrap_or(1000.0)
    }
}

fn write<F: Form>(parts: &mut Vec<(&str, String)>, key: &'static str, form: F, value: &F::Value) {
    if *value != F::Value::default() {
        parts.push((key, form.write(value)));
    }
}

const fn names(kind: Names) -> List {
    List(Some(kind))
}

const fn between(low: f64, high: f64) -> Number {
    Number { low, high, is_whole: false }
}

const fn whole(low: f64, high: f64) -> Number {
    Number { low, high, is_whole: true }
}
