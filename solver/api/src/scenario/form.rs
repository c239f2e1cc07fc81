//! The forms that an option can take: the type of its value, and how a link writes it.

use std::marker::PhantomData;

use super::Named;
use crate::error::Names;
use crate::name::split_list;
use crate::number::exact;

/// In one row, or one list of points.
pub const MOST_NUMBERS: usize = 48;

/// Gives the model's own spelling of each name that it has, in the same order and only once.
pub(super) type Respell<'r> = &'r mut dyn FnMut(Names, &[&str]) -> Vec<Option<String>>;

pub trait Form: Copy + Send + Sync + 'static {
    /// Its default is left out of links.
    type Value: Default + Clone + PartialEq + Send + Sync + 'static;

    /// `None` if the text has the wrong form. Names are checked later, against the model.
    fn read(self, text: &str) -> Option<Self::Value>;

    fn write(self, value: &Self::Value) -> String;

    /// Drops the names that the model lacks.
    fn conform(self, _value: &mut Self::Value, _respell: Respell) {}
}

#[derive(Clone, Copy)]
pub struct Flag;

impl Form for Flag {
    type Value = bool;

    fn read(self, text: &str) -> Option<bool> {
        matches!(text, "0" | "1").then(|| text == "1")
    }

    fn write(self, on: &bool) -> String {
        if *on { "1" } else { "0" }.into()
    }
}

/// A flag that the page sets for itself until the user does.
#[derive(Clone, Copy)]
pub struct Override;

impl Form for Override {
    type Value = Option<bool>;

    fn read(self, text: &str) -> Option<Self::Value> {
        Flag.read(text).map(Some)
    }

    fn write(self, on: &Self::Value) -> String {
        Flag.write(&on.unwrap_or_default())
    }
}

#[derive(Clone, Copy)]
pub struct OneOf<T>(pub PhantomData<T>);

impl<T: Named> Form for OneOf<T> {
    type Value = T;

    fn read(self, text: &str) -> Option<T> {
        T::named(text)
    }

    fn write(self, choice: &T) -> String {
        choice.name().into()
    }
}

/// A choice with no default.
#[derive(Clone, Copy)]
pub struct Maybe<T>(pub PhantomData<T>);

impl<T: Named> Form for Maybe<T> {
    type Value = Option<T>;

    fn read(self, text: &str) -> Option<Self::Value> {
        T::named(text).map(Some)
    }

    fn write(self, choice: &Self::Value) -> String {
        choice.map_or("", T::name).into()
    }
}

/// Of up to so many characters.
#[derive(Clone, Copy)]
pub struct Text(pub usize);

impl Form for Text {
    type Value = Option<String>;

    fn read(self, text: &str) -> Option<Self::Value> {
        (1..=self.0).contains(&text.chars().count()).then(|| Some(text.into()))
    }

    fn write(self, text: &Self::Value) -> String {
        text.clone().unwrap_or_default()
    }
}

#[derive(Clone, Copy)]
pub struct Number {
    pub low: f64,
    pub high: f64,
    pub is_whole: bool,
}

impl Number {
    pub fn accepts(self, number: f64) -> bool {
        (self.low..=self.high).contains(&number) && (!self.is_whole || number.fract() == 0.0)
    }
}

impl Form for Number {
    type Value = Option<f64>;

    fn read(self, text: &str) -> Option<Self::Value> {
        text.parse().ok().filter(|number| self.accepts(*number)).map(Some)
    }

    fn write(self, number: &Self::Value) -> String {
        number.map(exact).unwrap_or_default()
    }
}

/// `x:y:x:y`.
#[derive(Clone, Copy)]
pub struct Points;

impl Form for Points {
    type Value = Vec<(f64, f64)>;

    fn read(self, text: &str) -> Option<Self::Value> {
        let numbers = numbers(text).filter(|numbers| numbers.len() <= MOST_NUMBERS)?;
        Some(numbers.as_chunks::<2>().0.iter().map(|&pair| pair.into()).collect())
    }

    fn write(self, points: &Self::Value) -> String {
        joined(points.iter().flat_map(|&(x, y)| [x, y]))
    }
}

/// One name of the model's.
#[derive(Clone, Copy)]
pub struct Name(pub Names);

impl Form for Name {
    type Value = Option<String>;

    fn read(self, text: &str) -> Option<Self::Value> {
        List(None).read(text).map(|names| names.into_iter().next())
    }

    fn write(self, name: &Self::Value) -> String {
        name.clone().unwrap_or_default()
    }

    fn conform(self, name: &mut Self::Value, respell: Respell) {
        *name = name.as_deref().and_then(|name| respell(self.0, &[name]).remove(0));
    }
}

/// Names of the model's or, with `None`, the ids of charts.
#[derive(Clone, Copy)]
pub struct List(pub Option<Names>);

impl Form for List {
    type Value = Vec<String>;

    fn read(self, text: &str) -> Option<Self::Value> {
        (!text.is_empty()).then(|| split_list(text, ',').filter(|item| !item.is_empty()).map(String::from).collect())
    }

    fn write(self, names: &Self::Value) -> String {
        names.join(",")
    }

    fn conform(self, names: &mut Self::Value, respell: Respell) {
        if let Some(kind) = self.0 {
            let spelt = respell(kind, &names.iter().map(String::as_str).collect::<Vec<_>>());
            *names = spelt.into_iter().flatten().collect();
        }
    }
}

/// Parameters, each with from and up to so many numbers: `k1:0.1:0.5,k2:0:1`.
#[derive(Clone, Copy)]
pub struct Table(pub usize, pub usize);

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Rows(pub Vec<(String, Vec<f64>)>);

impl Rows {
    pub fn get(&self, name: &str) -> Option<&[f64]> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, numbers)| &numbers[..])
    }

    pub fn first(&self) -> Option<&(String, Vec<f64>)> {
        self.0.first()
    }

    /// No numbers take the row out.
    pub fn put(&mut self, name: &str, numbers: &[f64]) {
        self.0.retain(|(own, _)| own != name);
        self.0.extend((!numbers.is_empty()).then(|| (name.into(), numbers.into())));
    }
}

impl Form for Table {
    type Value = Rows;

    fn read(self, text: &str) -> Option<Rows> {
        let row = |item: &str| {
            let (name, rest) = item.split_once(':')?;
            Some((name.into(), numbers(rest).filter(|numbers| (self.0..=self.1).contains(&numbers.len()))?))
        };
        split_list(text, ',').map(row).collect::<Option<_>>().map(Rows)
    }

    fn write(self, rows: &Rows) -> String {
        let row = |(name, numbers): &(String, Vec<f64>)| format!("{name}:{}", joined(numbers.iter().copied()));
        rows.0.iter().map(row).collect::<Vec<_>>().join(",")
    }

    fn conform(self, rows: &mut Rows, respell: Respell) {
        let spelt = respell(Names::Parameters, &rows.0.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>());
        rows.0 = spelt.into_iter().zip(&rows.0).filter_map(|(name, row)| Some((name?, row.1.clone()))).collect();
    }
}

/// With colons or commas between.
pub(super) fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split([':', ',']).map(|number| number.parse().ok().filter(|number: &f64| number.is_finite())).collect()
}

fn joined(numbers: impl Iterator<Item = f64>) -> String {
    numbers.map(exact).collect::<Vec<_>>().join(":")
}
