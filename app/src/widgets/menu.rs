//! Buttons that drop down.

use leptos::ev;
use leptos::html::Details;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::{Later, Part};

/// A menu whose buttons are fetched when it is first opened.
#[component]
pub fn LaterMenu(part: Part, #[prop(optional)] class: &'static str, children: Children) -> impl IntoView {
    let (menu, was_opened) = (NodeRef::<Details>::new(), RwSignal::new(false));
    view! {
        <details class=format!("menu {class}") node_ref=menu>
            <summary class="quiet" on:click=move |_| was_opened.set(true)>{children()}</summary>
            <div on:click=move |_| fold(menu)><Show when=move || was_opened.get()><Later part /></Show></div>
        </details>
    }
}

fn fold(menu: NodeRef<Details>) {
    menu.try_get().flatten().inspect(|menu| menu.set_open(false));
}

/// It folds away once a button is pressed.
#[component]
pub fn Menu(
    summary: &'static str,
    #[prop(default = "quiet")] class: &'static str,
    children: Children,
) -> impl IntoView {
    let menu = NodeRef::<Details>::new();
    view! {
        <details class="menu" node_ref=menu>
            <summary class=class>{summary}</summary>
            <div on:click=move |_| fold(menu)>{children()}</div>
        </details>
    }
}

/// From now on, Escape or a press elsewhere closes an open menu.
pub fn close_menus() {
    let close = |unless_in: Option<web_sys::Element>| {
        let is_spared = |menu: &web_sys::Element| menu.contains(unless_in.as_deref());
        let Ok(open) = document().query_selector_all("details.menu[open]") else { return };
        let menus =
            (0..open.length()).filter_map(|index| open.item(index)).map(JsCast::unchecked_into::<web_sys::Element>);
        menus.filter(|menu| !is_spared(menu)).for_each(|menu| _ = menu.remove_attribute("open"));
    };
    window_event_listener(ev::pointerdown, move |event| close(Some(event_target(&event))));
    window_event_listener(ev::keydown, move |event| _ = (event.key() == "Escape").then(|| close(None)));
}
