//! Linear equations in the powers of one unit, solved as they come.

use std::collections::{BTreeMap, HashMap};

/// Powers are small fractions, so anything less is rounding.
const TINY: f64 = 1e-9;

/// A constant, plus multiples of unknown powers.
#[derive(Debug, Clone, Default)]
pub struct Linear {
    pub constant: f64,
    pub terms: BTreeMap<usize, f64>,
}

impl Linear {
    pub fn constant(constant: f64) -> Self {
        Self { constant, ..Self::default() }
    }

    pub fn unknown(unknown: usize) -> Self {
        Self { constant: 0.0, terms: [(unknown, 1.0)].into() }
    }

    pub fn plus(mut self, times: f64, other: &Self) -> Self {
        self.constant += times * other.constant;
        for (&unknown, multiple) in &other.terms {
            let sum = self.terms.remove(&unknown).unwrap_or(0.0) + times * multiple;
            if sum.abs() > TINY {
                self.terms.insert(unknown, sum);
            }
        }
        self
    }
}

/// Each unknown that has been eliminated, in terms of earlier ones.
#[derive(Default)]
pub struct System(HashMap<usize, Linear>);

impl System {
    /// Until its last unknown is a free one, or it has none.
    fn reduced(&self, mut form: Linear) -> Linear {
        while let Some(last) = form.terms.last_entry()
            && let Some(value) = self.0.get(last.key())
        {
            let multiple = last.remove();
            form = form.plus(multiple, value);
        }
        form
    }

    /// Takes it that `form` is zero, unless that goes against what is known. Says whether it could.
    pub fn require(&mut self, form: &Linear) -> bool {
        let mut form = self.reduced(form.clone());
        let Some((unknown, multiple)) = form.terms.pop_last() else { return form.constant.abs() < TINY };
        self.0.insert(unknown, Linear::default().plus(-1.0 / multiple, &form));
        true
    }

    /// `None` if the equations leave it open.
    pub fn value(&self, unknown: usize) -> Option<f64> {
        let form = self.reduced(Linear::unknown(unknown));
        form.terms.is_empty().then_some((form.constant * 1e6).round() / 1e6)
    }
}
