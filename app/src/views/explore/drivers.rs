//! Which groups drive the epidemic, and whether acting on one alone could end it.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::protocol::{Driver, Drivers, WhoDrives};
use rnought_words::groups::{self as words, group_label, set_label, share};
use rnought_words::number::significant;
use rnought_words::seasons::basis_caption;

use crate::jobs::Resource;
use crate::state::Workspace;
use crate::widgets::{Card, Heat, caption, cells, grid, or_reason};

/// Past this, the table has only the groups that transmit most.
const MOST_ROWS: usize = 24;
/// Past this, the matrix is a heat map.
const MOST_COLUMNS: usize = 8;

#[component]
pub fn DriversCard(set: usize) -> impl IntoView {
    let workspace = Workspace::get();
    let query = Resource::ask(move || Some((workspace.resting_case()?, WhoDrives(set))));
    let basis = Memo::new(move |_| workspace.exploration.answer().map(|answer| answer.verdict.basis));
    view! {
        <Card title="Who drives it?" id="who-drives" stale=Signal::derive(move || query.stale.get() || workspace.moving.get())>
            {move || or_reason(query.result().map(|found| answer(&workspace.model(), set, &found)))}
            {move || basis_caption(&workspace.model(), basis.get().filter(|basis| !basis.is_cycle())?).map(caption)}
        </Card>
    }
}

fn answer(model: &Description, set: usize, found: &Drivers) -> AnyView {
    let strata = &model.groups.sets[set];
    let mut listed: Vec<&Driver> = found.groups.iter().collect();
    let excerpt = (listed.len() > MOST_ROWS).then(|| {
        listed.sort_by(|a, b| b.transmission.total_cmp(&a.transmission));
        listed.truncate(MOST_ROWS);
        caption(format!("These are the {MOST_ROWS} of {} groups that cause the most infections.", found.groups.len()))
    });
    let has_people = found.groups.iter().all(|driver| driver.people.is_finite());
    let row = |driver: &Driver| {
        let number =
            driver.alone.and_then(|alone| alone.type_number).map_or("none".into(), |number| significant(number, 3));
        let shares = has_people.then_some(driver.people).into_iter();
        let shares = shares.chain([driver.infected, driver.transmission, driver.sensitivity]).map(share);
        let first = [group_label(strata, driver.group), words::alone(found.r0, driver.alone)];
        cells(first.into_iter().chain(shares).chain([if driver.alone.is_some() { number } else { String::new() }]))
    };
    let label = set_label(strata);
    let header = [&label, "Enough alone?"].into_iter().chain(has_people.then_some("People"));
    let header = header.chain(["Infected", "Infections caused", "Effect on R₀", "T"]);
    let names: Vec<String> = found.groups.iter().map(|driver| group_label(strata, driver.group)).collect();
    let heat = Heat::new(names.clone(), names, found.matrix.concat());
    let matrix = match heat.columns.len() > MOST_COLUMNS {
        true => heat.map("infected group", "infecting group"),
        false => heat.table("To ↓ from →", 0..heat.rows.len(), 0..heat.columns.len(), |place| {
            significant(if heat.values[place] < 1e-12 { 0.0 } else { heat.values[place] }, 3).into_any()
        }),
    };
    view! {
        <p class="headline">{words::headline(strata, found)}</p>
        {(model.diseases.len() > 1).then(|| caption(words::OF_LEADING_DISEASE))}
        {(!has_people).then(|| caption(words::SEVERAL_POPULATIONS))}
        <div class="driver-parts">
            <div class="stack">{grid(header, listed.into_iter().map(row))}{excerpt}{caption(words::SHARES)}{caption(words::TYPE_NUMBER)}</div>
            <div class="stack"><h3>"The next-generation matrix"</h3>{matrix}{caption(words::MATRIX)}</div>
        </div>
    }
    .into_any()
}
