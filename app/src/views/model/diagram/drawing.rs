//! The diagram as SVG on the page.

use leptos::prelude::*;
use rnought_api::protocol::{Arrow, ClassBox, Diagram, FEWEST_PEOPLE, Label, Moment, Run, svg_points};
use rnought_words::diagram::summary;
use rnought_words::number::significant;

use super::moving::Mover;
use crate::chart::Ink;
use crate::jobs::Resource;
use crate::state::Store;

/// Between a box's edge and what is in it.
const PADDING: f64 = 7.0;

#[derive(Clone, Copy)]
pub struct Counts {
    pub now: Memo<Option<Moment>>,
    /// The most people in any class, and in any flow, over the whole run.
    pub most: Memo<(f64, f64)>,
    pub is_plain: Memo<bool>,
}

/// What the boxes say comes from `first`. Where everything stands comes from the latest answer.
pub fn drawing(first: &Diagram, diagram: Resource<Diagram>, mover: Mover, counts: Counts) -> AnyView {
    let boxes = first.boxes.iter().enumerate().map(|(class, own)| class_box(class, own, first.box_size, mover, counts));
    let arrows = move || diagram.answer().map(|own| own.arrows.iter().map(|own| arrow(own, counts)).collect_view());
    let notes = move || diagram.answer().map(|own| own.notes.iter().map(|note| label(note, "aside")).collect_view());
    let frame = Memo::new(move |_| mover.frame());
    let view_box = move || frame.with(|((x, y), (width, height))| format!("{x} {y} {width} {height}"));
    let length = move |of: fn((f64, f64)) -> f64| move || format!("{:.0}px", of(frame.get().1));
    view! {
        <div class="scroller" class:plain=counts.is_plain class:dragging=move || mover.is_dragging() class:by-touch=mover.by_touch tabindex="0" role="group" aria-label="Flow diagram">
            <svg role="group" aria-label=summary(first) viewBox=view_box style:min-width=length(|size| 0.62 * size.0) style:max-height=length(|size| 1.15 * size.1)>
                <g aria-hidden="true">{arrows}{notes}</g>
                {boxes.collect_view()}
            </svg>
        </div>
    }
    .into_any()
}

fn label(label: &Label, class: &'static str) -> AnyView {
    let run = |Run { text, at: (x, y), size, is_italic }: Run| {
        view! { <text x=x y=y font-size=size class:letter=is_italic>{text}</text> }
    };
    let bar = |bar: &[(f64, f64); 2]| view! { <polyline points=svg_points(bar) /> };
    let (x, y) = label.centre;
    view! {
        <g class=format!("typeset {class}") transform=format!("translate({x},{y})")>
            {label.runs.iter().cloned().map(run).collect_view()}
            {label.bars.iter().map(bar).collect_view()}
        </g>
    }
    .into_any()
}

fn class_box(class: usize, own: &ClassBox, (width, height): (f64, f64), mover: Mover, counts: Counts) -> AnyView {
    let (Counts { now, most, is_plain }, store) = (counts, Store::get());
    let people = move || now.with(|now| now.as_ref().map(|now| now.classes[class]));
    let count = move || {
        people().map(|people| significant(if most.get().0 >= FEWEST_PEOPLE { people.round() } else { people }, 3))
    };
    // Billions must fit beside the symbol too.
    let count_size = move || (120.0 / count().map_or(1, |count| count.chars().count()) as f64).min(12.0);
    let inner = width - 2.0 * PADDING;
    let filled = move || format!("{:.1}", inner * (people().unwrap_or(0.0).max(0.0) / most.get().0).min(1.0));
    // With counts, the symbol makes room for one beside it, and all the text for the bar below.
    let shift = move |across: f64, down: f64| move || (!is_plain.get()).then(|| format!("translate({across},{down})"));
    let line = |(down, line): (f64, String)| view! { <text class="meaning" y=down>{line}</text> };
    let place = Memo::new(move |_| mover.centre(class));
    view! {
        <g
            class=format!("class {}", Ink::Series(class).class())
            transform=move || place.with(|(x, y)| format!("translate({x},{y})"))
            tabindex="0"
            role="button"
            aria-roledescription="movable box"
            aria-label=own.shown.clone()
            aria-describedby="how-to-move"
            on:pointerdown=move |event| mover.press(class, &event)
            on:pointermove=move |event| mover.follow(&event)
            on:lostpointercapture=move |_| mover.let_go()
            on:keydown=move |event| mover.key(class, &event)
            on:blur=move |_| store.release()
        >
            <rect class="frame" x=-width / 2.0 y=-height / 2.0 width=width height=height rx="5" />
            <rect class="gauge" x=-inner / 2.0 y=height / 2.0 - 7.5 width=inner height="4" />
            <rect class="people" x=-inner / 2.0 y=height / 2.0 - 7.5 width=filled height="4" />
            <g transform=shift(0.0, -3.0)>
                <g transform=shift((own.symbol.size.0 - inner) / 2.0, 0.0)>{label(&own.symbol, "symbol")}</g>
                <text class="count" font-size=count_size x=inner / 2.0 y=own.symbol.centre.1 + 4.0>{count}</text>
                {own.description.iter().cloned().map(line).collect_view()}
            </g>
        </g>
    }
    .into_any()
}

fn arrow(own: &Arrow, Counts { now, most, .. }: Counts) -> AnyView {
    let flows = own.flows.clone();
    let width = move || {
        let rate: f64 = now.with(|now| {
            now.iter().flat_map(|now| flows.iter().filter_map(|&flow| Some(now.flows.get(flow)?.abs()))).sum()
        });
        format!("{:.2}", 1.2 + 3.3 * (rate / most.get().1).sqrt().min(1.0))
    };
    view! {
        <g class="arrow" class:infection=own.new_infection>
            <polyline class="shaft" points=svg_points(&own.path) stroke-width=width />
            <polygon points=svg_points(&own.head) />
            {label(&own.label, "rate")}
        </g>
    }
    .into_any()
}
