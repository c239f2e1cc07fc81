//! The views, and the options that a link can hold for them.

use std::collections::BTreeMap;

use crate::text::typed;

/// Declares an enum whose variants have the names that links use.
macro_rules! named {
    ($(#[$meta:meta])* $type:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum $type { $($(#[$doc])* $variant,)* }

        impl $type {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub fn named(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|known| known.name().eq_ignore_ascii_case(name))
            }
        }
    };
}

named! {
    #[derive(Default)]
    View {
        #[default]
        Explore = "explore",
        Thresholds = "thresholds",
    }
}

named! {
    /// `docs/links.md` says what each means.
    Key {
        X = "x",
        Lock = "lock",
        Large = "large",
        Log = "log",
        Share = "share",
        Show = "show",
        Hide = "hide",
    }
}

/// What an option's value may be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Flag,
    Parameter,
    /// A list of classes, outputs and derived series.
    Series,
}

impl Key {
    pub(super) fn kind(self) -> Kind {
        match self {
            Self::X => Kind::Parameter,
            Self::Lock | Self::Large | Self::Log | Self::Share => Kind::Flag,
            Self::Show | Self::Hide => Kind::Series,
        }
    }

    /// Whether a value has the right form. Names are checked later, against the model.
    pub(super) fn accepts(self, value: &str) -> bool {
        match self.kind() {
            Kind::Flag => matches!(value, "0" | "1"),
            Kind::Parameter | Kind::Series => !value.is_empty(),
        }
    }
}

/// The options that differ from their defaults, as a link writes them.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options(pub(super) BTreeMap<Key, String>);

impl Options {
    pub fn get(&self, key: Key) -> Option<&str> {
        self.0.get(&key).map(String::as_str)
    }

    /// An empty value goes back to the default.
    pub fn put(&mut self, key: Key, value: impl Into<String>) {
        match value.into() {
            value if value.is_empty() => self.0.remove(&key),
            value => self.0.insert(key, value),
        };
    }

    pub fn flag(&self, key: Key) -> bool {
        self.get(key) == Some("1")
    }

    pub fn put_flag(&mut self, key: Key, on: bool) {
        self.put(key, if on { "1" } else { "" });
    }

    pub fn number(&self, key: Key) -> Option<f64> {
        Some(typed::read(self.get(key)?)?.value)
    }

    pub fn list(&self, key: Key) -> Vec<&str> {
        self.get(key).unwrap_or("").split(',').filter(|item| !item.is_empty()).collect()
    }

    /// Puts an item in a list or takes it out.
    pub fn put_item(&mut self, key: Key, item: &str, present: bool) {
        let mut items = self.list(key);
        items.retain(|other| *other != item);
        items.extend(present.then_some(item));
        self.put(key, items.join(","));
    }
}
