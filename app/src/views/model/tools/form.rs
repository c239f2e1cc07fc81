//! What has been filled in to split a model. It outlives the dialog, so that closing that loses nothing.

use leptos::prelude::*;
use rnought_api::protocol::{
    Differing, GroupFile, GroupTables, Mixing, ReadGroups, Side, Split, SplitGroup, SplitParameter,
};

use crate::jobs::{Absence, Loaded, Resource};

#[derive(Clone, Copy, PartialEq)]
pub enum Meeting {
    Random,
    Preferring,
    OtherOnly,
    Matrix,
}

/// A table as it was given: pasted, or else as a file of this name.
#[derive(Clone, PartialEq)]
pub struct Given {
    pub file: GroupFile,
    pub name: Option<String>,
}

/// A parameter that differs. A group has the slider's value until one is typed for it.
#[derive(Clone, PartialEq)]
pub struct Difference {
    pub name: String,
    pub typed: Vec<Option<f64>>,
    pub side: Side,
}

impl Difference {
    pub fn value(&self, group: usize, usual: f64) -> f64 {
        self.typed.get(group).copied().flatten().unwrap_or(usual)
    }
}

#[derive(Clone, Copy)]
pub struct Form {
    pub title: RwSignal<String>,
    pub groups: RwSignal<Vec<SplitGroup>>,
    pub count: Memo<usize>,
    pub sizes: RwSignal<Option<Given>>,
    pub column: RwSignal<Option<usize>>,
    pub bands: RwSignal<Option<String>>,
    pub meeting: RwSignal<Meeting>,
    pub preference: RwSignal<f64>,
    pub contacts: RwSignal<Option<Given>>,
    pub flipped: RwSignal<bool>,
    pub keeps_r0: RwSignal<bool>,
    pub differences: RwSignal<Vec<Difference>>,
    /// What the two tables were read as.
    pub tables: Resource<GroupTables>,
}

impl Form {
    pub fn new() -> Self {
        let groups = RwSignal::new(["A", "B"].map(|name| SplitGroup { name: name.into(), size: 50.0 }).to_vec());
        let (sizes, contacts) = (RwSignal::new(None::<Given>), RwSignal::new(None::<Given>));
        let (column, bands, meeting) = (RwSignal::new(None), RwSignal::new(None), RwSignal::new(Meeting::Random));
        let has_matrix = Memo::new(move |_| meeting.get() == Meeting::Matrix && contacts.read().is_some());
        let tables = Resource::ask_alone(move || {
            let sizes = sizes.get().map(|given| given.file);
            let contacts = has_matrix.get().then(|| contacts.get()).flatten().map(|given| given.file);
            let is_wanted = sizes.is_some() || contacts.is_some();
            is_wanted.then(|| ReadGroups {
                sizes,
                contacts,
                column: column.get(),
                bands: bands.get(),
                typed: groups.get_untracked(),
            })
        });
        let form = Self {
            title: RwSignal::default(),
            count: Memo::new(move |_| groups.read().len()),
            preference: RwSignal::new(0.5),
            flipped: RwSignal::new(false),
            keeps_r0: RwSignal::new(true),
            differences: RwSignal::default(),
            groups,
            sizes,
            column,
            bands,
            meeting,
            contacts,
            tables,
        };
        Effect::new(move || {
            if let Ok(read) = tables.current() {
                untrack(|| form.take_groups(&read));
            }
        });
        form
    }

    /// Values that were typed for a group follow its name.
    fn take_groups(self, read: &GroupTables) {
        let place = |new: &SplitGroup| self.groups.read().iter().position(|old| old.name == new.name);
        let places: Vec<Option<usize>> = read.groups.iter().map(place).collect();
        for difference in self.differences.write().iter_mut() {
            difference.typed = places.iter().map(|place| *difference.typed.get((*place)?)?).collect();
        }
        self.groups.set(read.groups.clone());
        if read.bands.is_some() && self.title.read().is_empty() {
            self.title.set("Age".into());
        }
    }

    pub fn add_group(self) {
        let groups = self.groups.get();
        let letters = ('A'..='Z').map(String::from).chain((27..).map(|number: usize| number.to_string()));
        let name = letters.skip(groups.len()).find(|name| groups.iter().all(|group| group.name != *name));
        let size = groups.last().map_or(1.0, |last| last.size);
        self.groups.write().push(SplitGroup { name: name.unwrap_or_default(), size });
    }

    pub fn remove_group(self, group: usize) {
        for difference in self.differences.write().iter_mut().filter(|difference| group < difference.typed.len()) {
            difference.typed.remove(group);
        }
        self.groups.write().remove(group);
    }

    pub fn lacks_matrix(self) -> bool {
        self.meeting.get() == Meeting::Matrix && self.contacts.read().is_none()
    }

    /// Whether a table is in use.
    pub fn has_tables(self) -> bool {
        self.sizes.read().is_some() || (self.meeting.get() == Meeting::Matrix && !self.lacks_matrix())
    }

    /// The question, once every table that it needs has been read.
    pub fn question(self, parameters: &[SplitParameter]) -> Loaded<Split> {
        let tables = self.has_tables().then(|| self.tables.current()).transpose()?;
        let mixing = match self.meeting.get() {
            Meeting::Random => Mixing::Random,
            Meeting::Preferring => Mixing::Preferring(self.preference.get()),
            Meeting::OtherOnly => Mixing::OtherOnly,
            Meeting::Matrix => Mixing::Matrix {
                rows: tables.and_then(|tables| tables.contacts.clone()).ok_or(Absence::Loading)?,
                flipped: self.flipped.get(),
                keeps_r0: self.keeps_r0.get(),
            },
        };
        let differing = |difference: &Difference| {
            let usual = parameters.iter().find(|parameter| parameter.quantity.name == difference.name)?.value;
            let values = (0..self.count.get()).map(|group| difference.value(group, usual)).collect();
            Some(Differing { name: difference.name.clone(), values, side: difference.side })
        };
        let differing = self.differences.read().iter().filter_map(differing).collect();
        Ok(Split { title: self.title.get(), groups: self.groups.get(), mixing, differing })
    }
}
