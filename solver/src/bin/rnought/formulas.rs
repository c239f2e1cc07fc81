//! `rnought formulas`.

use rnought_api::protocol::{Describe, Formulas};
use rnought_words::analysis::formula_notes;
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::input::Loaded;
use crate::output::{note, object};

pub fn formulas(loaded: &Loaded) -> Outcome<Value> {
    let (description, forms) = (loaded.ask(Describe)?, loaded.ask(Formulas)?);
    formula_notes(&forms).into_iter().for_each(note);
    let classes = || description.classes.iter().map(|class| &class.quantity.name);
    let parameters = description.parameters.iter().map(|parameter| &parameter.quantity.name);
    Ok(json!({
        "r0": forms.r0,
        "disease_free": forms.disease_free.map(|all| object(classes().zip(all))),
        "endemic": forms.endemic.map(|all| object(classes().zip(all))),
        "indices": forms.indices.map(|all| object(parameters.zip(all))),
        "population_bound": forms.population_bound,
        "F": forms.f,
        "V": forms.v,
    }))
}
