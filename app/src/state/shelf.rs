//! Texts kept in the browser. Each has a key of its own, so two tabs never write over each other's.

use std::collections::BTreeMap;

use leptos::prelude::*;
use web_sys::Storage;

#[derive(Clone, Copy)]
pub struct Shelf {
    prefix: &'static str,
    stored: RwSignal<BTreeMap<String, String>>,
    /// What the browser would not take. It lasts as long as the page.
    unsaved: RwSignal<BTreeMap<String, String>>,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok().flatten()
}

/// Asks the browser not to delete what is stored. It is fulfilled with whether the browser agrees.
pub fn ask_to_keep() -> Option<js_sys::Promise> {
    let manager = window().navigator().storage();
    if manager.is_undefined() { None } else { manager.persist().ok() }
}

/// A short key for a text, the same in every release: 64-bit FNV-1a.
pub fn fingerprint(text: &str) -> String {
    format!(
        "{:016x}",
        text.bytes()
            .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    )
}

impl Shelf {
    pub fn open(prefix: &'static str) -> Self {
        let shelf = Self { prefix, stored: RwSignal::default(), unsaved: RwSignal::default() };
        shelf.reload();
        window_event_listener(leptos::ev::storage, move |_| shelf.reload());
        shelf
    }

    fn reload(self) {
        let Some(storage) = storage() else { return };
        let entry = |index| {
            let key = storage.key(index).ok()??;
            Some((key.strip_prefix(self.prefix)?.to_owned(), storage.get_item(&key).ok()??))
        };
        let mut stored = BTreeMap::new();
        (0..storage.length().unwrap_or(0)).filter_map(entry).for_each(|(key, text)| _ = stored.insert(key, text));
        self.stored.set(stored);
    }

    /// In the order of their keys.
    pub fn entries(self) -> BTreeMap<String, String> {
        let mut entries = self.stored.get();
        self.unsaved.get().into_iter().for_each(|(key, text)| _ = entries.insert(key, text));
        entries
    }

    pub fn has_unsaved(self) -> bool {
        !self.unsaved.read().is_empty()
    }

    /// Says whether the browser took it.
    pub fn put(self, key: &str, text: &str) -> bool {
        let is_kept = storage().is_some_and(|storage| storage.set_item(&format!("{}{key}", self.prefix), text).is_ok());
        if is_kept && self.stored.with_untracked(|stored| !stored.contains_key(key)) {
            ask_to_keep();
        }
        self.unsaved.update(|unsaved| _ = unsaved.remove(key));
        if is_kept { self.stored } else { self.unsaved }.update(|entries| _ = entries.insert(key.into(), text.into()));
        is_kept
    }

    pub fn remove(self, key: &str) {
        storage().inspect(|storage| _ = storage.remove_item(&format!("{}{key}", self.prefix)));
        [self.stored, self.unsaved].iter().for_each(|entries| entries.update(|entries| _ = entries.remove(key)));
    }
}
