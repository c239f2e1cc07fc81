//! Who persists, over two parameters.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::protocol::{DiseaseSet, Persistence, WhoPersists};
use rnought_words::{capitalised, diseases};

use super::plane::{Axes, Plane, plane_chart};
use crate::chart::{Chart, Ink, Layer, Regions, refined};
use crate::jobs::{Case, Reporter, Resource};
use crate::state::Workspace;

/// The grid is made finer, along the borders between regions, from the first size to the last.
const SIZES: (usize, usize) = (17, 257);
const POINTS_AT_ONCE: usize = 64;
/// For the regions other than those of no disease and of one. None is among the colours of the first diseases.
const SERIES: [usize; 4] = [6, 2, 4, 5];

struct Grid {
    axes: Axes,
    size: usize,
    points: Vec<Persistence>,
}

#[component]
pub fn PersistenceCard(plane: Plane, children: Children) -> impl IntoView {
    let workspace = Workspace::get();
    let job = Resource::new(
        move || plane.input(),
        async |(case, axes): (Case, Option<Axes>), reporter: Reporter<Grid>| {
            let axes = axes.ok_or(PageError::NeedsTwoParameters)?;
            let (mut size, mut known) = (SIZES.0, vec![None; SIZES.0 * SIZES.0]);
            while size <= SIZES.1 {
                let share = |place: usize| place as f64 / (size - 1) as f64;
                let missing = (0..known.len()).filter(|&index| known[index].is_none());
                let missing: Vec<_> = missing.map(|index| (share(index % size), share(index / size))).collect();
                let mut found = Vec::new();
                let take = |points: Vec<Persistence>, share| {
                    found.extend(points);
                    size == SIZES.0 || reporter.advance(share)
                };
                let question = |part: std::ops::Range<usize>| WhoPersists { axes, points: missing[part].to_vec() };
                if !case.share_out(missing.len(), POINTS_AT_ONCE, question, take).await? {
                    break;
                }
                let mut found = found.into_iter();
                let points: Vec<_> = known.into_iter().filter_map(|point| point.or_else(|| found.next())).collect();
                known = if size < SIZES.1 { refined(size, &points) } else { Vec::new() };
                if !reporter.show(Grid { axes, size, points }, 0.0) {
                    break;
                }
                size = 2 * size - 1;
            }
            Ok(())
        },
    );
    let map = Memo::new(move |_| job.result().map(|grid| (chart(&workspace.model(), &grid), grid.axes)));
    plane.card("Map of who persists", map, job.progress, children)
}

fn chart(model: &Description, Grid { axes, size, points }: &Grid) -> Chart {
    let mut found: Vec<&Persistence> = points.iter().collect();
    found.dedup();
    found.sort_unstable();
    found.dedup();
    let points: Vec<usize> = points.iter().map(|point| found.partition_point(|other| *other < point)).collect();
    let mut spare = SERIES.into_iter().cycle();
    let mut ink = |Persistence(ends): &Persistence| match ends[..] {
        [] => Ink::Grid,
        [DiseaseSet::NONE] => Ink::Paper,
        [end] if let [disease] = end.members()[..] => Ink::disease(disease).tint(),
        [end] if model.diseases.len() == 2 && end.members().len() == 2 => Ink::Series(3).tint(),
        _ => Ink::Series(spare.next().unwrap_or_default()).tint(),
    };
    let kinds = found.iter().map(|kind| (capitalised(&diseases::region(model, kind)), ink(kind))).collect();
    let regions = Regions { name: "Who persists".into(), size: *size, points, kinds };
    let shares: Vec<_> = found.into_iter().enumerate().map(|(place, kind)| (kind, regions.share(place))).collect();
    plane_chart(model, *axes, "Who persists", diseases::map_summary(model, &shares), vec![Layer::Regions(regions)])
}
