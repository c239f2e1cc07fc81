//! The flow diagram, whose boxes and arrows swell and shrink over time.

use leptos::prelude::*;
use rnought_api::error::PageError;
use rnought_api::protocol::{Arrow, ClassBox, Diagram, FEWEST_PEOPLE, Mathematics, Moment, Traffic};
use rnought_words as words;
use rnought_words::number::significant;

use crate::chart::Ink;
use crate::jobs::Resource;
use crate::state::Workspace;
use crate::widgets::{Card, Player, caption, or_reason};

const MOMENTS: usize = 201;
const LINE: f64 = 17.0;

#[component]
pub fn DiagramCard(structure: Resource<Mathematics>) -> impl IntoView {
    let workspace = Workspace::get();
    let (traffic, player) = (workspace.query(|| Some(Traffic(MOMENTS))), Player::new(10.0, RwSignal::new(0.0)));
    let now = Memo::new(move |_| {
        let moments = traffic.answer()?;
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
    let drawing = move || {
        let found = structure.result()?;
        Ok(drawing(found.diagram.as_ref().ok_or(PageError::TooLargeToDraw)?, now, most))
    };
    view! {
        <Card title="Flow diagram" id="diagram" class="wide">
            {move || or_reason(drawing())}
            {player.controls(time)}
            {caption("Each arrow carries its rate. Dashed orange arrows are new infections. The shaded area of a box and the width of an arrow follow the people in it.")}
        </Card>
    }
}

fn drawing(diagram: &Diagram, now: Memo<Option<Moment>>, most: Memo<(f64, f64)>) -> AnyView {
    let class_box = |(class, ClassBox { centre: (x, y), size: (width, height), name, description }): (
        usize,
        ClassBox,
    )| {
        let people = move || now.with(|now| now.as_ref().map(|now| now.classes[class]));
        // It fills from the bottom, as a glass does.
        let swell = move || {
            let share = people().unwrap_or(0.0).max(0.0) / most.get().0;
            format!("translate(0,{:.2}) scale(1,{share:.3})", 0.5 * height * (1.0 - share))
        };
        let rect = |class: &'static str| view! { <rect class=class x=-width / 2.0 y=-height / 2.0 width=width height=height rx="7" /> };
        view! {
            <g class=Ink::Series(class).class() transform=format!("translate({x},{y})")>
                {rect("frame")}
                <g transform=swell>{rect("people")}</g>
                <text class="symbol" x=8.0 - width / 2.0 y="-3">{name}</text>
                <text class="count" x=width / 2.0 - 8.0 y="-4">{move || people().map(|people| significant(if most.get().0 >= FEWEST_PEOPLE { people.round() } else { people }, 3))}</text>
                <text class="meaning" x=8.0 - width / 2.0 y="14">{description}</text>
            </g>
        }
    };
    let arrow = |Arrow { path, flows, new_infection, .. }: Arrow| {
        let rate = move || {
            now.with(|now| {
                now.iter()
                    .flat_map(|now| flows.iter().filter_map(|&flow| Some(now.flows.get(flow)?.abs())))
                    .sum::<f64>()
            })
        };
        let (class, head) =
            if new_infection { ("arrow infection", "url(#infection-head)") } else { ("arrow", "url(#head)") };
        view! { <path class=class d=path marker-end=head stroke-width=move || format!("{:.2}", 1.0 + 6.0 * (rate() / most.get().1).sqrt().min(1.0)) /> }
    };
    let label = |Arrow { label, label_at: (x, y), label_size: (width, height), new_infection, .. }: Arrow| {
        let line =
            |(row, text): (usize, String)| view! { <text y=(row as f64 + 0.75) * LINE - height / 2.0>{text}</text> };
        view! {
            <g class="rate" class:infection=new_infection transform=format!("translate({x},{y})")>
                <rect x=-width / 2.0 y=-height / 2.0 width=width height=height rx="4" />
                {label.into_iter().enumerate().map(line).collect_view()}
            </g>
        }
    };
    let head = |id: &'static str| view! { <marker id=id markerUnits="userSpaceOnUse" viewBox="0 -7 10 14" markerWidth="10" markerHeight="14" refX="1" orient="auto"><path d="M0,-6.5L10,0L0,6.5z" /></marker> };
    let (width, height) = diagram.size;
    let summary = format!(
        "The flows between {}. The equations below say the same.",
        words::listed(diagram.boxes.iter().map(|class| class.name.clone()))
    );
    view! {
        <div class="scroller" tabindex="0" role="group" aria-label="Flow diagram">
            <svg role="img" aria-label=summary viewBox=format!("0 0 {width} {height}") style:max-width=format!("{}px", 1.15 * width) style:min-width=format!("{}px", 0.75 * width)>
                <defs>{head("head")}{head("infection-head")}</defs>
                {diagram.arrows.iter().cloned().map(arrow).collect_view()}
                {diagram.arrows.iter().cloned().map(label).collect_view()}
                {diagram.boxes.iter().cloned().enumerate().map(class_box).collect_view()}
            </svg>
        </div>
        {(!diagram.within.is_empty()).then(|| view! {
            <p class="caption">"People also move between the groups of one class:"</p>
            <ul class="within">{diagram.within.iter().map(|flow| view! { <li>{flow.clone()}</li> }).collect_view()}</ul>
        })}
    }
    .into_any()
}
