//! The reproduction number, and how it answers to each parameter.

use rnought_api::prose::{Typeset, Work};
use rnought_api::protocol::{Generations, IndexFormulas, Premises, Radius};

use super::text::{self, Cite, List, Number, Sym, Text, agreeing};
use crate::Words;

pub fn generations(text: &mut Text, found: &Generations, r0: &Typeset) {
    let Generations { classes, harmless, entered, .. } = found;
    text.say(
        "# is the number of new cases that one case causes at the disease-free equilibrium. It is found from the next-generation matrix of #, as set out by #. Near that equilibrium, $!F$ holds the rates of new infections. $!V$ holds the rates at which the infected leave each class, less those at which they enter it in other ways.",
        &[Sym(r0), Cite(Work::DiekmannHeesterbeekMetz), Cite(Work::VanDenDriesscheWatmough)],
    );
    if !harmless.is_empty() {
        text.say(
            "# # to no new infection, and # left out.",
            &[List(harmless), agreeing(harmless, "leads", "lead"), agreeing(harmless, "is", "are")],
        );
    }
    text.say("With a row and a column for #,", &[List(classes)]);
    text.show(&found.f_and_v);
    match (&found.next_generation, &entered[..]) {
        (Err(gap), _) => text.say("The next-generation matrix is $!F !V^{−1}$. #", &[text::Words(&gap.words())]),
        (Ok(shown), _) => {
            text.say("An entry of $!V^{−1}$ is the time that a newcomer to its column’s class will spend in its row’s class. The next-generation matrix is $!F !V^{−1}$, and # is its largest eigenvalue.", &[Sym(r0)]);
            match &entered[..] {
                [] => text.say("Near the disease-free equilibrium no new infection arises.", &[]),
                [only] => text.say(
                    "New infections enter only #, so that is the entry for # on the matrix’s diagonal.",
                    &[Sym(only), Sym(only)],
                ),
                _ => text.say(
                    "New infections enter #, so only their rows and columns count. These make up $!K$.",
                    &[List(entered)],
                ),
            }
            if !shown.lines.is_empty() {
                text.say("Here", &[]);
                text.show(shown);
            }
        }
    }
    match &found.blocks {
        Ok(blocks) => {
            if blocks.len() > 1 {
                text.say("$!K$ falls into blocks, each with a reproduction number of its own.", &[]);
            }
            blocks.iter().for_each(|block| radius(text, block, blocks.len() > 1));
        }
        Err(gap) if found.next_generation.is_ok() => {
            text.say("As for that eigenvalue: #", &[text::Words(&gap.words())])
        }
        Err(_) => {}
    }
    if let Some(largest) = &found.largest {
        text.say(if entered.is_empty() { "So" } else { "# is the largest of these numbers:" }, &[Sym(r0)]);
        text.show(largest);
    }
    match &found.value {
        Ok(value) => text.conclude("At the present values, # is #.", &[Sym(r0), Number(*value)]),
        Err(reason) => text.conclude(
            "At the present values # is undefined, and the formula’s value has no meaning. #",
            &[Sym(r0), text::Words(&reason.words())],
        ),
    }
}

fn radius(
    text: &mut Text,
    Radius { symbol, entered, formula, steps, routes, value }: &Radius,
    is_one_of_several: bool,
) {
    match is_one_of_several {
        true => text.say("For the infections that enter #,", &[List(entered)]),
        false => text.say("So", &[]),
    }
    text.show(formula);
    if *steps > 1 {
        text.say("Infection takes # generations to come round, as from host to vector and back, and the root gives the mean for one generation.", &[Number(f64::from(*steps))]);
    }
    if !routes.is_empty() {
        text.say("Each part is one route of infection.", &[]);
    }
    for route in routes {
        match route.value {
            Some(value) => text.say(
                "# counts the infections caused while in #, and is #.",
                &[Sym(&route.symbol), Sym(&route.class), Number(value)],
            ),
            None => text.say("# counts the infections caused while in #.", &[Sym(&route.symbol), Sym(&route.class)]),
        }
    }
    if let Some(value) = value.filter(|_| is_one_of_several) {
        text.say("At the present values, # is #.", &[Sym(symbol), Number(value)]);
        text.end_paragraph();
    }
}

pub fn indices(text: &mut Text, all: &[IndexFormulas], premises: &Premises) {
    let (r0, any) = (&premises.r0, &premises.any_parameter);
    if all.is_empty() {
        return text.say("# is 0, so it has no indices.", &[Sym(r0)]);
    }
    text.say(
        "The index of a parameter # is $Υ_{#} = (#/#) ∂#/∂#$, as in #. A rise of 1% in # changes # by about $Υ_{#}$ per cent. The numbers are those at the present values.",
        &[Sym(any), Sym(any), Sym(any), Sym(r0), Sym(r0), Sym(any), Cite(Work::ChitnisHymanCushing), Sym(any), Sym(r0), Sym(any)],
    );
    if all.len() > 1 {
        text.say("Each block has indices of its own, and those of # are the largest block’s.", &[Sym(r0)]);
    }
    for IndexFormulas { symbol, indices, absent, missing, strongest } in all {
        if all.len() > 1 {
            text.end_paragraph();
            text.say("For #:", &[Sym(symbol)]);
        }
        text.show(indices);
        if !absent.is_empty() {
            text.say("# # no effect on #.", &[List(absent), agreeing(absent, "has", "have"), Sym(symbol)]);
        }
        if !missing.is_empty() {
            text.say("No short formula was found for #.", &[List(missing)]);
        }
        if let Some((parameter, index)) = strongest {
            let way = text::Words(if *index > 0.0 { "raises" } else { "lowers" });
            text.conclude(
                "# is most sensitive to #: a rise of 1% in it # # by about #%.",
                &[Sym(symbol), Sym(parameter), way, Sym(symbol), Number(index.abs())],
            );
        }
    }
}
