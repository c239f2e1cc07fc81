//! What was guessed, and what may be wrong, in pasted equations.

use rnought_api::error::PasteDoubt;
use rnought_api::name::shown;
use rnought_api::protocol::{Proposal, Slot};
use rnought_api::scenario::Named;

use crate::number::significant;
use crate::{Words, listed};

impl Words for PasteDoubt {
    fn words(&self) -> String {
        match self {
            Self::MayBeProduct { name, product, .. } => format!("Is {name} one parameter? If it is a product, write {product}. If it is not, give it a value."),
            Self::NoEquation(name) => format!("Is {name} a class? It has no equation, so it was taken for a fixed number. Add its equation, or give it a value."),
            Self::LostFraction(total) => format!("A term is multiplied by {total}. Should it be divided by {total}? Copying from a PDF loses the line of a fraction. If it is right, put {total} first in the term."),
            Self::DividedByOne => "A term is divided by 1. Are brackets missing, as in beta*S*I/(1 + a*I)?".into(),
            Self::NoiseLeftOut => "The random terms were left out, so R₀ is that of the model without noise. A noise line can add them later.".into(),
            Self::Unused(names) => format!("No equation uses the value that is given for {}. Do the equations have another name for it?", listed(names.iter().map(|name| shown(name)))),
            Self::Negative(name) => format!("Should {} be below zero? A range such as 0.2–0.4 is read as a subtraction: pick one value. If it is negative, change the sign in the equations instead.", shown(name)),
            Self::Thousands(number) => format!("In {number}, the comma was taken to separate thousands."),
            Self::Converted { name, from, to } => format!("{} was given in {}, and has been changed to {}.", shown(name), from.name(), to.name()),
            Self::WordsAfter { name, words } => format!("“{words}” after the value of {} was not understood. If it is a unit of time or a factor, change the value to match.", shown(name)),
            Self::R0AsStart => "R0 was taken for the start of class R. If it is the reproduction number, change that start.".into(),
            Self::StartsDiffer { total, size, sum } => format!("The starts add up to {}, but {} is {}. Which is right?", significant(*sum, 6), shown(total), significant(*size, 6)),
            Self::TotalOfGroups => "N adds up groups that nobody moves between, such as people and mosquitoes. Should it count only one of them?".into(),
            Self::ZeroR0 => "R₀ is 0, so nobody can be infected. Are the infected classes right, and the new infections?".into(),
            Self::OddR0(r0) => format!("An R₀ of {} is unusual. Are the values and the starts in the same units, and is a “/N” missing or too many?", significant(*r0, 3)),
            Self::NoR0(reason) => format!("R₀ is undefined. {} Are the infected classes and the values right?", reason.words()),
        }
    }
}

/// R₀, and how many guesses it may rest on.
pub fn proposed_r0(proposal: &Proposal) -> Option<String> {
    let r0 = significant(proposal.r0?, 4);
    Some(match proposal.items.iter().any(|item| item.is_guess) {
        true => format!("R₀ would be {r0}, with the guesses that are marked below."),
        false => format!("R₀ would be {r0}."),
    })
}

/// For the command, which has no fields to mark.
pub fn proposal_notes(proposal: &Proposal) -> Vec<String> {
    let guess = |slot: &Slot, text: &str| match slot {
        Slot::Start(class) => format!("{class}(0) = {text}"),
        Slot::Equation(name) | Slot::Value(name) => format!("{name} = {text}"),
    };
    let guesses: Vec<String> =
        proposal.items.iter().filter(|item| item.is_guess).map(|item| guess(&item.slot, &item.text)).collect();
    let infected = listed(proposal.classes.iter().filter(|class| class.1).map(|class| class.0.clone()));
    let notes = [
        (!infected.is_empty()).then(|| format!("Taken to be infected: {infected}.")),
        (!guesses.is_empty()).then(|| format!("Not given, and so guessed as placeholders: {}.", guesses.join(", "))),
        matches!(proposal.time, Some((_, None)))
            .then(|| "No unit of time was given. Add one to the time line, such as \"days\".".into()),
    ];
    let left_out = proposal.left_out.iter().map(|text| format!("Left out: “{text}”."));
    notes.into_iter().flatten().chain(left_out).chain(proposal.doubts.iter().map(Words::words)).collect()
}
