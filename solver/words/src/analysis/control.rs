//! The conditions that an optimal control meets.

use rnought_api::Error;
use rnought_api::prose::{Section, Work};
use rnought_api::protocol::{Law, OptimalControl, Optimality};

use super::text::{self, Cite, List, Sym, Text, agreeing};
use crate::Words;

const TITLE: &str = "Optimal control";

pub fn refusal(error: &Error) -> Section {
    let mut text = Text::titled(TITLE);
    text.say("#", &[text::Words(&error.words())]);
    text.done()
}

pub fn optimality(found: &Optimality) -> Section {
    let mut text = Text::titled(TITLE);
    let (controls, hamiltonian) = (&found.controls, &found.hamiltonian[0].left);
    text.say(
        "The # may change with time, within #. The aim is the least cost",
        &[agreeing(controls, "control", "controls"), List(&found.ranges)],
    );
    text.display(&found.cost);
    text.say(
        "By the principle of #, as set out by #, each class has an adjoint: the cost still to come from one more person in it. The Hamiltonian is the running cost, plus each adjoint times its class’s rate of change. Its second line gathers that flow by flow.",
        &[Cite(Work::Pontryagin), Cite(Work::LenhartWorkman)],
    );
    text.display(&found.hamiltonian);
    text.say("Each adjoint changes at minus the derivative of # by its class:", &[Sym(hamiltonian)]);
    text.display(&found.adjoints);
    if found.ends.is_empty() {
        text.say("At the final time, every adjoint is 0.", &[]);
    } else {
        text.say("At the final time, the adjoints are 0 but for", &[]);
        text.display(&found.ends);
    }
    if found.has_events {
        text.say("These equations hold between events. Where an event takes the classes from $x$ to $g(x)$, the adjoints jump too: just before it, they are those just after it times $∂g/∂x$.", &[]);
    }
    text.say("At every time, an optimal control makes # least.", &[Sym(hamiltonian)]);
    for OptimalControl { symbol, slope, law } in controls {
        text.say("For #,", &[Sym(symbol)]);
        text.display(std::slice::from_ref(slope));
        match law {
            Law::Clamped(lines) => {
                text.say("# is a parabola in #. Its least is where this is zero, or else at the nearer end of the range:", &[Sym(hamiltonian), Sym(symbol)]);
                text.display(lines);
            }
            Law::Switching(low, high) => text.say(
                "This does not depend on #. So the optimal # is # where it is positive, and # where it is negative. Where it stays at zero the control is singular, and this rule says nothing.",
                &[Sym(symbol), Sym(symbol), Sym(low), Sym(high)],
            ),
            Law::NotFound => text.say("It is zero wherever the optimal # is inside its range. No closed form was found for that.", &[Sym(symbol)]),
        }
    }
    text.conclude(
        "An optimal control must meet these conditions. It is not proved that one exists, or that only one meets them.",
        &[],
    );
    text.done()
}
