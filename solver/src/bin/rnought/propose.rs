//! `rnought propose`.

use std::path::Path;

use rnought_answer::SolveAlone;
use rnought_api::error::{CommandError, Mistake, PasteError};
use rnought_api::limits;
use rnought_api::protocol::Propose;
use rnought_formats::decode;
use rnought_model::{Model, has_statements};
use rnought_words::proposal_notes;

use crate::failure::{Failure, Outcome};
use crate::input::{Contents, read};
use crate::output;

pub fn propose(file: &Path, infected: Option<Vec<String>>) -> Outcome {
    let text = decode(&read(file, Contents::Model)?).map_err(Failure::answer)?;
    if text.len() > limits::TEXT_BYTES {
        return Err(Failure::answer(Mistake::TextTooLong));
    }
    let Some(proposal) = (Propose { text: text.clone(), infected: infected.clone(), ..Propose::default() }).solve()?
    else {
        return match Model::parse(&text) {
            Ok(_) => output::text(&text),
            Err(errors) if has_statements(&text) => Err(Failure::Model(errors, text)),
            Err(_) => Err(Failure::answer(PasteError::NoEquations)),
        };
    };
    if let Some(name) =
        infected.into_iter().flatten().find(|name| proposal.classes.iter().all(|class| class.0 != *name))
    {
        return Err(CommandError::UnknownSeries(name).into());
    }
    if let Some(doubt) = proposal.doubts.iter().find(|doubt| doubt.is_grave()) {
        return Err(Failure::Doubt(doubt.clone()));
    }
    proposal_notes(&proposal).into_iter().for_each(output::note);
    output::text(&proposal.text)
}
