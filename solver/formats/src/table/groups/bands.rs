//! Sizes by age, gathered into bands.

use rnought_api::error::{GroupNote, GroupTableError, SplitError};
use rnought_api::number::rounded;
use rnought_api::protocol::SplitGroup;

use super::ages::{Ages, Last, read};
use super::contacts::Contacts;
use super::sizes::Sizes;

/// With no matrix to follow, a table of more rows than this is gathered into bands of ten years.
const MOST_ROWS_KEPT: usize = 25;

/// The first age of each band, as a user types them.
pub fn typed_bands(text: &str) -> Result<Vec<u32>, SplitError> {
    let items = text.split([',', ';', ' ']).filter(|item| !item.is_empty());
    let bands: Option<Vec<u32>> = items.map(|item| Some(read(item)?.first)).collect();
    bands.filter(|bands| !bands.is_empty() && bands.is_sorted_by(|a, b| a < b)).ok_or(SplitError::BadBands)
}

/// Sizes by age, from the youngest, with no gap.
pub struct AgeTable(Vec<(Ages, f64)>);

impl AgeTable {
    /// `None` if the names are not ages. Groups that are numbered from 1 are not.
    pub fn of(sizes: &Sizes) -> Result<Option<Self>, GroupTableError> {
        let all: Vec<Option<Ages>> = sizes.groups.iter().map(|group| read(&group.name)).collect();
        let is_surely_age = |ages: &Ages| ages.first == 0 || ages.last != Last::Unsaid;
        if 2 * all.iter().flatten().count() <= all.len() || !all.iter().flatten().any(is_surely_age) {
            return Ok(None);
        }
        let mut rows = Vec::new();
        for ((ages, group), &line) in all.into_iter().zip(&sizes.groups).zip(&sizes.lines) {
            let ages = ages.ok_or_else(|| GroupTableError::NotAnAge { line, text: group.name.clone() })?;
            rows.push((ages, group.size, line));
        }
        rows.sort_by_key(|(ages, ..)| ages.first);
        let single_steps = rows.windows(2).filter(|pair| pair[1].0.first == pair[0].0.first + 1).count();
        for pair in rows.windows(2) {
            let ((before, ..), (next, _, line)) = (pair[0], pair[1]);
            let follows = match before.last {
                Last::Unsaid if 2 * single_steps >= rows.len() => next.first == before.first + 1,
                Last::Unsaid => true,
                // Some write 0-5 and 5-10.
                Last::At(last) => next.first == last + 1 || next.first == last,
                Last::Open => false,
            };
            if !follows || next.first == before.first {
                return Err(GroupTableError::AgesBreak { line });
            }
        }
        Ok(Some(Self(rows.into_iter().map(|(ages, size, _)| (ages, size)).collect())))
    }

    /// Those that the matrix names, or else even ones that are as many as its rows.
    pub fn usual_bands(&self, contacts: Option<&Contacts>, notes: &mut Vec<GroupNote>) -> Vec<u32> {
        let own: Vec<u32> = self.0.iter().map(|(ages, _)| ages.first).collect();
        let Some(contacts) = contacts else {
            let tens = own.iter().copied().filter(|&age| age == own[0] || (age % 10 == 0 && age <= 80));
            return if own.len() > MOST_ROWS_KEPT { tens.collect() } else { own };
        };
        let starts =
            |names: &Vec<String>| names.iter().map(|name| Some(read(name)?.first)).collect::<Option<Vec<u32>>>();
        if let Some(mut named) = contacts.names.as_ref().and_then(starts).filter(|named| named.contains(&own[0])) {
            named.sort_unstable();
            return named;
        }
        let count = contacts.rows.len();
        let even = |years: u32| (0..count as u32).map(|band| own[0] + band * years).collect::<Vec<_>>();
        // The widest that fit, so that the last band takes in the fewest years.
        match [20, 10, 5, 1].into_iter().find(|&years| even(years).iter().all(|age| own.contains(age))) {
            Some(years) if count < own.len() => {
                notes.push(GroupNote::BandsGuessed { years });
                even(years)
            }
            _ => own,
        }
    }

    /// The last band takes in all who are older.
    pub fn gathered(&self, bands: &[u32]) -> Result<Vec<SplitGroup>, SplitError> {
        if bands[0] != self.0[0].0.first {
            return Err(SplitError::BandsLeaveOut(self.0[0].0.first));
        }
        if let Some(&age) = bands.iter().find(|&&age| !self.0.iter().any(|(ages, _)| ages.first == age)) {
            return Err(SplitError::BandCutsRow(age));
        }
        let band = |(place, &first): (usize, &u32)| {
            let next = bands.get(place + 1).copied();
            let inside = self.0.iter().filter(|(ages, _)| (first..next.unwrap_or(u32::MAX)).contains(&ages.first));
            let name = match next.map_or(self.0[self.0.len() - 1].0.last, |next| Last::At(next - 1)) {
                Last::At(last) if last == first => first.to_string(),
                Last::At(last) => format!("{first}-{last}"),
                Last::Unsaid | Last::Open => format!("{first}+"),
            };
            SplitGroup { name, size: rounded(inside.map(|(_, size)| size).sum(), 14) }
        };
        Ok(bands.iter().enumerate().map(band).collect())
    }
}
