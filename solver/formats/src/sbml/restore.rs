//! Opens our own export as the text that it was made from, if nothing in the file has been changed since.

use rnought_api::protocol::Imported;
use rnought_model::Model;
use roxmltree::Node;

use super::export::export;
use super::xml::{self, attribute, child, elements, hint, is_set, list};
use crate::subject::Subject;

/// The text is trusted only if it gives this very model when it is exported again.
pub fn restored(model: Node, infected: Option<&[String]>) -> Option<Imported> {
    let text = child(hint(model)?, "source")?.text()?;
    let parsed = Model::parse(text).ok()?;
    let setup = parsed.setup();
    let subject = Subject::new(&setup, 2, Vec::new(), Vec::new()).ok().filter(|subject| subject.needs_its_text())?;
    let again = export(&subject, "", "");
    let again = xml::parse(&again).ok()?;
    let species = |node: Node| {
        let is_infected = hint(node).is_some_and(|own| is_set(own, "infected"));
        (attribute(node, "id").to_owned(), attribute(node, "name").to_owned(), is_infected)
    };
    let again = child(again.root_element(), "model")?;
    let species: Vec<_> = list(again, "Species").into_iter().map(species).collect();
    let marked = || species.iter().filter(|species| species.2).map(|species| &species.0);
    let is_as_asked = infected.is_none_or(|ids| marked().all(|id| ids.contains(id)) && marked().count() == ids.len());
    (is_as_asked && is_same(model, again)).then(|| Imported { text: format!("{text}\n"), species, renamed: Vec::new() })
}

/// But for notes, annotations, spaces and the spelling of numbers.
fn is_same(ours: Node, theirs: Node) -> bool {
    let is_alike = |a: &str, b: &str| a == b || a.parse::<f64>().is_ok_and(|number| b.parse() == Ok(number));
    let has_attributes = |node: Node, of: Node| {
        let mut wanted = of.attributes().filter(|own| own.name() != "metaid");
        wanted.all(|own| is_alike(attribute(node, own.name()), own.value().trim()))
    };
    let words = |node: Node| -> Vec<String> {
        let texts = node.children().filter(Node::is_text).filter_map(|text| text.text());
        texts.flat_map(str::split_whitespace).map(String::from).collect()
    };
    let (our_words, their_words) = (words(ours), words(theirs));
    xml::name(ours) == xml::name(theirs)
        && has_attributes(ours, theirs)
        && has_attributes(theirs, ours)
        && our_words.len() == their_words.len()
        && our_words.iter().zip(&their_words).all(|(a, b)| is_alike(a, b))
        && elements(ours).count() == elements(theirs).count()
        && elements(ours).zip(elements(theirs)).all(|(a, b)| is_same(a, b))
}
