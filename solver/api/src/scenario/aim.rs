//! A target: a series that is to have some value at some time, by way of one parameter.

use super::form::{Form, Respell, numbers};
use crate::error::Names;
use crate::number::exact;

messages! {
    pub struct Aim {
        pub series: String,
        pub value: f64,
        pub at: f64,
        pub parameter: String,
        /// The parameter moves gradually from this time until `at`. Without it, it has its value throughout.
        pub from: Option<f64>,
    }
}

/// `coverage:tau:0.95:2030`, and then the time from which the parameter moves, if there is one.
#[derive(Clone, Copy)]
pub struct AimForm;

impl Form for AimForm {
    type Value = Option<Aim>;

    fn read(self, text: &str) -> Option<Self::Value> {
        let [series, parameter, rest] = text.splitn(3, ':').collect::<Vec<_>>()[..] else { return None };
        let (value, at, from) = match numbers(rest)?[..] {
            [value, at] => (value, at, None),
            [value, at, from] if from < at => (value, at, Some(from)),
            _ => return None,
        };
        Some(Some(Aim { series: series.into(), value, at, parameter: parameter.into(), from }))
    }

    fn write(self, aim: &Self::Value) -> String {
        let Some(Aim { series, value, at, parameter, from }) = aim else { return String::new() };
        let numbers = [*value, *at].into_iter().chain(*from);
        numbers.fold(format!("{series}:{parameter}"), |text, number| text + ":" + &exact(number))
    }

    fn conform(self, aim: &mut Self::Value, respell: Respell) {
        *aim = aim.take().and_then(|aim| {
            let series = respell(Names::Series, &[&aim.series]).remove(0)?;
            Some(Aim { series, parameter: respell(Names::Parameters, &[&aim.parameter]).remove(0)?, ..aim })
        });
    }
}
