//! Typesets the endemic equilibria.

use rnought_api::prose::{Math, Typeset};
use rnought_api::protocol::Roots;

use super::Polynomial;
use crate::exact::{Label, Meaning, Ratio, Var, budget};
use crate::local::polynomial;
use crate::radius::Block;
use crate::writer::{STAR, Writer, is_letter, line, name};

/// Of a class's closed form, in symbols. A longer one says less than the chain does.
const LONGEST: usize = 14;
const FOR_A_CLASS: usize = 30_000;

pub fn write(writer: &Writer, found: &Polynomial, block: Option<&Block>) -> Roots {
    let (system, symbols, reduced) = (writer.system, &writer.system.symbols, &found.reduced);
    for (place, (var, force)) in reduced.forces.iter().enumerate() {
        let own = system.with_lets(force).as_var().or_else(|| {
            system.lets.iter().find(|(_, value)| (value / force).as_number() == Some(1.0)).map(|own| own.0)
        });
        let fresh = || match reduced.forces.len() {
            1 => writer.taken.fresh(&["lambda", "psi", "zeta"]),
            _ => writer.taken.fresh(&[format!("lambda{}", place + 1), format!("psi{}", place + 1)]),
        };
        let own = own
            .filter(|&own| system.as_class(own).is_none())
            .and_then(|own| writer.name_of(own))
            .filter(|own| is_letter(own));
        writer.call(*var, own.unwrap_or_else(fresh) + STAR);
    }
    let starred = |var: Var| writer.inline(&var.into(), STAR);
    let define =
        |(var, value): &(Var, Ratio)| writer.line(starred(*var), &[symbols.simplest(&system.with_lets(value))], STAR);
    let forces = writer.shown(reduced.forces.iter().map(define).collect(), STAR);
    let classes = writer.shown(reduced.chain.iter().map(define).collect(), STAR);
    let (unknown, degree) = (starred(reduced.unknown), found.coefficients.len() - 1);

    let root = found.root(system).filter(|_| degree == 1);
    let (coefficients, lines): (Vec<Typeset>, Vec<Math>) = match &root {
        Some(root) => (Vec::new(), vec![writer.line(unknown.clone(), std::slice::from_ref(root), STAR)]),
        None => {
            let letter = writer.taken.letter(&["b", "e", "A", "B", "h"]);
            let names: Vec<Typeset> =
                (0..=degree).map(|power| name(&writer.taken.fresh(&[format!("{letter}{power}")]))).collect();
            let each = names
                .iter()
                .zip(&found.coefficients)
                .rev()
                .map(|(name, own)| line(name.clone(), &writer.expr(std::slice::from_ref(own), STAR)));
            let lines = [polynomial(&names, &unknown)].into_iter().chain(each).collect();
            (names, lines)
        }
    };
    let equation = writer.shown(lines, STAR);

    let explicit = found.explicit(system);
    let closed = |(var, link): &(Var, Ratio)| {
        let value = explicit[system.as_class(*var)?].as_ref().filter(|_| link.vars().contains(&reduced.unknown))?;
        let value = budget::within(FOR_A_CLASS, || {
            Some(shortest(writer, &symbols.with(value, reduced.unknown, root.as_ref()?), block))
        })?;
        (value.is_finite() && symbols.size(&value) <= LONGEST).then(|| writer.line(starred(*var), &[value], STAR))
    };
    let closed = writer.shown(reduced.chain.iter().filter_map(closed).collect(), STAR);
    Roots {
        unknown,
        forces,
        classes,
        degree,
        equation,
        closed,
        coefficients,
        count: found.count,
        values: found.values.clone(),
    }
}

/// In terms of R₀, or with R₀ written out where that lets more cancel.
fn shortest(writer: &Writer, value: &Ratio, block: Option<&Block>) -> Ratio {
    let symbols = &writer.system.symbols;
    let open = block.filter(|block| block.steps == 1).map(|block| {
        // The factor R₀ − 1 stays.
        let sums = value.part(|factor, _| factor.len() > 1 && factor.vars().len() > 1);
        let open = symbols.unfolded(&sums, &|var, symbol| var == block.var || matches!(&symbol.meaning, Meaning::Named { label, .. } if *label != Label::Bracket && *label != Label::EXIT && symbol.reads.len() > 1));
        &(value / &sums) * &open
    });
    let forms = [value.clone()].into_iter().chain(open).map(|form| symbols.simplest(&form));
    forms.filter(Ratio::is_finite).min_by_key(|form| symbols.size(form)).unwrap_or(f64::NAN.into())
}
