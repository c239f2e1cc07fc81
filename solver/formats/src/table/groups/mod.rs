//! Reads groups out of a table of their sizes, a matrix of their contacts, or both.

mod ages;
mod bands;
mod block;
mod contacts;
mod sizes;

use rnought_api::error::{GroupNote, GroupTable, SplitError};
use rnought_api::protocol::{GroupTables, ReadGroups, SplitGroup};

use bands::AgeTable;
use contacts::Contacts;

pub fn read_groups(question: &ReadGroups) -> Result<GroupTables, SplitError> {
    let in_sizes = |error| SplitError::InTable(GroupTable::Sizes, error);
    let mut tables = GroupTables { groups: question.typed.clone(), ..GroupTables::default() };
    let contacts = question.contacts.as_ref().map(|file| contacts::read(file, &mut tables.contact_notes));
    let contacts = contacts.transpose().map_err(|error| SplitError::InTable(GroupTable::Contacts, error))?;
    if let Some(file) = &question.sizes {
        let sizes = sizes::read(file, question.column, &mut tables.size_notes).map_err(in_sizes)?;
        match AgeTable::of(&sizes).map_err(in_sizes)? {
            Some(ages) => {
                let bands = match &question.bands {
                    Some(typed) => bands::typed_bands(typed)?,
                    None => ages.usual_bands(contacts.as_ref(), &mut tables.contact_notes),
                };
                tables.groups = ages.gathered(&bands)?;
                if bands.len() < sizes.groups.len() {
                    tables.size_notes.push(GroupNote::Gathered { bands: bands.len() });
                }
                tables.bands = Some(bands);
            }
            None => tables.groups = sizes.groups,
        }
        (tables.columns, tables.column) = (sizes.columns, sizes.column);
    }
    if let Some(contacts) = contacts {
        tables.contacts = Some(matched(contacts, question.sizes.is_some(), &mut tables)?);
    }
    Ok(tables)
}

/// The matrix in the order of the groups. Where those were only typed and do not fit it, it brings its own.
fn matched(contacts: Contacts, has_sizes: bool, tables: &mut GroupTables) -> Result<Vec<Vec<f64>>, SplitError> {
    let names: Vec<String> = tables.groups.iter().map(|group| group.name.clone()).collect();
    let count = contacts.rows.len();
    if let Some(order) = contacts.names.as_ref().and_then(|own| places(&names, own)) {
        return Ok(order.iter().map(|&row| order.iter().map(|&column| contacts.rows[row][column]).collect()).collect());
    }
    if names.len() == count && (has_sizes || contacts.names.is_none()) {
        tables.contact_notes.push(GroupNote::MatchedByOrder);
    } else if has_sizes {
        return Err(SplitError::TablesDiffer { sizes: names.len(), rows: count });
    } else {
        let names = contacts.names.unwrap_or_else(|| (1..=count).map(|place| place.to_string()).collect());
        tables.groups = names.into_iter().map(|name| SplitGroup { name, size: 1.0 }).collect();
        tables.contact_notes.push(GroupNote::SizesUnknown);
    }
    Ok(contacts.rows)
}

/// Where each of `wanted` stands among `names`, if the two lists name the same groups. Ages count by where they start.
fn places(wanted: &[String], names: &[String]) -> Option<Vec<usize>> {
    let keys = |names: &[String]| -> Vec<String> {
        let key = |name: &String| ages::read(name).map_or_else(|| name.to_lowercase(), |ages| ages.first.to_string());
        names.iter().map(key).collect()
    };
    let (wanted, names) = (keys(wanted), keys(names));
    let is_same = wanted.len() == names.len() && names.iter().all(|name| wanted.contains(name));
    wanted
        .iter()
        .map(|key| names.iter().position(|name| is_same && name == key))
        .collect::<Option<_>>()
        .filter(|_| is_same)
}
