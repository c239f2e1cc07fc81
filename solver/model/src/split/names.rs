//! The names that a split adds, none of which the model uses.

use std::cell::RefCell;
use std::collections::HashSet;

use rnought_api::name::canonical;
use rnought_api::protocol::Split;

use crate::language::token::{self, Kind};

const LETTERS: [[&str; 2]; 6] = [["g", "h"], ["a", "b"], ["i", "j"], ["x", "y"], ["m", "n"], ["u", "v"]];

pub struct Names {
    /// For one's own group, and for the group that is met.
    pub letters: [String; 2],
    pub share: String,
    pub mixing: String,
    /// The set's title as a part of a name.
    suffix: String,
    used: RefCell<HashSet<String>>,
}

pub fn title(plan: &Split) -> &str {
    if plan.title.is_empty() { "Group" } else { &plan.title }
}

impl Names {
    pub fn new(text: &str, plan: &Split) -> Self {
        let word = |token: &token::Token| if token.kind == Kind::Text { token.unquoted() } else { token.text.into() };
        let words = token::physical_lines(text).concat().iter().map(word).collect::<Vec<_>>();
        let all = words.iter().chain(plan.groups.iter().map(|group| &group.name));
        let mut used: HashSet<String> = all.map(|name| canonical(name)).collect();
        let numbered = (2..).map(|number| ["g", "h"].map(|letter| format!("{letter}{number}")));
        let mut pairs = LETTERS.into_iter().map(|pair| pair.map(String::from)).chain(numbered);
        let letters = pairs.find(|pair| pair.iter().all(|letter| !used.contains(letter))).unwrap_or_default();
        used.extend(letters.clone());
        let suffix = title(plan).to_lowercase().chars().take_while(char::is_ascii_alphabetic).take(12).collect();
        let names = Self { letters, share: String::new(), mixing: String::new(), suffix, used: used.into() };
        Self { share: names.fresh("share"), mixing: names.fresh("mixing"), ..names }
    }

    /// `share`, or else `share_age`, or else `share2`.
    pub fn fresh(&self, stem: &str) -> String {
        let titled = (!self.suffix.is_empty()).then(|| format!("{stem}_{}", self.suffix));
        let mut candidates =
            [stem.to_owned()].into_iter().chain(titled).chain((2..).map(|number| format!("{stem}{number}")));
        candidates.find(|name| self.used.borrow_mut().insert(canonical(name))).unwrap_or_default()
    }
}
