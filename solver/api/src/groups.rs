//! Sets of groups, and the names that have one element for each combination of them.

use std::ops::Range;

use crate::name::{Quantity, element, parts, same};

/// An output with groups is drawn as one line for each, up to so many.
pub const MOST_LINES: usize = 8;

messages! {
    #[derive(Default)]
    pub struct Groups { pub sets: Vec<Strata>, pub families: Vec<Family> }

    /// One `strata` line.
    pub struct Strata { pub letters: Vec<String>, pub groups: Vec<String>, pub label: String }

    /// A name that was declared with indices. Its elements are in the order in which the last letter changes fastest.
    pub struct Family {
        pub quantity: Quantity,
        pub kind: Kind,
        /// Each letter of its declaration, with the place of its set.
        pub letters: Vec<(String, usize)>,
        /// Their places among the classes, the parameters, or the outputs and totals. Empty for a `let`.
        pub elements: Range<usize>,
        /// The parameter that scales it, or the output that adds it up. Only the page's models have these.
        pub whole: Option<usize>,
    }

    #[derive(Copy)]
    pub enum Kind { Class, Parameter, Let, Output, Total }

    /// One group of one set, by their places.
    #[derive(Copy)]
    pub struct Group { pub set: usize, pub place: usize }
}

impl Strata {
    /// What a link calls it.
    pub fn key(&self) -> &str {
        &self.letters[0]
    }

    pub fn place(&self, group: &str) -> Option<usize> {
        let bracketed = |group: &str| element("", [group]);
        self.groups.iter().position(|own| own == group || same(&bracketed(own), &bracketed(group)))
    }
}

impl Family {
    pub fn name(&self) -> &str {
        &self.quantity.name
    }

    /// The place of the first of its letters that ranges over a set.
    pub fn letter_of(&self, set: usize) -> Option<usize> {
        self.letters.iter().position(|letter| letter.1 == set)
    }

    /// With its letters, as in `S[g,r]`, but for a group that is named, as in `S[g,high]`.
    pub fn pattern(&self, groups: &Groups, only: Option<Group>) -> String {
        let named = only.and_then(|only| Some((self.letter_of(only.set)?, groups.name(only))));
        let index = |(place, letter): (usize, &'_ (String, usize))| match named {
            Some((own, group)) if own == place => group.to_owned(),
            _ => letter.0.clone(),
        };
        element(self.name(), self.letters.iter().enumerate().map(index))
    }
}

impl Groups {
    pub fn is_empty(&self) -> bool {
        self.families.is_empty()
    }

    pub fn name(&self, group: Group) -> &str {
        &self.sets[group.set].groups[group.place]
    }

    pub fn members(&self, set: usize) -> impl Iterator<Item = Group> + Clone + use<> {
        (0..self.sets[set].groups.len()).map(move |place| Group { set, place })
    }

    pub fn set_named(&self, letter: &str) -> Option<usize> {
        self.sets.iter().position(|set| set.letters.iter().any(|own| same(own, letter)))
    }

    pub fn family_named(&self, name: &str) -> Option<&Family> {
        self.families.iter().find(|family| same(family.name(), name))
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Family> + Clone {
        self.families.iter().filter(move |family| family.kind == kind)
    }

    /// The family of the class, parameter, output or total at a place.
    pub fn family_of(&self, kind: Kind, place: usize) -> Option<&Family> {
        self.of_kind(kind).find(|family| family.elements.contains(&place))
    }

    /// The first `count` things of some kinds, as they were declared: each one's family, and its places.
    pub fn gathered(&self, kinds: &[Kind], count: usize) -> Vec<(Option<&Family>, Range<usize>)> {
        let (mut declared, mut next) = (Vec::new(), 0);
        while next < count {
            let family = kinds.iter().find_map(|&kind| self.family_of(kind, next));
            let own = family.map_or(next..next + 1, |family| family.elements.clone());
            next = own.end;
            declared.push((family, own));
        }
        declared
    }

    /// The element of `target` that those of `source` move to: the same group in each set that both have, and the first
    /// in any other. `source` is a name such as `S[g,high]`.
    pub fn counterpart(&self, source: &str, target: &Family) -> String {
        let (stem, indices) = parts(source);
        let sets = self.family_named(stem).into_iter().flat_map(|family| &family.letters).map(|letter| letter.1);
        let mut unused: Vec<(usize, &str)> = sets.zip(indices).collect();
        let index = |(_, set): &(String, usize)| match unused.iter().position(|own| own.0 == *set) {
            Some(place) => unused.remove(place).1,
            None => &self.sets[*set].groups[0],
        };
        element(target.name(), target.letters.iter().map(index))
    }

    /// The sets that split some class.
    pub fn splitting(&self) -> impl Iterator<Item = usize> {
        (0..self.sets.len()).filter(|&set| self.of_kind(Kind::Class).any(|family| family.letter_of(set).is_some()))
    }

    /// For each letter, the place in its set of the group that an element is for.
    pub fn places(&self, family: &Family, element: usize) -> Vec<usize> {
        let (mut rest, mut places) = (element - family.elements.start, vec![0; family.letters.len()]);
        for (place, (_, set)) in places.iter_mut().zip(&family.letters).rev() {
            let size = self.sets[*set].groups.len();
            (*place, rest) = (rest % size, rest / size);
        }
        places
    }

    /// Those of a family's elements that are for one group.
    pub fn elements_in(&self, family: &Family, group: Group) -> Vec<usize> {
        let letter = family.letter_of(group.set);
        family
            .elements
            .clone()
            .filter(|&own| letter.is_some_and(|at| self.places(family, own)[at] == group.place))
            .collect()
    }

    /// What each of a family's lines adds up, in the panel of one group. An output has a line for each of a few elements,
    /// since its sum may mean nothing, as that of prevalences does.
    pub fn lines_in(&self, family: &Family, group: Group) -> Vec<Vec<usize>> {
        let elements = self.elements_in(family, group);
        let is_apart = family.kind == Kind::Output && elements.len() <= MOST_LINES;
        if is_apart { elements.chunks(1).map(Vec::from).collect() } else { vec![elements] }
    }

    /// The place in a set of the group that a class is for. `None` if that set does not split it.
    pub fn group_of_class(&self, class: usize, set: usize) -> Option<usize> {
        let family = self.family_of(Kind::Class, class)?;
        Some(self.places(family, class)[family.letter_of(set)?])
    }

    /// What `S`, `S[g,high]` or `S[women,high]` stands for: its family, and each group that it names.
    pub fn slice(&self, name: &str) -> Option<(&Family, Vec<Option<usize>>)> {
        let (stem, indices) = parts(name);
        let family = self.family_named(stem)?;
        if indices.is_empty() {
            return Some((family, vec![None; family.letters.len()]));
        }
        let place = |(index, (_, set)): (&&str, &(String, usize))| match self.sets[*set].place(index) {
            None => (self.set_named(index) == Some(*set)).then_some(None),
            found => Some(found),
        };
        let places: Option<Vec<_>> = indices.iter().zip(&family.letters).map(place).collect();
        Some((family, places.filter(|_| indices.len() == family.letters.len())?))
    }

    /// The places of the elements that such a name stands for.
    pub fn elements(&self, kind: Kind, name: &str) -> Vec<usize> {
        let Some((family, wanted)) = self.slice(name).filter(|(family, _)| family.kind == kind) else {
            return Vec::new();
        };
        let fits = |&element: &usize| {
            self.places(family, element).iter().zip(&wanted).all(|(own, wanted)| wanted.is_none_or(|w| w == *own))
        };
        family.elements.clone().filter(fits).collect()
    }

    /// Such a name, in the model's own spelling. One with no indices gets its letters.
    pub fn respelt(&self, kind: Kind, name: &str) -> Option<String> {
        let (family, wanted) = self.slice(name).filter(|(family, _)| family.kind == kind)?;
        let given = parts(name).1;
        let index = |(place, (letter, set)): (usize, &(String, usize))| match wanted[place] {
            Some(group) => self.sets[*set].groups[group].clone(),
            None => given.get(place).map_or(letter.clone(), |given| (*given).into()),
        };
        Some(element(family.name(), family.letters.iter().enumerate().map(index)))
    }
}
