//! A scenario as the fragment of a link: `v=1&model=sia&view=thresholds&set=c:2,S:500`.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::packing::{pack, unpack};
use super::{Change, LONGEST_TEXT, MOST_CHANGES, MOST_PINS, Named, Pin, Scenario, Series, Source, Values, View};
use crate::error::Notice;
use crate::name::split_list;
use crate::number::exact;
use crate::{limits, typed};

const VERSION: u32 = 1;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b',').remove(b':');
/// What the sentence around a link leaves on its end.
const PUNCTUATION: &[char] = &['.', ',', ';', '!', '?', ')', ']', '>', '"', '\'', '”', '’', '…', ' '];

const MOST_NOTICES: usize = 12;

impl Scenario {
    /// The part of a link after the `#`.
    pub fn to_link(&self) -> String {
        let mut parts = vec![("v", VERSION.to_string())];
        if let Source::BuiltIn(name) = &self.model {
            parts.push(("model", name.clone()));
        }
        parts.push(("view", self.view.name().into()));
        parts.extend(self.options.written());
        parts.extend(self.values.until.map(|until| ("until", exact(until))));
        let lists = |values: &Values, [set, change]: [&'static str; 2]| {
            let changes: Vec<String> = values.changes.iter().map(Change::write).collect();
            [(set, write_pairs(&values.set)), (change, changes.join(","))]
                .into_iter()
                .filter(|(_, list)| !list.is_empty())
        };
        parts.extend(lists(&self.values, ["set", "change"]));
        parts.extend(self.basis.until.map(|until| ("fit-until", exact(until))));
        parts.extend(lists(&self.basis, ["fit-set", "fit-change"]));
        for pin in &self.pins {
            parts.push(("pin", pin.label.clone()));
            parts.extend(lists(&pin.values, ["pin-set", "pin-change"]));
            parts.extend((!pin.only.is_empty()).then(|| ("pin-only", pin.only.join(","))));
        }
        parts.extend(self.data.iter().map(|series| ("data", pack(&series.to_text()))));
        if let Source::Text(text) = &self.model {
            parts.push(("source", pack(text)));
        }
        parts.iter().map(|(key, value)| format!("{key}={}", escaped(value))).collect::<Vec<_>>().join("&")
    }

    /// Reads a link, or just its fragment. What could not be read is left at its default and said in a notice.
    pub fn from_link(link: &str) -> (Self, Vec<Notice>) {
        let mut reader = Reader::default();
        let fragment = match link.split_once('#') {
            Some((_, fragment)) => fragment,
            None if link.contains("://") => "",
            None => link,
        };
        if fragment.len() > limits::LINK_BYTES {
            return (reader.scenario, vec![Notice::TooLong]);
        }
        // Mail programs fold long lines, and pages write `&` as `&amp;`.
        let fragment = fragment.trim().replace(['\r', '\n'], "").replace("&amp;", "&");
        let mut whole = fragment.trim_end_matches(PUNCTUATION);
        // The bracket that closes an element's name is the link's own.
        if whole.rfind('[') > whole.rfind([']', '&']) && fragment[whole.len()..].starts_with(']') {
            whole = &fragment[..=whole.len()];
        }
        if whole.len() < fragment.len() {
            reader.notices.push(Notice::TrailingPunctuation(fragment[whole.len()..].into()));
        }
        for part in whole.split('&').filter(|part| !part.is_empty()) {
            let (key, value) = part.split_once('=').unwrap_or((part, ""));
            reader.read(&percent_decode_str(key).decode_utf8_lossy(), &percent_decode_str(value).decode_utf8_lossy());
        }
        reader.finish()
    }
}

fn escaped(value: &str) -> String {
    let text = utf8_percent_encode(value, ESCAPED).to_string();
    // A last full stop of the value's own must not look like the sentence's.
    match text.strip_suffix(['.', ',']) {
        Some(rest) => format!("{rest}%{:02X}", text.as_bytes()[rest.len()]),
        None => text,
    }
}

pub(super) fn write_pairs(pairs: &[(String, f64)]) -> String {
    pairs.iter().map(|(name, value)| format!("{name}:{}", exact(*value))).collect::<Vec<_>>().join(",")
}

/// Reads `k1:0.6,S:50000`. The second list holds the items that could not be read.
pub fn read_pairs(text: &str) -> (Vec<(String, f64)>, Vec<String>) {
    let mut items: Vec<String> = Vec::new();
    for piece in split_list(text, ',').filter(|piece| !piece.is_empty()) {
        match items.last_mut() {
            // `k1:0,6` is one item, and must not be read as 0.
            Some(last) if piece.starts_with(|c: char| c.is_ascii_digit()) => *last += &format!(",{piece}"),
            _ => items.push(piece.to_owned()),
        }
    }
    let (mut pairs, mut unread) = (Vec::new(), Vec::new());
    for item in items {
        let pair = split_pair(&item).and_then(|(name, value)| Some((name.trim(), typed::read(value)?)));
        match pair.filter(|(_, typed)| !typed.ambiguous && pairs.len() < 2 * limits::PARAMETERS + 2 * limits::CLASSES) {
            Some((name, typed)) => pairs.push((name.to_owned(), typed.value)),
            None => unread.push(item),
        }
    }
    (pairs, unread)
}

/// A group's name may have `=` in it.
fn split_pair(item: &str) -> Option<(&str, &str)> {
    let name_end = item.find(']').unwrap_or(0);
    let sign = name_end + item[name_end..].find([':', '='])?;
    Some((&item[..sign], &item[sign + 1..]))
}

#[derive(Default)]
struct Reader {
    scenario: Scenario,
    notices: Vec<Notice>,
    seen_version: bool,
    seen_model: bool,
    lost_model: bool,
    /// Whether the last `pin` was taken, so that the keys after it are its own.
    pin_is_open: bool,
}

impl Reader {
    fn read(&mut self, key: &str, value: &str) {
        if let Err(notice) = self.read_part(key, value) {
            self.notices.push(notice);
        }
    }

    fn read_part(&mut self, key: &str, value: &str) -> Result<(), Notice> {
        let unreadable = || Notice::UnreadablePart(format!("{key}={value}"));
        let scenario = &mut self.scenario;
        match key {
            "v" => {
                self.seen_version = true;
                if value.parse::<u32>().map_err(|_| unreadable())? > VERSION {
                    return Err(Notice::LaterVersion);
                }
            }
            "model" if matches!(scenario.model, Source::Text(_)) => {}
            "model" => {
                (self.seen_model, self.lost_model) = (true, true);
                let model = rnought_catalog::model(value).ok_or_else(|| Notice::NoSuchModel(value.into()))?;
                (scenario.model, self.lost_model) = (Source::BuiltIn(model.name.clone()), false);
            }
            "source" => {
                (self.seen_model, self.lost_model) = (true, true);
                let text = unpack(value).map_err(Notice::PackedModel)?;
                (scenario.model, self.lost_model) = (Source::Text(text.into()), false);
            }
            "view" => scenario.view = View::named(value).ok_or_else(|| Notice::NoSuchView(value.into()))?,
            "until" | "fit-until" => {
                let until = typed::read(value).filter(|typed| !typed.ambiguous).ok_or_else(unreadable)?;
                self.values(key).ok_or_else(unreadable)?.until = Some(until.value);
            }
            "pin" => {
                self.pin_is_open = scenario.pins.len() < MOST_PINS && value.chars().count() <= LONGEST_TEXT;
                scenario.pins.push(
                    self.pin_is_open.then(|| Pin { label: value.into(), ..Pin::default() }).ok_or_else(unreadable)?,
                );
            }
            "set" | "pin-set" | "fit-set" | "pin-only" if value.is_empty() => return Err(unreadable()),
            "change" | "pin-change" | "fit-change" => {
                let changes = split_list(value, ',')
                    .map(Change::read)
                    .collect::<Option<Vec<_>>>()
                    .filter(|changes| changes.len() <= MOST_CHANGES);
                self.values(key).ok_or_else(unreadable)?.changes = changes.ok_or_else(unreadable)?;
            }
            "data" => {
                let text = unpack(value).map_err(Notice::PackedData)?;
                let series =
                    Series::from_text(&text).filter(|_| scenario.data.len() < limits::SERIES).ok_or_else(unreadable)?;
                scenario.data = scenario.data.iter().cloned().chain([series]).collect();
            }
            "pin-only" => self.pin().ok_or_else(unreadable)?.only = split_list(value, ',').map(String::from).collect(),
            "set" | "pin-set" | "fit-set" => {
                let (pairs, unread) = read_pairs(value);
                self.values(key).ok_or_else(unreadable)?.set.extend(pairs);
                self.notices.extend(unread.into_iter().map(Notice::UnreadableValue));
            }
            _ => scenario.options.read(key, value).ok_or_else(unreadable)?,
        }
        Ok(())
    }

    fn pin(&mut self) -> Option<&mut Pin> {
        self.scenario.pins.last_mut().filter(|_| self.pin_is_open)
    }

    /// Those that a key speaks of: the last pin's, the posterior's, or the scenario's own.
    fn values(&mut self, key: &str) -> Option<&mut Values> {
        match key.split_once('-') {
            Some(("pin", _)) => self.pin().map(|pin| &mut pin.values),
            Some(_) => Some(&mut self.scenario.basis),
            None => Some(&mut self.scenario.values),
        }
    }

    fn finish(mut self) -> (Scenario, Vec<Notice>) {
        self.notices.truncate(MOST_NOTICES);
        if self.lost_model {
            // The values were meant for another model, even where the names happen to match.
            self.scenario = Scenario { values: Values::default(), view: self.scenario.view, ..Scenario::default() };
            self.notices.push(Notice::OpeningModelInstead);
        } else if self.seen_version && !self.seen_model {
            self.notices.push(Notice::NoModelNamed);
        }
        (self.scenario, self.notices)
    }
}
