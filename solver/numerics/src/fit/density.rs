//! The posterior density, over the fitted values and then the scatters.

use rnought_api::Error;
use rnought_api::error::FitError;
use rnought_api::name::same;
use rnought_api::protocol::Prior;

use super::precision::NORMAL_POINT;
use super::predict::Agenda;
use super::{Likelihood, Objective};

/// One part of a point.
pub struct Unknown {
    pub name: String,
    pub range: (f64, f64),
    pub belief: Belief,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Belief {
    Flat,
    FlatInLog,
    Given(Prior),
}

pub struct Density<'o> {
    pub likelihood: Likelihood<'o>,
    pub unknowns: Vec<Unknown>,
    agenda: Agenda,
}

impl<'o> Density<'o> {
    pub fn new(objective: &'o Objective<'o>, priors: &[(String, Prior)]) -> Result<Self, Error> {
        let likelihood = Likelihood::new(objective)?;
        let fitted = objective.free.iter().map(|free| Unknown {
            name: free.name.clone(),
            range: free.range,
            belief: Belief::Flat,
        });
        let mut unknowns: Vec<Unknown> = fitted.collect();
        for (name, prior) in priors {
            let unknown = unknowns
                .iter_mut()
                .find(|own| same(&own.name, name))
                .ok_or_else(|| FitError::PriorNotFitted(name.clone()))?;
            if !(prior.low < prior.value
                && prior.value < prior.high
                && (unknown.range.0..=unknown.range.1).contains(&prior.value))
            {
                return Err(FitError::BadPrior(name.clone()).into());
            }
            unknown.belief = Belief::Given(*prior);
        }
        let scatters = likelihood.scatters.iter();
        unknowns.extend(scatters.map(|own| Unknown {
            name: own.name.clone(),
            range: own.range,
            belief: Belief::FlatInLog,
        }));
        Ok(Self { likelihood, unknowns, agenda: objective.agenda(&objective.readings()) })
    }

    /// Its logarithm at each point, but for a constant. Values at which the model cannot be run have none.
    pub fn log(&self, points: &[Vec<f64>]) -> Vec<f64> {
        let prior =
            |point: &Vec<f64>| self.unknowns.iter().zip(point).map(|(unknown, x)| unknown.log_prior(*x)).sum::<f64>();
        let (mut logs, objective): (Vec<f64>, _) = (points.iter().map(prior).collect(), self.likelihood.objective);
        let possible: Vec<usize> = (0..points.len()).filter(|&place| logs[place].is_finite()).collect();
        let sets: Vec<&[f64]> = possible.iter().map(|&place| &points[place][..objective.free.len()]).collect();
        for (place, expected) in possible.into_iter().zip(objective.predict_each(&sets, &self.agenda)) {
            let scatters = &points[place][objective.free.len()..];
            logs[place] += expected.map_or(f64::NEG_INFINITY, |expected| self.likelihood.log(&expected, scatters));
        }
        logs
    }
}

impl Unknown {
    pub fn is_positive(&self) -> bool {
        self.range.0 >= 0.0
    }

    /// One that is given is a normal on each side of its value, with half of the chance in each. So its value is the
    /// median, and its interval holds 95%. It is on a log scale if that interval is above zero.
    fn log_prior(&self, x: f64) -> f64 {
        match self.belief {
            _ if !(self.range.0 < x && x < self.range.1) => f64::NEG_INFINITY,
            Belief::Flat => 0.0,
            Belief::FlatInLog => -x.ln(),
            Belief::Given(Prior { low: 0.0.., .. }) if x <= 0.0 => f64::NEG_INFINITY,
            Belief::Given(Prior { value, low, high }) => {
                let scaled = |x: f64| if low > 0.0 { x.ln() } else { x };
                let deviation = (scaled(if x < value { low } else { high }) - scaled(value)).abs() / NORMAL_POINT;
                -0.5 * ((scaled(x) - scaled(value)) / deviation).powi(2)
                    - deviation.ln()
                    - if low > 0.0 { x.ln() } else { 0.0 }
            }
        }
    }

    /// Of its prior's 95% interval. `None` for a scatter.
    pub fn prior_width(&self) -> Option<f64> {
        match self.belief {
            Belief::Flat => Some(0.95 * (self.range.1 - self.range.0)),
            Belief::FlatInLog => None,
            Belief::Given(prior) => Some(prior.high.min(self.range.1) - prior.low.max(self.range.0)),
        }
    }
}
