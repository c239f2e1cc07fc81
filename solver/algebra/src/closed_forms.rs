//! The main results as expressions of the model language, with every name written out.

use std::cell::Cell;

use rnought_api::protocol::ClosedForms;
use rnought_model::Setup;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Form, Function, Relation};

use crate::derivation::Derivation;
use crate::exact::budget::step;
use crate::exact::matrix::Matrix;
use crate::exact::{Ratio, Spelling, Var};
use crate::indices;
use crate::premises::assumed;
use crate::region::Population;
use crate::system::System;

/// In names.
const LONGEST: usize = 5_000;

/// `None` if it has a class in it, or is too long. `known` stands for one variable.
fn written_out(system: &System, terms: &[Ratio], known: Option<(Var, &Expr)>) -> Option<Expr> {
    let (symbols, sample, names) = (&system.symbols, system.usual(), Cell::new(0));
    let name = |var: Var| {
        names.set(names.get() + 1);
        let own = known.filter(|(own, _)| *own == var).map(|(_, value)| value.clone());
        own.or((names.get() > LONGEST).then(|| Expr::number(f64::NAN)))
    };
    let usual = system.values(&sample.parameters, sample.time, &sample.state);
    let expr = step(|| Spelling { symbols, name: &name, shorten: &|_, _| None, usual: &usual }.sum(terms));
    let mut is_finite = true;
    expr.walk(&mut |part| is_finite &= !matches!(part.form, Form::Number(value) if !value.is_finite()));
    let is_over_parameters = expr.names().iter().all(|(name, _)| system.model.parameter_named(name).is_some());
    (is_finite && is_over_parameters).then_some(expr)
}

fn indices(derivation: &Derivation) -> Option<Vec<Option<Expr>>> {
    let (system, found) = (&derivation.system, derivation.reproduction.as_ref().ok()?);
    let each: Vec<_> = found.blocks.iter().map(|block| (block, indices::derive(system, block))).collect();
    let r0 = written_out(system, &[found.r0.into()], None)?;
    // That of whichever block is the largest.
    let index = |parameter: usize| {
        each.iter().rev().try_fold(None, |otherwise: Option<Expr>, (block, indices)| {
            let own = written_out(system, indices[parameter].as_ref()?, None)?;
            let Some(otherwise) = otherwise.filter(|otherwise| *otherwise != own) else { return Some(Some(own)) };
            let is_largest = Form::Call(
                Function::Compare(Relation::AtLeast),
                vec![written_out(system, &[block.var.into()], None)?, r0.clone()],
            );
            Some(Some(Form::Call(Function::If, vec![is_largest.into(), own, otherwise]).into()))
        })?
    };
    Some((0..system.parameters.len()).map(index).collect())
}

fn endemic(derivation: &Derivation) -> Option<Vec<Option<Expr>>> {
    let (system, [block]) = (&derivation.system, derivation.blocks()) else { return None };
    let polynomial = derivation.endemic(Some(block)).1.ok()??;
    let (symbols, unknown, root) = (&system.symbols, polynomial.unknown(), step(|| polynomial.root(system))?);
    let written_root = written_out(system, std::slice::from_ref(&root), None)?;
    let class = |value: Option<Ratio>| {
        let value = value?;
        let cancelled = step(|| {
            let open =
                symbols.unfolded(&symbols.with(&value, unknown, &root), &|var, _| var == block.var && block.steps == 1);
            symbols.simplest(&open)
        });
        let forms =
            [written_out(system, &[value], Some((unknown, &written_root))), written_out(system, &[cancelled], None)];
        forms.into_iter().flatten().min_by_key(|form| form.names().len())
    };
    Some(step(|| polynomial.explicit(system)).into_iter().map(class).collect())
}

/// Of the people of all populations together.
fn population_bound(system: &System, populations: &[Population]) -> Option<Expr> {
    let people = system.model.people();
    let level = |own: &Population| own.limit().filter(|(sum, _)| *sum == own.total).map(|(_, level)| level.clone());
    let of_people = populations.iter().filter(|own| people.contains(&own.classes[0]));
    written_out(system, &of_people.map(level).collect::<Option<Vec<_>>>()?, None)
}

pub fn closed_forms(setup: &Setup) -> ClosedForms {
    let derivation = match Derivation::new(setup) {
        Ok(derivation) => derivation,
        Err(gap) => return ClosedForms { gap: Some(gap), ..ClosedForms::default() },
    };
    let (system, model, populations) = (&derivation.system, setup.model, derivation.populations());
    let text = |ratio: &Ratio| written_out(system, std::slice::from_ref(ratio), None).map(|expr| Notation::epi(&expr));
    let texts = |all: Vec<Option<Expr>>| all.iter().map(|own| own.as_ref().map(Notation::epi)).collect();
    let rows = |matrix: &Matrix| matrix.iter().map(|row| row.iter().map(text).collect()).collect();
    let [f, v] = [0, 1].map(|place| derivation.linear.as_ref().ok().map(|linear| rows(&linear.whole[place])));
    ClosedForms {
        r0: derivation.reproduction.as_ref().ok().and_then(|found| text(&found.r0.into())),
        disease_free: derivation.free.as_ref().ok().map(|free| free.state.iter().map(text).collect()),
        endemic: endemic(&derivation).map(texts),
        indices: indices(&derivation).map(texts),
        population_bound: populations
            .ok()
            .and_then(|all| population_bound(system, &all))
            .map(|expr| Notation::epi(&expr)),
        conditions: assumed(system).into_iter().filter_map(|var| text(&var.into())).collect(),
        held: system.held.iter().map(|&parameter| model.parameters[parameter].name.clone()).collect(),
        gap: derivation.reproduction.as_ref().err().cloned(),
        is_frozen: model.people_depend_on_time() && !model.is_periodic(),
        f,
        v,
    }
}
