//! Solves equations by taking out one unknown at a time, wherever an equation is linear in it.

use crate::exact::{Ratio, Symbols, Var};

/// Variables, each with its value.
pub type Chain = Vec<(Var, Ratio)>;

pub struct Eliminated {
    /// Each unknown in terms of those before it, and of whatever was not taken out.
    pub chain: Chain,
    /// The equations that are left, but for those that always hold.
    pub rest: Vec<Ratio>,
    /// Whether nothing that was divided by can be zero, so that no solution was lost.
    pub is_complete: bool,
}

/// Each equation is a ratio that is zero. The last unknown goes first, by the last equation that will do, so equations
/// should come in the order of their unknowns. `narrow` gives the part of an equation that is to vanish.
pub fn eliminate(
    symbols: &Symbols,
    equations: Vec<Ratio>,
    unknowns: &[Var],
    narrow: impl Fn(&Ratio) -> Ratio,
) -> Eliminated {
    let mut found = Eliminated { chain: Vec::new(), rest: equations, is_complete: true };
    let mut left = unknowns.to_vec();
    loop {
        found.rest.retain(|equation| !symbols.vanishes(equation));
        let narrowed: Vec<Ratio> = found.rest.iter().map(&narrow).collect();
        let linear = |(&unknown, place): (&Var, usize)| {
            let is_hidden = |var: &Var| *var != unknown && symbols.get(*var).reads.contains(&unknown);
            let above = narrowed[place].part(|_, power| power > 0);
            let [constant, slope] = <[Ratio; 2]>::try_from(above.by_powers(unknown)?).ok()?;
            let is_plain = narrowed[place].is_finite() && !above.vars().iter().any(is_hidden);
            (is_plain && !symbols.vanishes(&slope)).then_some((unknown, place, constant, slope))
        };
        let mut choices =
            left.iter().rev().flat_map(|unknown| (0..narrowed.len()).rev().map(move |place| (unknown, place)));
        let Some((unknown, place, constant, slope)) = choices.find_map(linear) else { break };
        found.is_complete &= symbols.sign(&slope).is_never_zero();
        let value = -&(&constant / &slope);
        found.rest.remove(place);
        found.rest = found.rest.iter().map(|equation| symbols.with(equation, unknown, &value)).collect();
        found.chain.insert(0, (unknown, value));
        left.retain(|own| *own != unknown);
    }
    found
}

/// With each link's unknown replaced in all that follow it.
pub fn resolved(symbols: &Symbols, chain: &[(Var, Ratio)]) -> Vec<(Var, Ratio)> {
    let mut done: Vec<(Var, Ratio)> = Vec::new();
    for (unknown, value) in chain {
        done.push((*unknown, symbols.substituted(value, &|var| value_in(&done, var))));
    }
    done
}

pub fn value_in(chain: &[(Var, Ratio)], var: Var) -> Option<Ratio> {
    chain.iter().find(|(own, _)| *own == var).map(|(_, value)| value.clone())
}
