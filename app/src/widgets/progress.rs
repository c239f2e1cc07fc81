//! A long job's progress, with a way to cancel it and to start it again.

use leptos::prelude::*;

use super::Button;
use crate::jobs::Progress;

#[component]
pub fn JobBar(progress: Progress) -> impl IntoView {
    let Progress { share, running, cancelled, .. } = progress;
    view! {
        <span class="job" class:running=move || running.get() && !cancelled.get() hidden=move || cancelled.get()>
            <progress aria-label="Progress" value=share></progress>
            <Button class="quiet" run=move || cancelled.set(true)>"Cancel"</Button>
        </span>
        <span class="halted" hidden=move || !cancelled.get()>
            "Cancelled: the result is unfinished. "
            <Button class="quiet" run=move || progress.restart()>"Start again"</Button>
        </span>
    }
}
