use std::cell::RefCell;

use rnought_api::description::{ParameterInfo, Quantity};
use rnought_api::scenario::keys;

use super::*;

thread_local! {
    /// How many entries the browser's own history has gained.
    static ENTRIES: RefCell<usize> = RefCell::default();
}

/// With a model that has been read, whose one parameter is `beta`.
fn store() -> (Owner, Store) {
    let owner = Owner::new();
    owner.set();
    let store = Store::new(|record| {
        ENTRIES.with_borrow_mut(|entries| *entries += usize::from(matches!(record, Record::Now(_, Entry::New))))
    });
    let quantity = Quantity { name: "beta".into(), description: String::new() };
    let beta = ParameterInfo {
        quantity,
        group: String::new(),
        value: 1.0,
        range: (0.0, 9.0),
        moves_r0: true,
        moves_population: false,
        moves_flows: true,
    };
    let model = Description { parameters: vec![beta], span: (0.0, 100.0), ..Description::default() };
    store.model.set(Some((Source::default(), Arc::new(model))));
    (owner, store)
}

fn drag(store: Store, to: f64) {
    store.adjust(Gesture::Drag, "beta", |scenario| scenario.values.put("beta", Some(to)));
}

fn beta(store: Store) -> Option<f64> {
    store.now().values.get("beta")
}

#[test]
fn a_drag_is_one_step() {
    let (_owner, store) = store();
    [2.0, 3.0, 4.0].into_iter().for_each(|value| drag(store, value));
    assert!(store.is_dragging());
    store.release();
    assert_eq!((beta(store), ENTRIES.take()), (Some(4.0), 1));
    drag(store, 5.0);
    store.edit(|scenario| scenario.options.log = true);
    assert_eq!((store.is_dragging(), ENTRIES.take()), (false, 2));
}

#[test]
fn no_change_is_no_step_and_refused_typing_leaves_nothing() {
    let (_owner, store) = store();
    store.set_option(keys::LOG, false);
    store.open(Scenario::default());
    assert_eq!(ENTRIES.take(), 0);
    store.adjust(Gesture::Typing, "runs", |scenario| scenario.options.runs = Some(5000.0));
    store.take_back(Scenario::default());
    assert_eq!(store.now(), Scenario::default());
}

#[test]
fn an_opened_scenario_is_fitted_to_its_model_with_a_notice() {
    let (_owner, store) = store();
    store.open(Scenario::from_link("set=β:2,zeta:3").0);
    assert_eq!(store.now().values.set, [("beta".into(), 2.0)]);
    assert_eq!(store.notices.get(), [Notice::UnknownValue("zeta".into()).words()]);
    store.open(Scenario::default());
    assert_eq!((store.now(), store.notices.get()), (Scenario::default(), Vec::new()));
}
