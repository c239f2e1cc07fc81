//! Keeps the models that were last derived for the diseases, so that a slider's move compiles nothing.

use std::cell::RefCell;
use std::rc::Rc;

use rnought_api::scenario::Change;
use rnought_numerics::diseases::Derived;

use crate::context::Context;

/// All that they depend on: the text, the interventions, the fixed starts, and the number of parameters, which tells a
/// model with scales from one without.
type Key = (String, Vec<Change>, Vec<Option<f64>>, usize);

thread_local! {
    static KEPT: RefCell<Option<(Key, Rc<Derived>)>> = RefCell::default();
}

pub fn derived(Context { text, values, setup, .. }: &Context) -> Rc<Derived> {
    let key = (text.to_string(), values.changes.clone(), setup.fixed_starts.clone(), setup.parameters.len());
    KEPT.with_borrow_mut(|kept| {
        kept.take_if(|(known, _)| *known != key);
        kept.get_or_insert_with(|| (key, Rc::new(Derived::new(setup.model)))).1.clone()
    })
}
