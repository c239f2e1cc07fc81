//! A limit on work, counted in terms handled, so that it is the same on every machine.
//!
//! Once it is spent, arithmetic gives NaN at once. That has no sign and agrees with no number, so nothing follows from it.

use std::cell::Cell;

/// About a tenth of a second.
const FOR_A_STEP: usize = 600_000;

thread_local! {
    static LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Whether there was so much left.
pub fn spend(terms: usize) -> bool {
    let left = LEFT.get().saturating_sub(terms);
    LEFT.set(left);
    left > 0
}

pub fn is_spent() -> bool {
    LEFT.get() == 0
}

/// Does one step of the analysis, on an allowance of its own.
pub fn step<T>(work: impl FnOnce() -> T) -> T {
    within(FOR_A_STEP, work)
}

/// Does `work` on a part of what is left. If that is spent, the rest is not.
pub fn capped<T>(terms: usize, work: impl FnOnce() -> T) -> T {
    let allowed = terms.min(LEFT.get());
    let (result, left) = within(allowed, || (work(), LEFT.get()));
    spend(allowed - left);
    result
}

/// Does `work` on an allowance of its own.
pub fn within<T>(terms: usize, work: impl FnOnce() -> T) -> T {
    let outer = LEFT.replace(terms);
    let result = work();
    LEFT.set(outer);
    result
}
