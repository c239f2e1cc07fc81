//! Writes the `disease` lines for a model that has none.

use rnought_api::groups::Kind;
use rnought_api::name::written;
use rnought_api::protocol::{DiseaseOffer, FindDiseases, Response};
use rnought_api::{ClassId, limits};
use rnought_model::{Compiled, Model};
use rnought_numerics::diseases::separate_infections;

use crate::context::{Context, Solve};

const PLAIN_NAMES: [&str; limits::DISEASES] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];
/// Words that tell classes apart, and name no disease.
const COMMON_WORDS: [&str; 12] =
    ["with", "and", "the", "of", "by", "in", "only", "infected", "infectious", "infection", "strain", "people"];

impl Solve for FindDiseases {
    fn solve(self, Context { text, setup, .. }: &Context) -> Response<Self> {
        let model = setup.model;
        let found = if model.diseases.is_empty() { separate_infections(model) } else { Vec::new() };
        if !(2..=limits::DISEASES).contains(&found.len()) {
            return Ok(None);
        }
        let offer = |names: Vec<&str>| {
            let line =
                |(name, carriers): (&str, &Vec<ClassId>)| format!("disease {name} : {}", listed(model, carriers));
            let lines: Vec<String> = names.into_iter().zip(&found).map(line).collect();
            let text = format!("{}\n{}\n", text.trim_end(), lines.join("\n"));
            Model::parse(&text).is_ok().then_some(DiseaseOffer { lines, text })
        };
        let described: Option<Vec<&str>> = found.iter().map(|carriers| name(model, carriers, &found)).collect();
        Ok(described.and_then(offer).or_else(|| offer(PLAIN_NAMES.into())))
    }
}

/// A class with groups is named once, if all of its elements carry the disease.
fn listed(model: &Compiled, carriers: &[ClassId]) -> String {
    let carries = |element: usize| carriers.binary_search(&ClassId(element)).is_ok();
    let name = |&class: &ClassId| match model.groups.family_of(Kind::Class, class.0) {
        Some(family) if family.elements.clone().all(carries) => family.name().to_owned(),
        _ => written(&model.classes[class].name),
    };
    let mut names: Vec<String> = carriers.iter().map(name).collect();
    names.dedup();
    names.join(", ")
}

/// A word that describes all who spread only this disease, and no infected class without it: the “TB” of “Latent TB” and
/// “Active TB”.
fn name<'m>(model: &'m Compiled, carriers: &[ClassId], all: &[Vec<ClassId>]) -> Option<&'m str> {
    let words = |class: ClassId| model.classes[class].description.split(|c: char| !c.is_alphanumeric());
    let has = |class: ClassId, word: &str| words(class).any(|own| own.eq_ignore_ascii_case(word));
    let is_single = |class: &ClassId| all.iter().filter(|carriers| carriers.binary_search(class).is_ok()).count() == 1;
    let (with, without): (Vec<ClassId>, Vec<ClassId>) =
        model.infectious.iter().copied().filter(is_single).partition(|class| carriers.contains(class));
    words(*with.first()?).find(|word| {
        let is_name = word.starts_with(char::is_alphabetic) && !COMMON_WORDS.contains(&word.to_lowercase().as_str());
        is_name && with.iter().all(|&class| has(class, word)) && !without.iter().any(|&class| has(class, word))
    })
}
