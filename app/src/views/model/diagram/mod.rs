//! The flow diagram, whose boxes fill and whose arrows swell over time.

mod drawing;
mod moving;

use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::error::PageError;
use rnought_api::protocol::{DrawDiagram, Moment, PrintDiagram, Traffic};
use rnought_api::scenario::keys;
use rnought_words as words;
use rnought_words::diagram::{COUNTS, HOW_TO_MOVE, key};

use crate::jobs::{Case, Resource};
use crate::state::Workspace;
use crate::widgets::{Button, Card, Flag, Menu, Player, Toggle, diagram_png, file_name, or_reason, save_file};
use drawing::{Counts, drawing};
use moving::Mover;

const MOMENTS: usize = 201;

#[derive(Clone, Copy)]
enum Format {
    Png,
    Svg,
    Tikz,
}

#[component]
pub fn DiagramCard() -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
    let (places, is_plain) = (store.option(keys::PLACES), store.option(keys::PLAIN));
    let is_narrow = window().match_media("(max-width: 30rem)").ok().flatten().is_some_and(|query| query.matches());
    let question = move || DrawDiagram { places: places.get(), is_narrow };
    let diagram = Resource::ask(move || Some((Case::of(workspace.source()), question())));
    let mover = Mover::new(store, diagram);

    let traffic = workspace.query(move || (!is_plain.get()).then_some(Traffic(MOMENTS)));
    let player = Player::new(10.0, RwSignal::new(0.0));
    let now = Memo::new(move |_| {
        let moments = traffic.answer().filter(|_| !is_plain.get())?;
        moments.get((player.share.get() * (MOMENTS - 1) as f64).round() as usize).or(moments.last()).cloned()
    });
    let most = Memo::new(move |_| {
        let most = |values: fn(&Moment) -> &Vec<f64>| {
            traffic
                .answer()
                .iter()
                .flat_map(|moments| moments.iter())
                .flat_map(values)
                .fold(f64::MIN_POSITIVE, |most, value| value.abs().max(most))
        };
        (most(|moment| &moment.classes), most(|moment| &moment.flows))
    });
    let time = Signal::derive(move || {
        now.with(|now| now.as_ref().map(|now| words::moment(&workspace.model(), now.time))).unwrap_or_default()
    });

    // The drawing is made once and then follows each answer, so that a box keeps the focus while it moves.
    let state = Memo::new(move |_| diagram.result().map(|_| ()));
    let picture = move || {
        state.get()?;
        let first = untrack(|| diagram.result())?;
        Ok(drawing(&first, diagram, mover, Counts { now, most, is_plain }))
    };
    let is_drawn = move || state.read().is_ok();
    let caption = move || {
        let counts = if is_plain.get() { "" } else { COUNTS };
        diagram.answer().map(|diagram| format!("{} {counts}", key(&diagram)))
    };
    let tools = move || {
        let format = move |(format, label): (Format, &'static str)| {
            view! { <Button run=move || save(workspace, format)>{label}</Button> }
        };
        let formats = [(Format::Png, "PNG image"), (Format::Svg, "SVG drawing"), (Format::Tikz, "TikZ for LaTeX")];
        view! {
            <Show when=is_drawn>
                <Flag key=keys::PLAIN label="Plain" />
                <Menu summary="Save">{formats.map(format)}</Menu>
            </Show>
        }
    };
    view! {
        <Card title="Flow diagram" id="diagram" class="wide" tools>
            {move || or_reason(picture())}
            <Show when=move || is_drawn() && !is_plain.get()>{player.controls(time)}</Show>
            <Show when=is_drawn>
                <p class="caption">{caption}</p>
                <p class="caption" id="how-to-move">{HOW_TO_MOVE}</p>
                <div class="options">
                    <Toggle on=mover.by_touch set=move |on| mover.by_touch.set(on)>"Move boxes by touch"</Toggle>
                    <Show when=move || !places.read().is_empty()>
                        <Button class="quiet" run=move || store.set_option(keys::PLACES, Vec::new())>"Automatic layout"</Button>
                    </Show>
                </div>
            </Show>
        </Card>
    }
}

fn save(workspace: Workspace, format: Format) {
    let (store, case, model) = (workspace.store, Case::of(workspace.source()), workspace.model());
    spawn_local(store.activity.during(async move {
        let printed = match case.ask(PrintDiagram { places: store.now().options.places, stands_alone: true }).await {
            Ok(printed) => printed,
            Err(reason) => return store.notify(reason),
        };
        let (extension, media_type, bytes) = match format {
            Format::Png => ("png", "image/png", diagram_png(&printed).await),
            Format::Svg => ("svg", "image/svg+xml", Some(printed.svg.into_bytes())),
            Format::Tikz => ("tex", "application/x-tex", Some(printed.tikz.into_bytes())),
        };
        match bytes {
            Some(bytes) => save_file(&file_name(&[&model.title, "flow diagram"], extension), media_type, &bytes),
            None => store.notify(PageError::NoDiagramPicture),
        }
    }));
}
