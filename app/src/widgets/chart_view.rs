//! A chart on a canvas that fills its place, with values under the pointer.

use gloo::events::EventListener;
use leptos::ev::PointerEvent;
use leptos::html::{Canvas, Div};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen::prelude::Closure;
use web_sys::ResizeObserver;

use super::why_absent;
use crate::chart::{Chart, Frame, Look, Pick, Picture, Point, Print, Reading, Theme, draw_on_canvas};
use crate::jobs::Loaded;
use crate::state::{Store, Workspace};

/// Of a chart across a printed page, in CSS pixels. The least height is in `style/9-stage.css` too.
const PAPER_WIDTH: f64 = 680.0;
const PAPER_HEIGHT: f64 = 176.0;

/// What all charts need to know of the screen, and of paper.
#[derive(Clone, Copy)]
pub struct Display {
    theme: Memo<Theme>,
    pub printing: Memo<bool>,
    /// As last chosen, so that a set of figures comes out alike.
    pub print: RwSignal<Print>,
}

impl Display {
    pub fn provide() -> Self {
        let (dark, paper) = (matches("(prefers-color-scheme: dark)"), matches("print"));
        window_event_listener(leptos::ev::beforeprint, move |_| paper.set(true));
        window_event_listener(leptos::ev::afterprint, move |_| paper.set(false));
        let theme = Memo::new(move |_| if dark.get() && !paper.get() { Theme::Dark } else { Theme::Light });
        let display = Self { theme, printing: Memo::new(move |_| paper.get()), print: RwSignal::default() };
        provide_context(display);
        display
    }
}

fn matches(query: &str) -> RwSignal<bool> {
    let matches = RwSignal::new(false);
    if let Ok(Some(query)) = window().match_media(query) {
        matches.set(query.matches());
        EventListener::new(&query.clone(), "change", move |_| matches.set(query.matches())).forget();
    }
    matches
}

#[component]
pub fn ChartView(
    #[prop(into)] chart: Signal<Loaded<Chart>>,
    #[prop(optional_no_strip)] drag: Option<Callback<Pick>>,
    /// A small multiple, which does not answer the pointer.
    #[prop(optional)]
    still: bool,
) -> impl IntoView {
    let (store, display) = (Store::get(), expect_context::<Display>());
    let (place, canvas) = (NodeRef::<Div>::new(), NodeRef::<Canvas>::new());
    let size = size_of(place);
    let (frame, picture) = (RwSignal::new(None::<Frame>), StoredValue::new(None::<Picture>));
    let (moving, pressed) = (use_context::<Workspace>().map(|workspace| workspace.moving), StoredValue::new(false));
    // Axes hold still in a drag. When it rests they make room, unless the pointer is on them.
    let may_grow = move || !moving.is_some_and(|moving| moving.get()) && !pressed.get_value();
    let is_outgrown =
        move |frame: &Frame| chart.with(|chart| chart.as_ref().is_ok_and(|chart| !frame.has_room_for(chart)));
    let draw = move || {
        let (Some(canvas), Some((size, em))) = (canvas.get(), size.get()) else { return };
        // A browser prints before it tells of the new layout, so the size on paper is assumed.
        let printing = display.printing.get();
        let on_paper = || {
            chart.with(|chart| (PAPER_WIDTH, (em * chart.as_ref().map_or(0.0, Chart::least_height)).max(PAPER_HEIGHT)))
        };
        let size = if printing && !still { on_paper() } else { size };
        let look = Look { size, theme: display.theme.get(), em, standalone: false };
        let held = frame.get_untracked().filter(|frame| store.is_dragging() && !(may_grow() && is_outgrown(frame)));
        let density = if printing { 3.0 } else { window().device_pixel_ratio() };
        let picture = &mut picture.write_value();
        frame.set(
            chart.with(|chart| draw_on_canvas(chart.as_ref().ok()?, look, (&canvas, density), held.as_ref(), picture)),
        );
    };
    // Once a frame, however many answers come. Paper has no frames.
    let is_due = StoredValue::new(false);
    Effect::new(move || {
        _ = (canvas.get(), size.get(), display.theme.get(), chart.with(|_| ()), store.is_dragging(), may_grow());
        if display.printing.get() {
            untrack(draw);
        } else if !is_due.get_value() {
            is_due.set_value(true);
            request_animation_frame(move || {
                if is_due.try_set_value(false).is_none() {
                    untrack(draw);
                }
            });
        }
    });

    let pointer = RwSignal::new(None::<Point>);
    let (dragged, touched) = (StoredValue::new(false), StoredValue::new(None::<Point>));
    let pixel_of = |event: &PointerEvent| (f64::from(event.offset_x()), f64::from(event.offset_y()));
    let follow = move |event: &PointerEvent| {
        let pixel = pixel_of(event);
        pointer.set(Some(pixel).filter(|_| !still && !pressed.get_value()));
        if let Some(drag) = drag.filter(|_| pressed.get_value()) {
            // A stroke starts where the finger came down.
            for pixel in touched.get_value().filter(|_| !dragged.get_value()).into_iter().chain([pixel]) {
                let first = dragged.try_update_value(|dragged| !std::mem::replace(dragged, true));
                first.and_then(|first| frame.try_get()??.pick(pixel, first)).inspect(|&pick| drag.run(pick));
            }
        }
    };
    let press = move |event: PointerEvent| {
        pressed.set_value(drag.is_some() && event.button() == 0);
        dragged.set_value(false);
        touched.set_value(None);
        canvas.get().inspect(|canvas| _ = canvas.set_pointer_capture(event.pointer_id()));
        // A finger may be about to scroll the page, so it changes nothing until it moves sideways or lifts.
        if event.pointer_type() != "touch" || drag.is_none() {
            follow(&event);
        } else {
            touched.set_value(Some(pixel_of(&event)));
        }
    };
    let release = move || {
        if pressed.try_update_value(std::mem::take) == Some(true) {
            store.release();
        }
    };
    let reading = move || {
        let pixel = pointer.get()?;
        let reading = chart.with(|chart| frame.get()?.read(chart.as_ref().ok()?, pixel))?;
        Some(view! { <Tooltip on_left={reading.x > 0.45 * size.get()?.0.0} reading /> })
    };
    // A screen reader hears of the end of a drag, not of each frame.
    let summary = Memo::new(move |last: Option<&Option<String>>| match (store.is_dragging(), last) {
        (true, Some(last @ Some(_))) => last.clone(),
        _ => chart.with(|chart| chart.as_ref().ok().map(|chart| format!("{}. {}", chart.title, chart.summary))),
    });
    let absence = Memo::new(move |_| chart.with(|chart| chart.as_ref().err().cloned()));
    let height = Memo::new(move |last: Option<&f64>| {
        chart.with(|chart| chart.as_ref().map_or(last.copied().unwrap_or(0.0), Chart::least_height))
    });
    view! {
        <div class="chart" class:draggable=drag.is_some() style=("--least", move || format!("{}em", height.get())) node_ref=place>
            <canvas
                node_ref=canvas
                role="img"
                data-points=move || chart.with(|chart| chart.as_ref().ok().map(Chart::finite_points))
                hidden=move || absence.get().is_some()
                aria-label=summary
                on:pointerdown=press
                on:pointermove=move |event| follow(&event)
                on:pointerup=move |event| {
                    follow(&event);
                    release();
                }
                on:pointercancel=move |_| {
                    pointer.set(None);
                    release();
                }
                on:pointerleave=move |_| pointer.set(None)
            ></canvas>
            {move || absence.get().map(|reason| view! { <p class="absence">{why_absent(&reason)}</p> })}
            {reading}
        </div>
    }
}

#[component]
fn Tooltip(reading: Reading, on_left: bool) -> impl IntoView {
    let rows =
        reading.rows.into_iter().map(|(ink, name, value)| view! { <dt class=ink.class()>{name}</dt><dd>{value}</dd> });
    view! {
        <div class="cursor" class:on-left=on_left style:left=format!("{}px", reading.x)>
            <div class="tooltip"><strong>{reading.heading}</strong><dl>{rows.collect_view()}</dl></div>
        </div>
    }
}

/// An element's size and its size of type, once it has been laid out.
fn size_of(element: NodeRef<Div>) -> Memo<Option<((f64, f64), f64)>> {
    struct Watch(ResizeObserver, #[expect(dead_code, reason = "the observer calls it")] Closure<dyn Fn()>);
    impl Drop for Watch {
        fn drop(&mut self) {
            self.0.disconnect();
        }
    }
    let (size, watch) = (RwSignal::new(None), StoredValue::new_local(None));
    Effect::new(move || {
        let Some(element) = element.get() else { return };
        let target = element.clone();
        let measure = Closure::<dyn Fn()>::new(move || {
            let style = window().get_computed_style(&element).ok().flatten();
            let em =
                style.and_then(|style| style.get_property_value("font-size").ok()?.trim_end_matches("px").parse().ok());
            let lengths = (f64::from(element.client_width()), f64::from(element.client_height()));
            size.try_set(em.filter(|_| lengths.0 > 0.0 && lengths.1 > 0.0).map(|em| (lengths, em)));
        });
        if let Ok(observer) = ResizeObserver::new(measure.as_ref().unchecked_ref()) {
            observer.observe(&target);
            watch.set_value(Some(Watch(observer, measure)));
        }
    });
    Memo::new(move |_| size.get())
}
