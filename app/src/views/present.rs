//! The projector's view: its bar, and what moves by itself.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::number::{rounded, tidy};
use rnought_api::scenario::{Named, View};
use rnought_words as words;

use crate::state::{Control, Gesture, Stage, Store, Workspace, present};
use crate::widgets::{Button, Dialog, Picker, Player, Select, ShareButton, SlimBar, on_clicker, on_key};

const SWEEP_SECONDS: f64 = 8.0;
/// A press of a clicker moves a slider by this share of its range.
const NUDGE: f64 = 0.05;

#[component]
pub fn PresentBar() -> impl IntoView {
    let (store, picking) = (Store::get(), RwSignal::new(false));
    on_key(move |event| {
        if event.key() == "Escape"
            && matches!(document().query_selector("dialog[open], input[type=text]:focus"), Ok(None))
        {
            present(store, false);
        }
    });
    let tabs = View::ALL
        .iter()
        .filter(|view| !view.is_page())
        .map(|view| (view.name().to_owned(), words::capitalised(view.name())))
        .collect::<Vec<_>>();
    let tab = store.watch(|scenario| scenario.view.name().to_owned());
    let go = move |name: String| store.edit(|scenario| scenario.view = View::named(&name).unwrap_or_default());
    view! {
        <SlimBar>
            <div class="actions">
                <Button run=move || picking.set(true)>"Choose"</Button>
                <ShareButton />
                <Button run=move || present(store, false)>"Exit"</Button>
            </div>
            <Dialog title="What to show" open=picking><Select label="Tab" choices=tabs.clone() chosen=tab set=go /><Picker /></Dialog>
        </SlimBar>
    }
}

/// It stands beside the sliders.
#[component]
pub fn Motion() -> impl IntoView {
    let (workspace, stage) = (Workspace::get(), Stage::get());
    let (store, picked) = (workspace.store, workspace.picked_controls());
    // The slider last touched, if it shows, and otherwise the first.
    let moved = Memo::new(move |_| {
        let shown: Vec<ParameterId> = picked
            .get()
            .into_iter()
            .filter_map(|control| if let Control::Parameter(index) = control { Some(index) } else { None })
            .collect();
        workspace.focus.get().filter(|focus| shown.contains(focus)).or(shown.first().copied())
    });
    let (time, sweep) = (Player::new(SWEEP_SECONDS, stage.played), Player::new(SWEEP_SECONDS, RwSignal::new(1.0)));
    on_cleanup(move || stage.played.set(1.0));
    // A scenario that is opened, such as a lesson's next step, shows as it was written.
    Effect::new(move || {
        store.opened.track();
        [time, sweep].iter().for_each(|player| player.playing.set(false));
        stage.played.set(1.0);
    });
    Effect::new(move |course: Option<Option<(ParameterId, f64, f64)>>| {
        let (share, course) = (sweep.share.get(), course.flatten());
        if !sweep.playing.get() {
            course.filter(|_| share == 1.0).inspect(|&(parameter, _, to)| {
                untrack(|| workspace.adjust(Gesture::Drag, Control::Parameter(parameter), to))
            });
            course.inspect(|_| store.release());
            sweep.share.update_untracked(|share| *share = 1.0);
            return None;
        }
        untrack(|| {
            let Some((parameter, from, to)) = course else {
                return moved.get().map(|parameter| through_threshold(workspace, parameter));
            };
            workspace.adjust(
                Gesture::Drag,
                Control::Parameter(parameter),
                rounded(tidy(from + share * (to - from), to - from), 3),
            );
            course
        })
    });
    on_clicker(move |direction| {
        let Some(parameter) = moved.get().filter(|_| store.now().lesson().is_none()) else { return };
        let ((low, high), control) = (workspace.reach(parameter), Control::Parameter(parameter));
        workspace.set(
            control,
            Some(
                rounded(tidy(workspace.value(control) + direction as f64 * NUDGE * (high - low), high - low), 6)
                    .clamp(low, high),
            ),
        );
    });
    let plays = move || stage.picked_cards.read().contains(&"over-time");
    view! {
        <div class="motion">
            <Show when=move || moved.get().is_some()>{sweep.button("Sweep")}</Show>
            <Show when=plays>{time.button("Play the run")}</Show>
        </div>
    }
}

/// From the present value to a little past the nearest threshold or, with none, to the far end of the slider.
fn through_threshold(workspace: Workspace, parameter: ParameterId) -> (ParameterId, f64, f64) {
    let ((low, high), from) = (workspace.reach(parameter), workspace.value(Control::Parameter(parameter)));
    let thresholds = workspace.curve(parameter).map(|curve| curve.thresholds.clone()).unwrap_or_default();
    let to = match thresholds.into_iter().min_by(|a, b| (a - from).abs().total_cmp(&(b - from).abs())) {
        Some(at) => {
            rounded(tidy(at + (0.5 * (at - from).abs()).max(0.1 * at.abs()).copysign(at - from), high - low), 2)
                .clamp(low, high)
        }
        None if from - low > high - from => low,
        None => high,
    };
    (parameter, from, to)
}
