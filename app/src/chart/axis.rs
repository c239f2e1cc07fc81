//! Fits an axis to its data, and picks its ticks.

use rnought_api::number::rounded;
use rnought_words::number::{YEARS, coordinate, power_of_ten, significant};

use super::{Axis, Extent};

/// So many that rounding to them adds nothing that shows.
const FINEST_TICKS: usize = 1000;

/// An axis with a finite, non-empty range. On a log axis the ends are exponents.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scale {
    low: f64,
    high: f64,
    log: bool,
    percent: bool,
}

impl Scale {
    pub fn fit(axis: &Axis, values: impl Iterator<Item = f64>, most_ticks: usize) -> Self {
        let mut scale = Self { low: 0.0, high: 1.0, log: axis.log, percent: axis.percent };
        let (mut low, mut high) = match axis.extent {
            Extent::Data => {
                let values = values.chain([0.0]).map(|value| scale.warp(value)).filter(|value| value.is_finite());
                values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| (low.min(v), high.max(v)))
            }
            Extent::Around(low, high) | Extent::Exactly(low, high) => (scale.warp(low), scale.warp(high)),
        };
        if !(low.is_finite() && high.is_finite()) {
            return scale;
        }
        (low, high) = (low.max(-1e300), high.min(1e300));
        if high - low <= (1e-12 * high.abs()).max(1e-300) {
            let pad = if axis.log || high.abs() < 1e-300 { 1.0 } else { 0.1 * high.abs() };
            (low, high) = (if low == 0.0 { low } else { low - pad }, high + pad);
        }
        (scale.low, scale.high) = (low, high);
        if !matches!(axis.extent, Extent::Exactly(..)) {
            // The slack keeps a hair over a round number from costing a whole step.
            let step = scale.step(most_ticks);
            (scale.low, scale.high) = ((low / step + 1e-4).floor() * step, (high / step - 1e-4).ceil() * step);
        }
        scale
    }

    /// Where a value lies, from 0 at the low end to 1 at the high one. NaN if it cannot be drawn.
    pub fn share(self, value: f64) -> f64 {
        (self.warp(value) - self.low) / (self.high - self.low)
    }

    pub fn value(self, share: f64) -> f64 {
        let warped = self.low + share * (self.high - self.low);
        if self.log { 10f64.powf(warped) } else { warped }
    }

    /// Whether all that `axis` must show lies on this scale.
    pub fn covers(self, axis: &Axis, values: impl Iterator<Item = f64>) -> bool {
        let fitted = Self::fit(axis, values, FINEST_TICKS);
        let slack = 0.01 * (self.high - self.low);
        self.low - slack <= fitted.low && fitted.high <= self.high + slack
    }

    /// Round values with their labels.
    pub fn ticks(self, most: usize) -> Vec<(f64, String)> {
        let step = self.step(most);
        let (first, last) = ((self.low / step - 1e-6).ceil(), (self.high / step + 1e-6).floor());
        let tick = |count: usize| {
            let at = rounded((first + count as f64) * step, 14);
            match self.log {
                true if (-4.0..=6.0).contains(&(at + if self.percent { 2.0 } else { 0.0 })) || self.percent => {
                    (10f64.powf(at), self.label(10f64.powf(at), 3))
                }
                true => (10f64.powf(at), power_of_ten(at as i32)),
                false if step >= 1e6 && at.abs() < 1e10 && at != 0.0 && !self.percent => {
                    (at, format!("{} M", significant(at / 1e6, 6)))
                }
                false => (at, self.label(at, 12)),
            }
        };
        (0..=(last - first).clamp(0.0, 50.0) as usize).map(tick).collect()
    }

    pub fn label(self, value: f64, digits: usize) -> String {
        if self.percent && value.is_finite() {
            format!("{}%", significant(100.0 * value, digits))
        } else if !self.log && YEARS.contains(&self.low) && YEARS.contains(&self.high) {
            coordinate(value, digits)
        } else {
            significant(value, digits)
        }
    }

    /// A value rounded to what a pointer can pick out.
    pub fn snapped(self, share: f64) -> f64 {
        let unit = 10f64.powf(((self.high - self.low) / 200.0).log10().floor());
        match share {
            ..=0.0 | 1.0.. => rounded(self.value(share.clamp(0.0, 1.0)), 14),
            _ if self.log => rounded(self.value(share), 3),
            _ => rounded((self.value(share) / unit).round() * unit, 14),
        }
    }

    fn warp(self, value: f64) -> f64 {
        match self.log {
            true if value > 0.0 => value.log10(),
            true => f64::NAN,
            false => value,
        }
    }

    fn step(self, most_ticks: usize) -> f64 {
        let rough = (self.high - self.low) / most_ticks.max(2) as f64 * (1.0 - 1e-3);
        let decade = 10f64.powf(rough.log10().floor());
        let multiples: &[f64] = if self.log { &[1.0, 2.0, 3.0, 5.0] } else { &[1.0, 2.0, 2.5, 5.0] };
        let step = multiples.iter().map(|n| n * decade).find(|&step| step >= rough).unwrap_or(10.0 * decade);
        if self.log { step.max(1.0) } else { step }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis, values: &[f64]) -> Vec<String> {
        Scale::fit(axis, values.iter().copied(), 4).ticks(4).into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(&Axis::default(), &[99_000.0]), ["0", "25,000", "50,000", "75,000", "100,000"]);
        assert_eq!(labels(&Axis::between("", (2020.0, 2040.0)), &[]), ["2020", "2025", "2030", "2035", "2040"]);
        assert_eq!(labels(&Axis::default(), &[0.29]), ["0", "0.1", "0.2", "0.3"]);
        assert_eq!(
            labels(&Axis { log: true, ..Axis::default() }, &[0.0, 2e-6, 5e-4]),
            ["10⁻⁶", "10⁻⁵", "0.0001", "0.001"]
        );
    }

    #[test]
    fn any_data_gives_a_usable_axis() {
        for log in [false, true] {
            for values in [&[][..], &[0.0], &[f64::NAN, f64::INFINITY], &[-1e308, 1e308], &[5e-324], &[7.0, 7.0]] {
                let axis = Axis { log, ..Axis::default() };
                let scale = Scale::fit(&axis, values.iter().copied(), 4);
                assert!(scale.low < scale.high && scale.high.is_finite(), "{values:?}");
                assert!(labels(&axis, values).len() >= 2, "{values:?}");
            }
        }
    }
}
