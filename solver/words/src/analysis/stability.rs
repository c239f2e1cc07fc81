//! The stability of the disease-free equilibrium.

use rnought_api::prose::{Typeset, Work};
use rnought_api::protocol::{Global, Local, Settling, ShortfallCheck};

use super::text::{Cite, List, Sym, Text, Words, agreeing};

pub fn local(text: &mut Text, found: &Local, r0: &Typeset) {
    text.say("The Jacobian holds the derivative of each rate of change by each class. At the disease-free equilibrium, with a row and a column for #, it is", &[List(&found.classes)]);
    text.show(&found.jacobian);
    let alone = &found.eigenvalues.lines;
    if !alone.is_empty() {
        text.say("# can be read off its diagonal:", &[agreeing(alone, "One eigenvalue", "These eigenvalues")]);
        text.show(&found.eigenvalues);
    }
    for (classes, equation) in &found.blocks {
        match equation {
            Some(equation) => {
                text.say("The eigenvalues of the block for # are the roots of", &[List(classes)]);
                text.show(equation);
            }
            None => text.say("The characteristic equation of the block for # is too long to show.", &[List(classes)]),
        }
    }
    text.end_paragraph();
    if !found.has_signs {
        return text.say("The theorem of # needs $!F$ to have no negative entry, and $!V$ no positive entry off its diagonal. That could not be proved, so nothing is concluded.", &[Cite(Work::VanDenDriesscheWatmough)]);
    }
    text.say(
        "The block of the infected classes is $!F − !V$. No entry of $!F$ is negative, and none of $!V$ is positive off its diagonal. So by theorem 2 of #, all its eigenvalues have negative real parts if $# < 1$, and one is positive if $# > 1$.",
        &[Cite(Work::VanDenDriesscheWatmough), Sym(r0), Sym(r0)],
    );
    let both = [Sym(r0), Sym(r0)];
    match found.uninfected {
        Settling::Stable => {
            text.say("The other eigenvalues always have negative real parts.", &[]);
            text.conclude(
                "The disease-free equilibrium is locally asymptotically stable if $# < 1$, and unstable if $# > 1$.",
                &both,
            );
        }
        Settling::StableOnTotals => {
            text.say("A conserved total gives an eigenvalue of zero. Any others have negative real parts.", &[]);
            text.conclude("Among states with the same total, the disease-free equilibrium is locally asymptotically stable if $# < 1$. It is unstable if $# > 1$.", &both);
        }
        Settling::Neutral => {
            text.say("Zero is among the other eigenvalues, so the Jacobian cannot show that the classes return to where they were.", &[]);
            text.conclude(
                "To first order, a few cases die away if $# < 1$. The disease-free equilibrium is unstable if $# > 1$.",
                &both,
            );
        }
        Settling::Unknown => {
            text.say("The signs of the other eigenvalues could not be proved, so stability is not shown.", &[]);
            text.conclude("The disease-free equilibrium is unstable if $# > 1$.", &both[..1]);
        }
    }
}

pub fn global(text: &mut Text, found: &Global, r0: &Typeset, region: Option<&Typeset>) {
    let (shortfall, nameless) = (&found.symbol, Typeset::of("Ω", &[]));
    let region = region.unwrap_or(&nameless);
    text.say(
        "Following #, write the equations of the infected classes $!Z$ as $d!Z/dt = (!F − !V) !Z − #$. So # measures how far their growth falls short of its linear form.",
        &[Cite(Work::CastilloChavezFengHuang), Sym(shortfall), Sym(shortfall)],
    );
    match found.shortfall.lines.is_empty() {
        true => text.say("Here it is zero.", &[]),
        false => text.say("Its entries that are not zero are", &[]),
    }
    text.show(&found.shortfall);
    text.say("The theorem’s condition H2 is that no entry is negative.", &[]);
    let within = match &found.check {
        ShortfallCheck::HoldsEverywhere => {
            text.say("That holds wherever no class is negative.", &[]);
            None
        }
        ShortfallCheck::HoldsInRegion => {
            text.say("That holds in #.", &[Sym(region)]);
            None
        }
        ShortfallCheck::HoldsUnder(bounds) => {
            text.say("That holds where #, and a run that starts so stays so.", &[Sym(bounds)]);
            Some(bounds)
        }
        ShortfallCheck::Fails { class, state } => {
            text.say(
                "It fails: at the present values, the entry for # is negative where #.",
                &[Sym(class), List(state)],
            );
            return text.conclude("Global stability is not proved by this theorem, nor by the Lyapunov function of #, which needs the same condition.", &[Cite(Work::ShuaiVanDenDriessche)]);
        }
        ShortfallCheck::Undecided => {
            text.say("Neither a proof of that nor a state at which it fails was found.", &[]);
            return text.conclude("Global stability is not proved.", &[]);
        }
    };
    match found.settles {
        true => text.say("Condition H1 holds too: with no infection the other classes follow linear equations, whose eigenvalues bring them to the equilibrium from any start.", &[]),
        false => text.say("Condition H1, that with no infection the other classes reach that one equilibrium from any start, was not shown.", &[]),
    }
    if !found.lyapunov.is_empty() {
        text.end_paragraph();
        text.say(
            "The method of # then gives #. # weights are a left eigenvector of $!V^{−1} !F$, times $!V^{−1}$:",
            &[
                Cite(Work::ShuaiVanDenDriessche),
                match found.is_each_covered {
                    true => agreeing(&found.lyapunov, "a Lyapunov function", "a Lyapunov function for each block"),
                    false => Words("a Lyapunov function for only some of the infections"),
                },
                agreeing(&found.lyapunov, "Its", "The"),
            ],
        );
        found.lyapunov.iter().for_each(|function| text.show(function));
        text.say("No weight is negative, so where H2 holds this cannot rise if $# ≤ 1$.", &[Sym(r0)]);
    }
    if !found.is_each_covered && found.is_positive {
        text.say("What follows needs no Lyapunov function. By H2, $!Z$ stays at or below the solution of $d!Z/dt = (!F − !V) !Z$, and that falls to zero if $# < 1$.", &[Sym(r0)]);
    }
    let (with, bounds) = within.map_or((Words(""), Words("")), |bounds| (Words(" with "), Sym(bounds)));
    match (found.is_positive, found.is_bounded, found.settles) {
        (false, ..) => text.conclude("Global stability is not proved, since it was not shown that no class goes negative.", &[]),
        (_, true, true) => text.conclude("If $# < 1$, the disease-free equilibrium is globally asymptotically stable in ###.", &[Sym(r0), Sym(region), with, bounds]),
        (_, true, false) => text.conclude("If $# < 1$, the infection dies out from every start in ###.", &[Sym(r0), Sym(region), with, bounds]),
        (_, false, _) => text.conclude("If $# < 1$, the infection dies out from every start##. No bounded region was found, so nothing more is claimed.", &[Sym(r0), with, bounds]),
    }
}
