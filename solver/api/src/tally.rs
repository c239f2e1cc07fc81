//! Sums up many runs as they arrive, in memory that does not grow with their number, and gives intervals.

/// Quantiles and histograms come from this many runs at most: the first. Means come from all.
pub const MOST_KEPT: usize = 2000;
const MOST_VALUES_KEPT: usize = 16_000_000;

/// Every run gives one value for each cell, such as each time.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Tally {
    pub runs: usize,
    pub mean: Vec<f64>,
    /// Of the differences from the mean, by Welford's method.
    squares: Vec<f64>,
    kept: Vec<Vec<f64>>,
}

impl Tally {
    pub fn add(&mut self, run: &[f64]) {
        self.mean.resize(run.len(), 0.0);
        self.squares.resize(run.len(), 0.0);
        self.runs += 1;
        for ((mean, squares), value) in self.mean.iter_mut().zip(&mut self.squares).zip(run) {
            let step = value - *mean;
            *mean += step / self.runs as f64;
            *squares += step * (value - *mean);
        }
        if self.runs <= MOST_KEPT && self.runs * run.len() <= MOST_VALUES_KEPT {
            self.kept.push(run.to_vec());
        }
    }

    pub fn standard_deviation(&self) -> Vec<f64> {
        self.squares.iter().map(|squares| (squares / (self.runs.max(2) - 1) as f64).sqrt()).collect()
    }

    pub fn first(&self, count: usize) -> &[Vec<f64>] {
        &self.kept[..count.min(self.kept.len())]
    }

    /// One cell's finite values, ascending.
    pub fn sorted(&self, cell: usize) -> Vec<f64> {
        sorted(self.kept.iter().map(|run| run[cell]))
    }

    /// For each share, that quantile of every cell.
    pub fn quantiles<const N: usize>(&self, shares: [f64; N]) -> [Vec<f64>; N] {
        let mut columns = shares.map(|_| Vec::new());
        // Where some runs have stopped, the others would give a false picture.
        for values in
            self.mean.iter().enumerate().map(|(cell, mean)| if mean.is_nan() { Vec::new() } else { self.sorted(cell) })
        {
            columns.iter_mut().zip(shares).for_each(|(column, share)| column.push(quantile(&values, share)));
        }
        columns
    }
}

pub fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    values.sort_by(f64::total_cmp);
    values
}

/// Between the two nearest values, as NumPy and R do by default.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * (sorted.len() as f64 - 1.0);
    let ends = sorted.get(place as usize).zip(sorted.get(place.ceil() as usize));
    ends.map_or(f64::NAN, |(low, high)| low + place.fract() * (high - low))
}

/// Wilson's 95% interval for a share.
pub fn share_interval(count: usize, of: usize) -> (f64, f64) {
    const Z2: f64 = 1.96 * 1.96;
    let (count, of) = (count as f64, of as f64);
    let (centre, half) = (count + Z2 / 2.0, (Z2 * (count * (of - count) / of + Z2 / 4.0)).sqrt());
    (((centre - half) / (of + Z2)).max(0.0), ((centre + half) / (of + Z2)).min(1.0))
}

/// The 97.5% point of Student's t. Source: Abramowitz and Stegun (1964), table 26.10 and formula 26.7.5.
pub fn student(freedom: usize) -> f64 {
    let approximate = || {
        [1.589_53, 2.555_85, 2.822_50, 2.372_27, 1.959_964].iter().fold(0.0, |sum, term| sum / freedom as f64 + term)
    };
    [12.7062, 4.3027, 3.1824, 2.7764].get(freedom - 1).copied().unwrap_or_else(approximate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moments_count_every_run_and_memory_stays_bounded() {
        let mut tally = Tally::default();
        (0..=10_000).for_each(|run| tally.add(&[f64::from(run % 101)]));
        assert!((tally.mean[0] - 50.0).abs() < 0.01 && (tally.standard_deviation()[0] - 29.16).abs() < 0.01);
        assert_eq!(tally.first(usize::MAX).len(), MOST_KEPT);
        assert_eq!(quantile(&[1.0, 2.0, 4.0], 0.75), 3.0);
        let (low, high) = share_interval(81, 263);
        assert!((low - 0.2553).abs() < 1e-4 && (high - 0.3662).abs() < 1e-4, "Newcombe (1998), table I");
    }

    #[test]
    fn student_agrees_with_the_tables() {
        for (freedom, published) in [(5, 2.5706), (10, 2.2281), (19, 2.0930), (30, 2.0423)] {
            assert!((student(freedom) - published).abs() < 4e-4);
        }
    }
}
