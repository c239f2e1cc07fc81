//! Writes a model's text again with one more set of groups.
//!
//! Each group starts as a small copy of the population: with a share w of the people, it has w times each class and
//! each flow. Only where someone at risk meets the infected does it read the other groups. So groups that are alike,
//! and mix at random, add up to the model as it was.

mod added;
mod align;
mod degree;
mod matrix;
mod meeting;
mod mixed;
mod names;
mod plan;
mod statements;
mod survey;
mod translate;
mod whole;

use rnought_api::description::Quantity;
use rnought_api::error::{SplitDoubt, SplitError};
use rnought_api::limits;
use rnought_api::name::same;
use rnought_api::protocol::{Mixing, Side, Split, SplitParameter};
use rnought_api::scenario::Values;

use crate::folded::Folded;
use crate::language::{Report, rewrite, statement};
use crate::parts::Parameter;
use crate::setup::Setup;
use crate::syntax::Statement;
use names::Names;
use survey::Survey;
use translate::Translator;

pub use matrix::imbalance;

/// A smaller share may come from rounded sizes and rates.
const UNMATCHED_CONTACTS: f64 = 0.01;

pub struct Written {
    pub text: String,
    pub doubts: Vec<SplitDoubt>,
}

/// `setup` is the model of `text` with these `values`, which the new text has as its own.
pub fn write(text: &str, values: &Values, setup: &Setup, plan: &Split) -> Result<Written, SplitError> {
    let model = setup.model;
    let plan = plan::checked(plan, model)?;
    let (text, became_flows) = prepared(text, values, setup);
    let statements = parse(&text);
    let survey = Survey::new(&statements, model, &plan);
    if let Some(other) = plan.differing.iter().find(|own| !survey.may_differ(&own.name)) {
        return Err(SplitError::CannotDiffer(other.name.clone()));
    }
    let translator = Translator::new(&survey, Names::new(&text, &plan));
    let mut edits = statements::Edits::new(&text, &statements, &translator, &plan);
    let ending = added::ending(&translator, &plan)?;
    edits.define();
    let meets = translator.has_meetings();
    let (body, mut doubts) = edits.applied(&added::opening(&translator.names, &plan));

    let text = format!("{}\n\n{ending}", align::aligned(&body).trim_end());
    if text.len() > limits::TEXT_BYTES {
        return Err(SplitError::TextTooLong);
    }
    let has_pathogen = model.infected_people().len() < model.infected().len();
    let rates = || plan.differing.iter().filter(|own| own.side == Side::Contacts);
    let [made, met] = [0, 1].map(|group| rates().fold(plan.groups[group].size, |all, own| all * own.values[group]));
    let is_unequal = (made - met).abs() > UNMATCHED_CONTACTS * made.max(met);
    let general = [
        (!meets, SplitDoubt::NobodyMeets),
        (has_pathogen || survey.has_vectors(), SplitDoubt::SeveralPopulations),
        (meets && plan.mixing == Mixing::OtherOnly && is_unequal, SplitDoubt::UnequalPartners),
        (!model.noises.is_empty(), SplitDoubt::SeparateNoise),
        (became_flows, SplitDoubt::EquationsBecameFlows),
    ];
    doubts.extend(general.into_iter().filter(|(applies, _)| *applies).map(|(_, doubt)| doubt));
    Ok(Written { text, doubts })
}

/// Those that can be given a value for each group.
pub fn parameters(text: &str, values: &Values, setup: &Setup) -> Vec<SplitParameter> {
    let plan = Split { title: String::new(), groups: Vec::new(), mixing: Mixing::Random, differing: Vec::new() };
    let (text, _) = prepared(text, values, setup);
    let statements = parse(&text);
    let survey = Survey::new(&statements, setup.model, &plan);
    let translator = Translator::new(&survey, Names::new(&text, &plan));
    // Writing the model finds the parameters that take part in its meetings.
    statements::Edits::new(&text, &statements, &translator, &plan);
    let offer = |(parameter, &value): (&Parameter, &f64)| {
        let name = &parameter.name;
        let side = translator.sides.borrow().iter().find(|(own, _)| same(own, name)).map(|(_, side)| *side);
        let side = side.map(|side| match side {
            Side::AtRisk if counts_contacts(parameter) => Side::Contacts,
            Side::AtRisk if survey.only_moves_infected(name) || survey.weighs_routes(name) => Side::Infectious,
            _ => side,
        });
        let quantity = Quantity { name: parameter.name.clone(), description: parameter.description.clone() };
        SplitParameter { quantity, value, side }
    };
    let all = setup.model.parameters.iter().zip(&setup.parameters);
    all.filter(|(parameter, _)| survey.may_differ(&parameter.name)).map(offer).collect()
}

fn counts_contacts(parameter: &Parameter) -> bool {
    let text = parameter.description.to_lowercase();
    let has = |phrases: &[&str]| phrases.iter().any(|phrase| text.contains(phrase));
    has(&["partners", "contacts", "contact rate"]) && !has(&["transmission", "avoided", "share"])
}

fn parse(text: &str) -> Vec<Statement> {
    statement::parse(text, &mut Report::new(text))
}

/// With the values written in, and with whether its equations became flows. Those that have indices stay equations.
fn prepared(text: &str, values: &Values, setup: &Setup) -> (String, bool) {
    let model = setup.model;
    let becomes_flows =
        model.inferred_flows > 0 && !parse(text).iter().any(|own| matches!(own, Statement::Strata { .. }));
    let text = if becomes_flows {
        rewrite::as_flows(text, &Folded::new(model).inferred_lines(model))
    } else {
        text.to_owned()
    };
    (rewrite::with_values(&text.replace("\r\n", "\n"), values), becomes_flows)
}
