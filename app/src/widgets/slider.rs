//! One value's slider, with its number box and a track that shows what each value would do.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use rnought_api::error::FieldError;
use rnought_api::number::rounded;
use rnought_api::protocol::{Regime, Zone};
use rnought_words as words;
use rnought_words::number::significant;

use super::{NumberBox, Symbol, TableButton, explained};
use crate::state::{Control, Gesture, Workspace, gated};

/// A fine track reaches this many times as far as the value.
const FINE_REACH: f64 = 3.0;

#[component]
pub fn Slider(control: Control) -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model, name) = (workspace.store, workspace.model(), workspace.name(control));
    let (quantity, whole) = match control {
        Control::Parameter(index) => (Some(&model.parameters[index].quantity), model.parameters[index].range),
        Control::Start(index) => (Some(&model.classes[index].quantity), model.classes[index].range),
        Control::Until => {
            let length = model.span.1 - model.span.0;
            (None, (model.span.0 + rounded(0.01 * length, 1), model.span.0 + rounded(5.0 * length, 2)))
        }
    };
    let description =
        quantity.map_or_else(|| format!("Run until ({})", words::one_unit(&model)), |q| q.description.clone());
    let label = quantity.map_or_else(|| description.clone(), words::label);
    let symbol = quantity.map(|quantity| view! { <Symbol name=quantity.name.clone() /> });
    let family = if let Control::Parameter(index) = control { model.scaled_by(index) } else { None };
    let published = workspace.built_in().filter(|entry| entry.citation.is_some());
    let chosen = published.is_some_and(|entry| control == Control::Until || entry.chosen.contains(&name));

    let state = gated(move || {
        let is_focused = workspace.focus.get().map(Control::Parameter) == Some(control);
        (workspace.value(control), workspace.changed(control) != workspace.given(control), is_focused)
    });
    let value = Signal::derive(move || state.get().0);
    let (changed, focused) = (Memo::new(move |_| state.get().1), Memo::new(move |_| state.get().2));
    let fine = RwSignal::new(None::<(f64, f64)>);
    let range =
        Memo::new(move |_| fine.get().filter(|(low, high)| (*low..=*high).contains(&value.get())).unwrap_or(whole));
    let is_fine = move || range.get() != whole;
    let is_tiny =
        Memo::new(move |_| (f64::MIN_POSITIVE..0.05 * (whole.1 - whole.0)).contains(&(value.get() - whole.0)));

    // The value when a pointer took hold, to go back to if the browser makes a scroll of the touch.
    let grabbed = StoredValue::new(None::<f64>);
    let slide = move |to: f64| {
        let to = if grabbed.get_value().is_some() { snapped(to, range.get()) } else { to };
        workspace.adjust(Gesture::Drag, control, to);
    };
    let let_go = move || {
        grabbed.try_set_value(None);
        store.release();
    };
    let key = move |event: KeyboardEvent| {
        let steps = match event.key().as_str() {
            _ if event.alt_key() || event.meta_key() || event.ctrl_key() => return,
            "ArrowRight" | "ArrowUp" => 1.0,
            "ArrowLeft" | "ArrowDown" => -1.0,
            _ => return,
        };
        event.prevent_default();
        workspace.adjust(Gesture::Drag, control, stepped(value.get(), range.get(), steps, event.shift_key()));
    };
    let typed = move |to: f64| match control {
        Control::Start(_) if to < 0.0 => Err(FieldError::NegativeStart),
        Control::Until if to <= workspace.model().span.0 => Err(FieldError::EmptySpan),
        _ => {
            workspace.adjust(Gesture::Typing, control, to);
            Ok(())
        }
    };
    let zones = Memo::new(move |_| match control {
        Control::Parameter(index) => workspace.curve(index).ok().map(|curve| curve.zones.clone()),
        _ => None,
    });
    view! {
        <div class="slider" class:focused=focused class:changed=changed>
            <span class="name">
                {symbol}
                <span title=description.clone()>
                    {description.clone()}
                    {family.map(|_| if description.is_empty() { "Times its" } else { ": times its" })} " "
                    {chosen.then(|| view! { <span class="badge">{explained("our value")}</span> })}
                    {family.map(|family| view! { <TableButton family /> })}
                </span>
            </span>
            <button class="icon reset" hidden=move || !changed.get() title="Reset" aria-label=format!("Reset {label}") on:click=move |_| workspace.set(control, workspace.given(control))>
                "↺"
            </button>
            <NumberBox name=name.clone() label=label.clone() value set=typed />
            <div class="track">
                <div class="bands">{move || zones.get().unwrap_or_default().into_iter().filter_map(|zone| band(zone, range.get())).collect_view()}</div>
                <input
                    type="range"
                    name=name
                    aria-label=label.clone()
                    aria-valuetext=move || significant(value.get(), 6)
                    step="any"
                    min=move || range.get().0
                    max=move || range.get().1
                    prop:value=move || {
                        // The browser clamps the value as the ends move, so it is set again after them.
                        range.track();
                        value.get()
                    }
                    on:input:target=move |event| slide(event.target().value_as_number())
                    on:pointerdown=move |_| grabbed.set_value(Some(value.get()))
                    on:pointercancel=move |_| {
                        grabbed.get_value().inspect(|&before| workspace.adjust(Gesture::Drag, control, before));
                        let_go();
                    }
                    on:pointerup=move |_| let_go()
                    on:change=move |_| let_go()
                    on:blur=move |_| let_go()
                    on:keydown=key
                    on:keyup=move |_| let_go()
                />
            </div>
            <button
                class="icon fine"
                class:offered=move || is_tiny.get() || is_fine()
                aria-pressed=move || is_fine().to_string()
                title="Zoom the slider in around its value"
                aria-label=format!("Fine control of {label}")
                on:click=move |_| fine.set((!is_fine()).then(|| fine_range(value.get(), whole)))
            ></button>
            <Show when=is_fine>
                <p class="ends"><span>{move || significant(range.get().0, 4)}</span><span>{move || significant(range.get().1, 4)}</span></p>
            </Show>
        </div>
    }
}

fn band(zone: Zone, (low, high): (f64, f64)) -> Option<impl IntoView> {
    let class = match zone.regime {
        Regime::DiesOut => "dies-out",
        Regime::PastPole => "past-pole",
        Regime::NoVerdict => "no-verdict",
        Regime::TakesHold | Regime::Balanced => return None,
    };
    let [from, to] = [zone.from, zone.to].map(|value| 100.0 * ((value - low) / (high - low)).clamp(0.0, 1.0));
    Some(view! { <span class=class style:left=format!("{from}%") style:width=format!("{}%", to - from)></span> })
}

fn multiple_of(unit: f64, value: f64) -> f64 {
    rounded((value / unit).round() * unit, 14)
}

fn decade_below(value: f64) -> f64 {
    10f64.powf(value.log10().floor())
}

/// Rounded to what a pointer can pick out, so that the number reads well.
fn snapped(value: f64, (low, high): (f64, f64)) -> f64 {
    if value <= low || value >= high {
        value
    } else {
        multiple_of(decade_below((high - low) / 300.0), value).clamp(low, high)
    }
}

/// An arrow key's step is about a hundredth of the range, and less where the value is small against it.
fn stepped(value: f64, (low, high): (f64, f64), direction: f64, finely: bool) -> f64 {
    let width = high - low;
    let size = (value.abs() * (1.0 + 1e-9 * direction) / 10.0).clamp(1e-5 * width, width / 50.0);
    let step = decade_below(if value == 0.0 { 1e-3 * width } else { size }) / if finely { 10.0 } else { 1.0 };
    multiple_of(step, value + direction * step).clamp(low, high)
}

/// A stretch of the range around the value, a tenth as long or less.
fn fine_range(value: f64, (low, high): (f64, f64)) -> (f64, f64) {
    let half =
        if value == 0.0 { 0.01 * (high - low) } else { ((FINE_REACH - 1.0) * value.abs()).min(0.05 * (high - low)) };
    let [from, to] = [value - half, value + half].map(|end| multiple_of(decade_below(half / 2.0), end));
    (from.max(low.min(value)), to.min(high.max(value)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tiny_value_moves_in_tiny_steps() {
        assert_eq!(stepped(0.003, (0.0, 1.0), 1.0, false), 0.0031);
        assert_eq!(stepped(0.9, (0.0, 2.0), -1.0, false), 0.89);
        assert_eq!(stepped(0.9, (0.0, 2.0), 1.0, true), 0.901);
        assert_eq!(fine_range(0.003, (0.0, 1.0)), (0.0, 0.009));
        assert_eq!(snapped(0.123456, (0.0, 2.0)), 0.123);
    }
}
