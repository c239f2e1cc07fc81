//! What the analysis assumes.

use rnought_api::ClassId;
use rnought_api::prose::{Math, Typeset};
use rnought_api::protocol::Premises;
use rnought_expr::Binary::{AtMost, Less, Max, Min};

use crate::exact::{Meaning, Operation, Var};
use crate::system::System;
use crate::writer::{PLAIN, Writer, followed};

pub fn assumed(system: &System) -> Vec<Var> {
    system.symbols.all().into_iter().filter(|(_, symbol)| symbol.is_assumed).map(|(var, _)| var).collect()
}

pub fn write(writer: &Writer, r0: Typeset) -> Premises {
    let (system, conditions) = (writer.system, assumed(writer.system));
    let (model, present) = (system.model, &system.setup.parameters);
    let condition = |&var: &Var| match writer.name_of(var) {
        Some(_) => followed(writer.define(var, PLAIN), "> 0", &[]),
        None => Math { left: writer.symbol(var), terms: vec![Typeset::of("> 0", &[])] },
    };
    let lines = conditions.iter().map(condition).collect();
    let values = system.values(present, system.setup.span.0, &[]);
    let read: Vec<Var> = system.routes.iter().flat_map(|route| system.symbols.reads(&route.rate)).collect();
    let parameters = |keep: fn(f64) -> bool| {
        let kept = model.parameter_ids().filter(|&own| keep(present[own]) && read.contains(&system.parameters[own]));
        kept.map(|parameter| writer.parameter(parameter)).collect::<Vec<_>>()
    };
    let broken = conditions.iter().filter(|var| values[var.0] <= 0.0).map(|&var| writer.symbol(var));
    let [any_parameter] = writer.taken.spare(&[["p"], ["x"], ["y"], ["w"], ["zeta"]]);
    let living = system.living();
    let (sinks, tallies): (Vec<ClassId>, _) = model.counters().into_iter().partition(|class| living.contains(class));
    Premises {
        r0,
        any_parameter,
        conditions: writer.shown(lines, PLAIN),
        unmet: parameters(|value| value == 0.0).into_iter().chain(broken).collect(),
        negative: parameters(|value| value < 0.0),
        held: system.held.iter().map(|&parameter| writer.parameter(parameter)).collect(),
        tallies: writer.classes(tallies),
        sinks: writer.classes(sinks),
        leaves_out_rules: !model.rules.is_empty(),
        has_corners: read.iter().map(|&var| system.symbols.get(var)).any(|own| {
            own.varies && matches!(own.meaning, Meaning::Call(Operation::OfTwo(Min | Max | Less | AtMost), _))
        }),
        leaves_out_noise: !model.noises.is_empty(),
        is_frozen: model.people_depend_on_time() && !model.is_periodic(),
    }
}
