//! Gives their letters back to the flows that were worked out, group by group, from equations with indices.

use rnought_api::groups::Kind;
use rnought_api::name::{element, is_scale, parts};

use crate::flow::Flow;
use crate::parts::Parts;
use crate::symbolic::Notation;
use crate::syntax::{Expr, Form};

/// One flow that stands for many.
pub struct Lettered {
    pub ends: [Option<String>; 2],
    pub rate: Expr,
}

/// For flows between the same two declared classes. `None` unless, with letters for their own groups, they are the same
/// few flows in every group.
pub fn lettered(model: &Parts, flows: &[&Flow]) -> Option<Lettered> {
    let mut distinct: Vec<(String, Lettered, usize)> = Vec::new();
    let mut groups = 1;
    for flow in flows {
        let class = flow.from.or(flow.to)?;
        let family = model.groups.family_of(Kind::Class, class.0);
        groups = family.map_or(1, |family| family.elements.len());
        let own: Vec<_> =
            family.iter().flat_map(|family| family.letters.iter().zip(parts(&model.classes[class].name).1)).collect();
        let with_letters = |name: &str| {
            let (stem, indices) = parts(name);
            let Some(family) = model.groups.family_named(stem).filter(|_| !indices.is_empty()) else {
                return name.to_owned();
            };
            let index = |(group, (_, set)): (&str, &(String, usize))| {
                own.iter()
                    .find(|(letter, mine)| letter.1 == *set && *mine == group)
                    .map_or(group.to_owned(), |(letter, _)| letter.0.clone())
            };
            element(stem, indices.into_iter().zip(&family.letters).map(index))
        };
        let ends = [flow.from, flow.to].map(|end| end.map(|class| with_letters(&model.classes[class].name)));
        let rate = without_scales(&flow.written).renamed(&|name| Some(Expr::name(&with_letters(name))));
        let key = format!("{ends:?} {}", Notation::epi(&rate));
        match distinct.iter_mut().find(|known| known.0 == key) {
            Some(known) => known.2 += 1,
            None => distinct.push((key, Lettered { ends, rate }, 1)),
        }
    }
    let ends = distinct.first()?.1.ends.clone();
    let is_general = distinct.iter().all(|(_, flow, count)| *count == groups && flow.ends == ends);
    is_general.then(|| Lettered {
        ends,
        rate: Expr::sum(distinct.into_iter().map(|(_, flow, _)| (false, flow.rate)).collect()),
    })
}

fn without_scales(expr: &Expr) -> Expr {
    let is_scale = |part: &Expr| part.names().iter().all(|(name, _)| is_scale(name)) && !part.names().is_empty();
    match &expr.form {
        Form::Product(factors) if factors.iter().any(|(_, factor)| is_scale(factor)) => {
            let kept = factors.iter().filter(|(_, factor)| !is_scale(factor));
            kept.fold(Expr::number(1.0), |product, (divides, factor)| product.times(*divides, without_scales(factor)))
        }
        _ => expr.mapped(&mut without_scales),
    }
}
