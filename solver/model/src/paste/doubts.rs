//! What smells wrong in a system that could be read.

use rnought_api::description::Headcount;
use rnought_api::error::PasteDoubt;

use super::draft::{Draft, terms};
use super::spell::{is_total, suffix};
use super::system::constant;
use crate::compiled::Compiled;
use crate::syntax::{Expr, Form};

pub fn find(draft: &Draft, model: &Compiled) -> Vec<PasteDoubt> {
    let (system, speller) = (&draft.system, &draft.system.speller);
    let is_unknown = |name: &str| draft.guessed.contains(name) && system.values.get(name).and_then(constant).is_some();
    let mut doubts = system.doubts.clone();
    for term in system.equations.expressions().flat_map(terms) {
        let names: Vec<&str> = term.names().into_iter().map(|(name, _)| name).collect();
        let classes = names.iter().filter(|name| speller.is_class(name)).count();
        for &name in names.iter().filter(|name| is_unknown(name)) {
            let pieces = speller.pieces(name);
            let is_missed = |piece: &&str| speller.is_class(piece) && !names.contains(piece);
            if pieces.len() > 1
                && pieces.last().is_some_and(is_missed)
                && !pieces[pieces.len() - 1].starts_with(char::is_lowercase)
            {
                let is_grave = classes == 0 || pieces.iter().all(|piece| speller.is_class(piece));
                doubts.push(PasteDoubt::MayBeProduct { name: name.into(), product: pieces.join("*"), is_grave });
            } else if name.starts_with(['S', 'E', 'I', 'R'])
                && suffix(name).len() <= 1
                && !suffix(name).contains(['0', 'e', 't'])
            {
                doubts.push(PasteDoubt::NoEquation(name.into()));
            }
        }
        doubts.extend(lost_fraction(term, classes));
    }
    for (name, value) in &system.values.0 {
        if constant(value).is_some_and(|value| value < 0.0) {
            doubts.push(PasteDoubt::Negative(name.clone()));
        } else if name == "N"
            && draft.guessed.contains(name)
            && !is_unknown(name)
            && model.headcount == Headcount::Groups
        {
            doubts.push(PasteDoubt::TotalOfGroups);
        }
    }
    let mut distinct = Vec::new();
    for doubt in doubts {
        if distinct.len() < 20 && !distinct.contains(&doubt) {
            distinct.push(doubt);
        }
    }
    distinct
}

/// Copying from a PDF turns a fraction into `βSI N`, and typing one without brackets gives `βSI/1 + αI`.
fn lost_fraction(term: &Expr, classes: usize) -> Option<PasteDoubt> {
    let product = if let Form::Negate(inner) = &term.form { inner } else { term };
    let Form::Product(factors) = &product.form else { return None };
    match factors.last()? {
        (false, Expr { form: Form::Name(name), .. }) if is_total(name) && classes > 1 => {
            Some(PasteDoubt::LostFraction(name.clone()))
        }
        (true, Expr { form: Form::Number(1.0), .. }) => Some(PasteDoubt::DividedByOne),
        _ => None,
    }
}
