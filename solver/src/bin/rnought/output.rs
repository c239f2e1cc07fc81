//! Writes text, JSON and CSV to standard output.

use std::io::{self, Write};

use rnought_api::number::exact;
use serde_json::Value;

use crate::failure::Outcome;

pub fn text(text: &str) -> Outcome {
    Ok(io::stdout().write_all(text.as_bytes())?)
}

pub fn note(text: impl AsRef<str>) {
    eprintln!("note: {}", text.as_ref().trim_end());
}

pub fn json(value: &Value) -> Outcome {
    Ok(writeln!(io::stdout(), "{}", serde_json::to_string_pretty(value).map_err(io::Error::from)?)?)
}

/// A value that is not finite leaves its cell empty.
pub fn csv(columns: Vec<(&str, &[f64])>) -> Outcome {
    let cell = |value: f64| if value.is_finite() { exact(value) } else { String::new() };
    let heading: Vec<String> = columns.iter().map(|(name, _)| name.to_string()).collect();
    let values = (0..columns[0].1.len()).map(|row| columns.iter().map(|(_, values)| cell(values[row])).collect());
    rows([heading].into_iter().chain(values))
}

pub fn rows<R: IntoIterator<Item = String>>(rows: impl IntoIterator<Item = R>) -> Outcome {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).map_err(io::Error::from)?;
    }
    Ok(io::stdout().write_all(&writer.into_inner().map_err(|error| error.into_error())?)?)
}

/// A JSON object that keeps the order of its keys.
pub fn object<K: Into<String>, V: Into<Value>>(entries: impl IntoIterator<Item = (K, V)>) -> Value {
    Value::Object(entries.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
}
