//! Which values a fit moves.

use leptos::prelude::*;
use rnought_api::ClassId;
use rnought_api::scenario::TIME_SPAN;

use crate::state::{Control, Workspace};

pub fn free(workspace: Workspace) -> Memo<Vec<String>> {
    let usual = workspace.name(workspace.featured.map_or(Control::Start(ClassId(0)), Control::Parameter));
    workspace.store.watch(move |scenario| {
        let named: Vec<String> = scenario.options.free.iter().filter(|name| *name != TIME_SPAN).cloned().collect();
        if named.is_empty() { vec![usual.clone()] } else { named }
    })
}
