//! R₀ against the parameter that is being dragged. The curve stays as it is meanwhile, and a periodic one is slow to find.

use std::cell::RefCell;

use rnought_api::ParameterId;
use rnought_api::protocol::Curve;
use rnought_api::scenario::{MOST_PINS, Values};
use rnought_model::Setup;
use rnought_numerics::analysis::Sample;

use crate::context::Context;

/// All that a curve depends on: the text, the values but its own and its parameter.
type Key = (String, Values, ParameterId);

thread_local! {
    /// One for the present run and one for each pin. The latest is last.
    static KEPT: RefCell<Vec<(Key, Curve)>> = RefCell::default();
}

/// The curve through `present`, from one that `find` gave for the middle of the range. So it is the same whatever was
/// asked before. `None` if the curve depends on the present value, or has missed what happens there.
pub fn curve(
    context: &Context,
    parameter: ParameterId,
    present: &Sample,
    find: &dyn Fn(&Setup) -> Option<Curve>,
) -> Option<Curve> {
    let (setup, mut values) = (&context.setup, context.values.clone());
    let range = setup.model.parameters[parameter].range;
    if setup.reach(parameter) != range {
        return None;
    }
    values.put(&setup.model.parameters[parameter].name, None);
    let (key, mut kept) = ((context.text.to_owned(), values, parameter), KEPT.take());
    let mut curve = match kept.iter().position(|known| known.0 == key) {
        Some(place) => kept.remove(place).1,
        None => {
            let mut middle = setup.clone();
            middle.parameters[parameter] = 0.5 * (range.0 + range.1);
            find(&middle)?
        }
    };
    kept.drain(..kept.len().saturating_sub(MOST_PINS));
    kept.push((key, curve.clone()));
    KEPT.set(kept);

    let value = setup.parameters[parameter];
    let agrees = curve.zones.iter().any(|zone| zone.regime == present.regime && (zone.from..=zone.to).contains(&value));
    curve.present = (value, present.r0);
    if let Err(place) = curve.points.binary_search_by(|point| point.0.total_cmp(&value)) {
        curve.points.insert(place, curve.present);
    }
    // With more zones, the nearest safe edge depends on the value.
    (agrees && curve.zones.len() <= 2 && !curve.is_scattered).then_some(curve)
}
