//! What the flow diagram says beside its symbols.

use rnought_api::protocol::Diagram;

/// After what an event moves.
pub const AT_ONCE: &str = "at once";
pub const WITHIN: &str = "Between the groups of one class:";
pub const COUNTS: &str = "The bar in a box and the width of an arrow follow the people in it.";
pub const HOW_TO_MOVE: &str = "To move a box, drag it, or select it and use the arrow keys.";

/// What the arrows mean.
pub fn key(diagram: &Diagram) -> String {
    let has_dashes = diagram.arrows.iter().any(|arrow| arrow.new_infection);
    let events = if diagram.has_events { ", or the number moved at once" } else { "" };
    format!(
        "Each arrow carries its rate{events}.{}",
        if has_dashes { " Dashed arrows are new infections." } else { "" }
    )
}

/// For a file, which must name its model.
pub fn title(model: &str) -> String {
    if model.is_empty() { "Flow diagram".into() } else { format!("Flow diagram: {model}") }
}

pub fn summary(diagram: &Diagram) -> String {
    let classes = crate::listed(diagram.boxes.iter().map(|class| class.shown.clone()));
    format!("The flows between {classes}. The equations below say the same.")
}
