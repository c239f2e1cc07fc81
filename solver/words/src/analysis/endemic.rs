//! The endemic equilibria, and the way in which they branch off.

use rnought_api::prose::{Typeset, Work};
use rnought_api::protocol::{Count, Direction, Endemic, Roots, Solution, Stability};

use super::text::{self, Cite, List, Number, Sym, Text, agreeing};
use crate::Words;

pub fn equilibria(text: &mut Text, all: &[Endemic], sinks: &[Typeset]) {
    text.say("At an endemic equilibrium the infection stays, and no class changes. A star marks a value there.", &[]);
    if !sinks.is_empty() && all.iter().any(|own| matches!(own.solution, Ok(Solution::Roots(_)))) {
        text.say(
            "Nobody leaves #, and no rate depends on #. So # left out here, and may go on growing.",
            &[List(sinks), agreeing(sinks, "it", "them"), agreeing(sinks, "it is", "they are")],
        );
    }
    for Endemic { symbol, absent, solution, .. } in all {
        if all.len() > 1 {
            text.end_paragraph();
            match &absent[..] {
                [] => text.say("Take the infection whose reproduction number is #.", &[Sym(symbol)]),
                _ => text.say(
                    "Take the infection whose reproduction number is #, alone: with # empty.",
                    &[Sym(symbol), List(absent)],
                ),
            }
        }
        match solution {
            Ok(Solution::Roots(found)) => roots(text, found, symbol, (all.len() > 1).then_some(absent)),
            Ok(Solution::None) => {
                text.say("With any positive force of infection, the equations of an equilibrium leave every infected class empty.", &[]);
                text.conclude("There is no endemic equilibrium, whatever the value of #.", &[Sym(symbol)]);
            }
            Err(gap) => text.say("#", &[text::Words(&gap.words())]),
        }
    }
    text.end_paragraph();
    if all.len() > 1 {
        text.say("No other equilibria with more than one infection were sought in symbols.", &[]);
    }
    if all.iter().any(|own| matches!(own.solution, Ok(Solution::Roots(_)))) {
        text.say("Endemic stability is not proved in symbols.", &[]);
    }
}

/// With several infections, `absent` has the classes of the others that stay empty.
fn roots(text: &mut Text, found: &Roots, r0: &Typeset, absent: Option<&[Typeset]>) {
    let (unknown, forces) = (&found.unknown, &found.forces.lines);
    if forces.is_empty() {
        text.say("Suppose that no class is empty.", &[]);
    } else {
        text.say(
            "Write the # of infection, the # at which one person is infected, as",
            &[agreeing(forces, "force", "forces"), agreeing(forces, "rate", "rates")],
        );
        text.show(&found.forces);
    }
    if !found.classes.lines.is_empty() {
        text.say("Setting each rate of change to zero gives, in terms of #,", &[Sym(unknown)]);
        text.show(&found.classes);
    }
    text.say(
        if forces.is_empty() { "The equation that is left" } else { "Putting these back into the force of infection" },
        &[],
    );
    match found.degree {
        1 => text.say("gives, besides zero,", &[]),
        degree => text.say("gives, besides zero, the roots of a polynomial of degree #:", &[Number(degree as f64)]),
    }
    text.show(&found.equation);
    if !found.closed.lines.is_empty() {
        text.say("With this,", &[]);
        text.show(&found.closed);
    }
    let kind = || {
        text::Words(match (forces.is_empty(), absent) {
            (true, None) => "equilibrium with no class empty",
            (true, Some(_)) => "such equilibrium with no other class empty",
            (false, None) => "endemic equilibrium",
            (false, Some([])) => "endemic equilibrium that has this infection",
            (false, Some(_)) => "endemic equilibrium with this infection alone",
        })
    };
    match (found.count, &found.coefficients[..]) {
        (Count::OneAboveThreshold, coefficients) => {
            if let Some(constant) = coefficients.first() {
                text.say("# has the sign of $1 − #$, and no other coefficient is negative. By Descartes’ rule of signs:", &[Sym(constant), Sym(r0)]);
            }
            text.conclude("There is exactly one # if $# > 1$, and none if $# ≤ 1$.", &[kind(), Sym(r0), Sym(r0)]);
        }
        (Count::MayBeTwo, [c, b, a]) => {
            text.say("# is positive, and # has the sign of $1 − #$. The sign of # was not settled.", &[Sym(a), Sym(c), Sym(r0), Sym(b)]);
            text.conclude(
                "There is exactly one # if $# > 1$. If $# < 1$, there are two where $# < 0$ and $#^2 > 4 # #$, and none where $# ≥ 0$ or $#^2 < 4 # #$.",
                &[kind(), Sym(r0), Sym(r0), Sym(b), Sym(b), Sym(a), Sym(c), Sym(b), Sym(b), Sym(a), Sym(c)],
            );
        }
        _ => text.say("A positive root gives an endemic equilibrium if it leaves no class negative. How many do so in general was not proved.", &[]),
    }
    if found.values.is_empty() {
        text.say("At the present values no root gives one.", &[]);
    }
    for (place, &(value, stability)) in found.values.iter().enumerate() {
        let opening = text::Words(if place == 0 { "At the present values there is one" } else { "There is another" });
        text.say("# where # is #.", &[opening, Sym(unknown), Number(value)]);
        let scope = [text::Words(if absent.is_some() { " in the whole model" } else { "" })];
        match stability {
            Stability::Stable => text.say("Its numerical eigenvalues show it to be locally stable#.", &scope),
            Stability::Unstable => text.say("Its numerical eigenvalues show it to be unstable#.", &scope),
            Stability::Marginal | Stability::Unknown => {}
        }
    }
}

pub fn directions(text: &mut Text, all: &[Endemic]) {
    if all.iter().all(|own| matches!(own.solution, Ok(Solution::None))) {
        return text.say("With no endemic equilibrium, no branch of them leaves the disease-free one.", &[]);
    }
    text.say("Where a reproduction number passes 1, a branch of endemic equilibria meets the disease-free one. If the branch goes forward, it starts with a few cases just above 1. If it goes backward, endemic equilibria exist just below 1 too, and bringing the number below 1 may not end the epidemic.", &[]);
    for Endemic { symbol, direction: found, solution, .. } in all {
        text.end_paragraph();
        match (found, solution) {
            (Some(found), _) => direction(text, found, symbol),
            (None, Ok(Solution::Roots(roots))) if roots.count == Count::OneAboveThreshold => {
                text.conclude(
                    "At $# = 1$ the bifurcation is forward, since there is no endemic equilibrium below it.",
                    &[Sym(symbol)],
                );
            }
            (None, _) => text.say("Its direction at $# = 1$ was not found.", &[Sym(symbol)]),
        }
    }
}

fn direction(text: &mut Text, found: &Direction, r0: &Typeset) {
    let parameter = &found.parameter;
    if found.formula.lines.is_empty() {
        text.say(
            "With the other parameters as they are, $# = 1$ where # is #.",
            &[Sym(r0), Sym(parameter), Number(found.value)],
        );
    } else {
        text.say("Take # as the parameter that varies. Then $# = 1$ at its critical value", &[Sym(parameter), Sym(r0)]);
        text.show(&found.formula);
        text.say("With the other parameters as they are, that is #.", &[Number(found.value)]);
    }
    if let Some((a, b)) = found.manifold {
        let [first, second] = &found.letters;
        text.say("There, the two coefficients of the centre manifold in theorem 4.1 of # are computed numerically: # is # and # is #.", &[Cite(Work::CastilloChavezSong), Sym(first), Number(a), Sym(second), Number(b)]);
        if b < 0.0 {
            text.say("The second is negative because a rise in # lowers #.", &[Sym(parameter), Sym(r0)]);
        }
        text.say(
            "Since # is not zero, the branch goes backward if # is positive, and forward if it is negative.",
            &[Sym(second), Sym(first)],
        );
    }
    if let Some((slope, value)) = &found.slope {
        text.say("By the polynomial above, it goes backward if # is negative at the threshold, and forward if that is positive. Here it is #.", &[Sym(slope), Number(*value)]);
    }
    match (found.is_forward, found.is_always) {
        (true, true) if let Some((slope, _)) = &found.slope => text.conclude("The bifurcation at $# = 1$ is forward for all values of the parameters. That is because, where $# = 1$, # is proved to be positive.", &[Sym(r0), Sym(r0), Sym(slope)]),
        (true, true) => text.conclude("The bifurcation at $# = 1$ is forward. The signs of the endemic solution show that for all values of the parameters.", &[Sym(r0)]),
        (true, false) => text.conclude("With these values, the bifurcation at $# = 1$ is forward. That was not proved for all values.", &[Sym(r0)]),
        (false, _) => text.conclude("With these values, the bifurcation at $# = 1$ is backward.", &[Sym(r0)]),
    }
}
