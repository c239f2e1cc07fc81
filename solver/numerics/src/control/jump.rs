//! What an event does to the state, and on the way back to the adjoints.
//!
//! If the classes go from x to x + g(x, u), the adjoints go back from λ to λ + λ·∂g/∂x, and the gradient of the cost
//! gains λ·∂g/∂u.

use rnought_expr::{Binary, Graph, Id, Tape};
use rnought_model::{Accumulator, Compiled, Effect, Rule, Stored};

pub struct Jump {
    /// The places in a plan's state that it changes.
    pub places: Vec<usize>,
    /// What it adds at each.
    pub forward: Tape,
    /// The derivative of λ·g by each class, and then by each control.
    pub backward: Tape,
}

/// Each place in a plan's state that the rule changes, with how much it adds there.
///
/// It is a formula for what [`Driver`](crate::simulate::Driver) does, in a copy of the model's graph.
pub fn changes(graph: &mut Graph, model: &Compiled, rule: &Rule) -> Vec<(usize, Id)> {
    let held = |graph: &mut Graph, class| graph.input(model.inputs().class(class));
    match &rule.effect {
        Effect::Set(..) => Vec::new(),
        Effect::Move(_, flow, amount) => {
            // At a limit the slope is that of the amount, so that a share can leave 0 and 1.
            let wanted = graph.with_safe_quotients(amount.value);
            let possible = flow.from.map_or(wanted, |source| {
                let source = held(graph, source);
                let is_short = graph.binary(Binary::Less, source, wanted);
                graph.choose(is_short, source, wanted)
            });
            let is_negative = graph.binary(Binary::Less, wanted, Id::ZERO);
            let moved = graph.choose(is_negative, Id::ZERO, possible);
            let layout = model.layout().with_costs();
            let counted = [(flow.new_infection, Accumulator::NewInfections), (model.is_exit(flow), Accumulator::Exits)];
            let counted = counted.into_iter().filter(|count| count.0).map(|count| (layout.place(count.1), 1.0));
            let signed = |(place, sign): (usize, f64)| {
                let sign = graph.constant(sign);
                (place, graph.multiply(sign, moved))
            };
            flow.ends().map(|(class, sign)| (class.0, sign)).chain(counted).map(signed).collect()
        }
        Effect::Store(_, values) => {
            let mut changes: Vec<(usize, Id)> = Vec::new();
            for (stored, value) in values {
                let Stored::Class(class) = *stored else { continue };
                let old = held(graph, class);
                changes.retain(|change| change.0 != class.0);
                changes.push((class.0, graph.subtract(value.value, old)));
            }
            changes
        }
    }
}
