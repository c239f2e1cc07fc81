//! Turns equations into flows: a term that leaves one class and enters another is a flow between them.

mod pieces;

use rnought_api::ClassId;
use rnought_api::number::rounded;

use super::diagnostic::Fault;
use crate::parts::{Disease, Parts};
use crate::symbolic::{Factor, Sum, Term};
use crate::syntax::{Arrow, Expr, Name};
use pieces::{Piece, Vocabulary};

pub struct Equation<'s> {
    pub class: ClassId,
    pub name: &'s Name,
    pub value: &'s Expr,
}

/// Its ends are equations.
struct Link {
    from: Option<usize>,
    to: Option<usize>,
    terms: Vec<Term>,
}

/// How a model holds those who can catch the infection.
#[derive(Clone, Copy, PartialEq)]
enum Susceptibles {
    Classes,
    /// As N − I, or not at all.
    LeftOut,
}

pub fn flows(parts: &Parts, equations: &[Equation]) -> Result<Vec<Arrow>, Fault> {
    let arrows = arrows(parts, equations, Susceptibles::Classes)?;
    let infects = |arrows: &[Arrow]| arrows.iter().any(|arrow| arrow.new_infection);
    if infects(&arrows) || parts.flows.iter().any(|flow| flow.new_infection) {
        return Ok(arrows);
    }
    Ok(self::arrows(parts, equations, Susceptibles::LeftOut).ok().filter(|other| infects(other)).unwrap_or(arrows))
}

fn arrows(parts: &Parts, equations: &[Equation], susceptibles: Susceptibles) -> Result<Vec<Arrow>, Fault> {
    // The author's names read better, so definitions are opened only if more terms then match.
    let [closed, opened] = [false, true].map(|opened| {
        let vocabulary = Vocabulary::new(parts, opened);
        let matcher = Matcher { parts, equations, vocabulary: &vocabulary, susceptibles };
        let links: Vec<Link> =
            vocabulary.groups(equations, susceptibles)?.into_iter().flat_map(|group| matcher.links(group)).collect();
        let arrivals = links.iter().filter(|link| link.from.is_none() && Sum(link.terms.clone()).varies());
        let mut entered: Vec<_> = arrivals.map(|link| link.to).collect();
        tiny_sort::stable::sort(&mut entered);
        entered.dedup();
        let mut joined: Vec<_> = links.iter().filter_map(|link| link.from.zip(link.to)).collect();
        tiny_sort::stable::sort(&mut joined);
        joined.dedup();
        Ok((
            joined.len() as isize - entered.len() as isize,
            links.into_iter().map(|link| matcher.arrow(link)).collect(),
        ))
    });
    match (closed?, opened) {
        (closed, Ok(opened)) if opened.0 > closed.0 => Ok(opened.1),
        (closed, _) => Ok(closed.1),
    }
}

struct Matcher<'m> {
    parts: &'m Parts,
    equations: &'m [Equation<'m>],
    vocabulary: &'m Vocabulary,
    susceptibles: Susceptibles,
}

/// Whether `multiple` is `term` times further parameters.
fn divides(term: &Term, multiple: &Term) -> bool {
    term.factors.len() < multiple.factors.len()
        && term.factors.iter().all(|(factor, power)| multiple.exponent(factor) == *power)
}

fn scaled(term: &Term, coefficient: f64) -> Term {
    Term { coefficient, ..term.clone() }
}

impl Matcher<'_> {
    fn is_infected(&self, equation: usize) -> bool {
        self.parts.classes[self.equations[equation].class].infected
    }

    fn is_factor(&self, equation: usize, term: &Term) -> bool {
        term.exponent(&Factor::name(&self.equations[equation].name.text, true)) > 0
    }

    /// The flows among pieces that have the same class factors.
    fn links(&self, mut pieces: Vec<Piece>) -> Vec<Link> {
        tiny_sort::stable::sort_by_key(&mut pieces, |piece| piece.term.factors.len());
        let keys: Vec<u64> = pieces.iter().map(|piece| piece.term.key()).collect();
        let mut pairs: Vec<(usize, usize, Term)> = Vec::new();
        for loss in 0..pieces.len() {
            for gain in 0..pieces.len() {
                let (from, to) = (pieces[loss].equation, pieces[gain].equation);
                let amount = (-pieces[loss].term.coefficient).min(pieces[gain].term.coefficient);
                if keys[loss] != keys[gain] || from == to || amount <= 0.0 || self.splits_an_arrival(&pieces, loss, to)
                {
                    continue;
                }
                let term = scaled(&pieces[loss].term, amount);
                for (piece, change) in [(loss, amount), (gain, -amount)] {
                    let left = pieces[piece].term.coefficient + change;
                    pieces[piece].term.coefficient = if left.abs() < 1e-13 * amount { 0.0 } else { rounded(left, 14) };
                }
                // (1 − p)·x into one class and p·x into another both come from where x does.
                let whole = pairs.iter().find(|(source, target, whole)| {
                    *target == from && *source != to && whole.coefficient > 0.0 && divides(whole, &term)
                });
                match whole.map(|pair| pair.0) {
                    Some(source) => pairs.extend([(source, from, scaled(&term, -amount)), (source, to, term)]),
                    None => pairs.push((from, to, term)),
                }
            }
        }
        pieces.retain(|piece| piece.term.coefficient != 0.0);
        self.gathered(pairs).into_iter().chain(self.unmatched(pieces)).collect()
    }

    /// Whether a loss is the −p·x of an arrival (1 − p)·x, which leaves nobody. Infected births do count as a flow.
    fn splits_an_arrival(&self, pieces: &[Piece], loss: usize, to: usize) -> bool {
        let Piece { equation, term, .. } = &pieces[loss];
        let infects = term.factors.iter().any(|(factor, _)| factor.varies)
            && !self.is_infected(*equation)
            && self.is_infected(to);
        let is_arrival = |whole: &Piece| {
            let is_left = |other: &Piece| other.term.coefficient < 0.0 && other.term.key() == whole.term.key();
            whole.equation == *equation
                && whole.term.coefficient > 0.0
                && divides(&whole.term, term)
                && !pieces.iter().any(is_left)
        };
        !infects && !self.is_factor(*equation, term) && pieces.iter().any(is_arrival)
    }

    /// One flow for each two classes, whatever the signs of its pieces.
    fn gathered(&self, mut pairs: Vec<(usize, usize, Term)>) -> Vec<Link> {
        // The first piece sets the direction: out of a class that it is proportional to, and into infection.
        tiny_sort::stable::sort_by_key(&mut pairs, |(from, to, term)| {
            (term.coefficient < 0.0, !self.is_factor(*from, term), self.is_infected(*from) && !self.is_infected(*to))
        });
        let mut links: Vec<Link> = Vec::new();
        for (from, to, term) in pairs {
            let (from, to) = (Some(from), Some(to));
            match links.iter_mut().find(|link| (link.from, link.to) == (from, to) || (link.to, link.from) == (from, to))
            {
                Some(link) => {
                    link.terms.push(scaled(&term, if link.from == from { term.coefficient } else { -term.coefficient }))
                }
                None => links.push(Link { from, to, terms: vec![term] }),
            }
        }
        links
    }

    /// Arrivals and removals. They stay apart, or arrivals that outrun removals would read as a negative rate.
    fn unmatched(&self, pieces: Vec<Piece>) -> Vec<Link> {
        let mut links: Vec<Link> = Vec::new();
        for piece @ Piece { equation, term, .. } in &pieces {
            let is_root = |other: &&Piece| {
                let infects = self.is_infected(*equation) && self.vocabulary.kinds_of(&term.clone().into()).has_both();
                other.origin == piece.origin
                    && (divides(&other.term, term) || (infects && other.term.coefficient > 0.0))
            };
            let arrives = pieces.iter().find(is_root).unwrap_or(piece).term.coefficient > 0.0;
            let (from, to) = if arrives { (None, Some(*equation)) } else { (Some(*equation), None) };
            let term = scaled(term, if arrives { term.coefficient } else { -term.coefficient });
            match links.iter_mut().find(|link| (link.from, link.to) == (from, to)) {
                Some(link) => link.terms.push(term),
                None => links.push(Link { from, to, terms: vec![term] }),
            }
        }
        links
    }

    /// Whether those who carry one disease gain another by contact, and not at a rate of their own, as by mutation.
    fn catches_another(&self, from: Option<usize>, to: Option<usize>, rate: &Sum) -> bool {
        let Some([from, to]) = from.zip(to).map(|(from, to)| [from, to].map(|end| &self.equations[end])) else {
            return false;
        };
        let source = Factor::name(&from.name.text, true);
        let has_contact =
            rate.0.iter().flat_map(|term| &term.factors).any(|(factor, _)| factor.varies && factor.key != source.key);
        let gains = |disease: &Disease| disease.classes.contains(&to.class) && !disease.classes.contains(&from.class);
        has_contact && self.parts.diseases.iter().any(gains)
    }

    fn arrow(&self, Link { from, to, terms }: Link) -> Arrow {
        let rate = Sum::default().plus(&Sum(terms), 1.0);
        let from_uninfected = match (from, self.susceptibles) {
            (Some(from), _) => !self.is_infected(from),
            (None, Susceptibles::Classes) => self.vocabulary.kinds_of(&rate).has_both(),
            (None, Susceptibles::LeftOut) => self.vocabulary.kinds_of(&rate).has_infected(),
        };
        let new_infection =
            (from_uninfected || self.catches_another(from, to, &rate)) && to.is_some_and(|to| self.is_infected(to));
        let [from, to] = [from, to].map(|end| end.map(|equation| self.equations[equation].name.clone()));
        let span = from.as_ref().or(to.as_ref()).map_or(0..0, |name| name.span.clone());
        let rate = if rate.common().factors.is_empty() { rate } else { rate.factored_by_grouping().into() };
        Arrow { from, to, new_infection, rate: Expr { span: span.clone(), ..rate.to_expr(&[]) }, span }
    }
}
