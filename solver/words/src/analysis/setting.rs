//! What is assumed, where the classes stay, and the state with no disease.

use rnought_api::prose::Work;
use rnought_api::protocol::{Bound, DiseaseFree, Population, Positivity, Premises, Region};

use super::text::{Cite, List, Sym, Text, agreeing};

pub fn premises(text: &mut Text, premises: &Premises) {
    let Premises { conditions, unmet, negative, held, .. } = premises;
    text.say("Each formula below was derived in symbols, and then checked against the numerical solver at several sets of values. A result is stated only where the signs that it needs were proved.", &[]);
    text.end_paragraph();
    if premises.leaves_out_rules {
        text.say("The analysis is of the model without its interventions and events.", &[]);
    }
    if premises.leaves_out_noise {
        text.say("The noise is left out.", &[]);
    }
    if let tallies @ [_, ..] = &premises.tallies[..] {
        text.say(
            "# only #: nobody leaves #, and no rate depends on #. So # left out, and all that follows is about the other classes.",
            &[
                List(tallies),
                agreeing(tallies, "keeps a count", "keep counts"),
                agreeing(tallies, "it", "them"),
                agreeing(tallies, "it", "them"),
                agreeing(tallies, "it is", "they are"),
            ],
        );
    }
    if premises.has_corners {
        text.say("Some rate has a limit or a condition. The disease-free equilibrium, and all that rests on it, is for values at which the same case applies as at the present ones.", &[]);
    }
    if premises.is_frozen {
        text.say("For the disease-free equilibrium and #, rates that change with time are taken at the start. So # is no threshold for the long run.", &[Sym(&premises.r0), Sym(&premises.r0)]);
    }
    if !held.is_empty() {
        text.say(
            "# # 0 and # left out, since any other value would change the disease-free equilibrium.",
            &[List(held), agreeing(held, "is", "are"), agreeing(held, "is", "are")],
        );
    }
    match &negative[..] {
        [] => text.say("All parameters are taken to be positive.", &[]),
        _ => text.say("All parameters but # are taken to be positive.", &[List(negative)]),
    }
    if !conditions.lines.is_empty() {
        text.say("It is also assumed that", &[]);
        text.show(conditions);
    }
    if !unmet.is_empty() {
        text.say(
            "At the present values, # # not positive. The results are not proved for these values.",
            &[List(unmet), agreeing(unmet, "is", "are")],
        );
    }
}

pub fn positivity(text: &mut Text, Positivity { faces, falling, undecided, is_smooth }: &Positivity) {
    text.say("A class can go below zero only by falling while it is empty. When one class is empty and no other is negative, its rate of change is", &[]);
    text.show(faces);
    if !falling.is_empty() {
        text.say("For # this is negative at some states, so # can go below zero. A flow out of a class should vanish when the class is empty, and a flow into it should not be negative.", &[List(falling), agreeing(falling, "that class", "those classes")]);
    }
    if !undecided.is_empty() {
        text.say(
            "For # its sign could not be proved, so it is not shown that every class stays at or above zero.",
            &[List(undecided)],
        );
    }
    match (falling.is_empty() && undecided.is_empty(), is_smooth) {
        (false, _) => {}
        (true, true) => {
            text.say("None of these is negative, and the rates are smooth wherever they are defined. So the usual argument applies, as in #.", &[Cite(Work::Thieme)]);
            text.conclude("If no class starts negative, none ever becomes negative.", &[]);
        }
        (true, false) => text.say("None of these is negative. The usual argument, as in #, also needs smooth rates, and that was not checked: some have a root, a power, a corner or a jump.", &[Cite(Work::Thieme)]),
    }
}

fn population(text: &mut Text, Population { total, slope, bound }: &Population, is_first: bool) {
    text.end_paragraph();
    text.say(
        if is_first {
            "Adding the equations gives the rate of change of the total:"
        } else {
            "For the next population,"
        },
        &[],
    );
    text.show(slope);
    match bound {
        Bound::Constant => text.say("So # never changes.", &[Sym(total)]),
        Bound::NeverRises => {
            text.say("This is never positive, so # never rises above its starting value.", &[Sym(total)])
        }
        Bound::Below { slope, level } => {
            if !slope.lines.is_empty() {
                text.say(
                    if is_first {
                        "While no class is negative,"
                    } else {
                        "While no class is negative, and within any bounds above,"
                    },
                    &[],
                );
                text.show(slope);
            }
            text.say(
                "So # falls whenever it is above #. If it starts at or below that level, it never passes it.",
                &[Sym(total), Sym(level)],
            );
        }
        Bound::Weighted { sum, weights, slope, level } => {
            text.say("Infected people bring others in, so the usual bound, recruitment over the death rate, does not follow. Instead, weight each infected class by the time that one member, and all whom that member brings in, will spend infected:", &[]);
            text.show(weights);
            text.say("A new infection does not change #, and", &[Sym(sum)]);
            text.show(slope);
            text.say(
                "So # falls whenever it is above #. Its weights are positive, so every class is bounded too.",
                &[Sym(sum), Sym(level)],
            );
        }
        Bound::NotFound => text
            .say("No bound on # was found from this. That does not show that it grows without limit.", &[Sym(total)]),
    }
}

pub fn region(text: &mut Text, Region { populations, name, set }: &Region) {
    populations.iter().enumerate().for_each(|(place, own)| population(text, own, place == 0));
    if let Some(set) = set {
        text.end_paragraph();
        text.say("This gives the region", &[]);
        text.show(set);
        text.conclude(
            "# is bounded, and a run that starts in it stays in it while no class is negative.",
            &[Sym(name)],
        );
    }
}

pub fn disease_free(text: &mut Text, DiseaseFree { state, open, follows_starts, is_imposed }: &DiseaseFree) {
    match is_imposed {
        true => text.say("The model’s text sets the disease-free state. It is not an equilibrium, so its stability is not analysed. A raised 0 marks a class’s value there:", &[]),
        false => text.say("With every infected class empty and every rate of change set to zero, the equations give the disease-free equilibrium. A raised 0 marks a class’s value there:", &[]),
    }
    text.show(state);
    if *follows_starts {
        text.say("The equations alone do not fix it, since with no infection a total is conserved. It is the one that has the starting total, with the infected counted as they were before infection.", &[]);
    }
    if !open.is_empty() {
        text.say(
            "No closed form was found for #. # computed numerically.",
            &[List(open), agreeing(open, "It is", "They are")],
        );
    }
}
