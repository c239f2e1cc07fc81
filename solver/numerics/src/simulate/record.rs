//! The rows of one lane's run, read off the dense output of its steps.

use rnought_expr::Pair;

/// The dense output of one step of one run, for two classes side by side.
pub type Polynomial = [Pair; 5];

/// At the share `s` of the step, with `r` of it left.
#[inline(always)]
fn value(c: &Polynomial, s: Pair, r: Pair) -> [f64; 2] {
    (c[0] + s * (c[1] + r * (c[2] + s * (c[3] + r * c[4])))).to_array()
}

pub fn state_at<'p>(polynomials: impl Iterator<Item = &'p Polynomial>, share: f64, state: &mut [f64]) {
    let values = polynomials.flat_map(|c| value(c, Pair::splat(share), Pair::splat(1.0 - share)));
    state.iter_mut().zip(values).for_each(|(x, value)| *x = value);
}

pub struct Record {
    /// With an odd width the last pair spills one value into the next row, so there is room for one more.
    values: Vec<f64>,
    width: usize,
    rows: usize,
}

impl Record {
    pub fn new(start: &[f64], rows: usize) -> Self {
        let mut values = vec![0.0; rows * start.len() + 1];
        values[..start.len()].copy_from_slice(start);
        Self { values, width: start.len(), rows: 1 }
    }

    /// Adds the rows whose times a step has reached.
    pub fn extend<'p>(
        &mut self,
        polynomials: impl Iterator<Item = &'p Polynomial> + Clone,
        times: &[f64],
        (time, step, reached): (f64, f64, f64),
    ) {
        let per_step = 1.0 / step;
        for wanted in times[self.rows..].iter().take_while(|&&wanted| wanted <= reached) {
            let share = (wanted - time) * per_step;
            let (s, r) = (Pair::splat(share), Pair::splat(1.0 - share));
            for (pair, c) in self.values[self.rows * self.width..].as_chunks_mut().0.iter_mut().zip(polynomials.clone())
            {
                *pair = value(c, s, r);
            }
            self.rows += 1;
        }
    }

    /// Adds this state for each row whose time has come.
    pub fn repeat(&mut self, state: &[f64], times: &[f64], now: f64) {
        for _ in times[self.rows..].iter().take_while(|&&wanted| wanted <= now) {
            self.values[self.rows * self.width..][..self.width].copy_from_slice(state);
            self.rows += 1;
        }
    }

    /// `None` unless every row was reached.
    pub fn whole(mut self) -> Option<Vec<f64>> {
        self.values.pop();
        (self.rows * self.width == self.values.len()).then_some(self.values)
    }
}
