//! The places of the diagram's boxes, in a link and in a saved model.

use super::form::{Form, Respell, Rows, Table};
use crate::error::Names;

/// Where the user has put the centres of the boxes, by the names of their classes.
pub type Places = Vec<(String, (f64, f64))>;

/// No box's centre is further from the origin, across or down.
pub const FURTHEST_PLACE: f64 = 4000.0;

/// Starts the comment that holds them in a model's file.
const COMMENT: &str = "# diagram places: ";

/// `S:0:0,I:176:0`.
#[derive(Clone, Copy)]
pub struct PlacesForm;

impl Form for PlacesForm {
    type Value = Places;

    fn read(self, text: &str) -> Option<Places> {
        let place = |(name, at): (String, Vec<f64>)| {
            at.iter().all(|own| own.abs() <= FURTHEST_PLACE).then(|| (name, (at[0], at[1])))
        };
        Table(2, 2).read(text)?.0.into_iter().map(place).collect()
    }

    fn write(self, places: &Places) -> String {
        Table(2, 2).write(&Rows(places.iter().map(|(name, (x, y))| (name.clone(), vec![*x, *y])).collect()))
    }

    fn conform(self, places: &mut Places, respell: Respell) {
        let spelt = respell(Names::Classes, &places.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>());
        *places = spelt.into_iter().zip(&*places).filter_map(|(name, own)| Some((name?, own.1))).collect();
    }
}

/// A model's text with the places as its last line, in place of any that it had.
pub fn with_places(text: &str, places: &Places) -> String {
    if places.is_empty() {
        return text.into();
    }
    let text = without_places(text).0;
    format!("{text}{}{COMMENT}{}\n", if text.ends_with('\n') { "" } else { "\n" }, PlacesForm.write(places))
}

/// Takes them out again. A line that cannot be read stays, as the comment that it is.
pub fn without_places(text: &str) -> (String, Places) {
    let (mut rest, mut places) = (String::new(), Places::new());
    for line in text.split_inclusive(['\n', '\r']) {
        match line.trim().strip_prefix(COMMENT).and_then(|own| PlacesForm.read(own)) {
            Some(own) => places = own,
            None => rest += line,
        }
    }
    (rest, places)
}
