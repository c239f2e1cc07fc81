//! Proposes a whole model for equations as a paper or a program has them.
//!
//! The text is made `plain`, sorted into `clauses`, and read as a `system`. A `draft` fills in what that leaves unsaid.

mod clauses;
mod doubts;
mod draft;
mod guess;
mod latex;
mod numbers;
mod plain;
mod prose;
mod sides;
mod spell;
mod system;

use rnought_api::error::PasteError;
use rnought_api::limits;
use rnought_api::protocol::{Proposal, Propose, WrittenFlow};

use crate::language::rewrite;
use crate::symbolic::{Notation, definition, rate_of_change};
use draft::Draft;
use system::{System, constant};

const MOST_LEFT_OUT: usize = 50;

/// `None` unless the text has an equation for a class that it does not declare. R₀ is for the caller to fill in.
pub fn propose(request: &Propose) -> Result<Option<Proposal>, PasteError> {
    if request.text.len() > limits::TEXT_BYTES {
        return Ok(None);
    }
    let Some(system) = System::read(request)? else { return Ok(None) };
    let draft = Draft::new(system, request.infected.clone(), request.until.unwrap_or(100.0))?;
    let text = draft.text();
    let model = draft::parsed(&text)?.compiled;
    let mut flows = model.inferred().to_vec();
    let mut infections = Vec::new();
    for flow in flows.iter_mut().filter(|flow| flow.to.is_some_and(|to| model.classes[to].infected)) {
        let label = WrittenFlow { ends: model.ends_of(flow), rate: Notation::Plain.write(&flow.written) };
        flow.new_infection ^= request.flipped.contains(&label);
        infections.push((label, flow.new_infection));
    }
    let is_flipped = infections.iter().any(|(label, _)| request.flipped.contains(label));
    let System { equations, values, left_out, unit, states_time, .. } = &draft.system;
    let slopes = equations.0.iter().map(|(class, slope)| rate_of_change(class, slope));
    let definitions = values.0.iter().filter(|(_, value)| constant(value).is_none());
    let definitions = definitions.map(|(name, value)| definition(name, value));
    Ok(Some(Proposal {
        equations: slopes.chain(definitions).collect(),
        classes: model.classes.iter().map(|class| (class.name.clone(), class.infected)).collect(),
        items: draft.items(),
        infections,
        time: (!states_time).then_some((draft.until, *unit)),
        left_out: left_out.iter().take(MOST_LEFT_OUT).cloned().collect(),
        doubts: doubts::find(&draft, &model),
        r0: None,
        text: if is_flipped {
            rewrite::as_flows(&text, &flows.iter().map(|flow| model.flow_line(flow)).collect::<Vec<_>>())
        } else {
            text
        },
    }))
}
