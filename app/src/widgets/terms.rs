//! Terms that open their meaning, and the language's card.

use leptos::ev;
use leptos::prelude::*;
use rnought_words::capitalised;
use rnought_words::glossary::{LANGUAGE, TERMS, with_terms};

use super::Button;

/// A text in which each term can be pressed.
pub fn explained(text: &str) -> AnyView {
    let piece = |(text, term): (&str, Option<usize>)| match term {
        // A button would not break over two lines.
        Some(term) => {
            view! { <span class="term" role="button" tabindex="0" data-term=term>{text.to_owned()}</span> }.into_any()
        }
        None => text.to_owned().into_any(),
    };
    with_terms(text).into_iter().filter(|piece| !piece.0.is_empty()).map(piece).collect::<Vec<_>>().into_any()
}

/// Shows the meaning of the term last pressed, until anything else is.
#[component]
pub fn Meaning() -> impl IntoView {
    let shown = RwSignal::new(None::<usize>);
    let term_at = |event: &web_sys::Event| {
        event_target::<web_sys::Element>(event).closest(".term").ok()??.get_attribute("data-term")?.parse().ok()
    };
    window_event_listener(ev::click, move |event| shown.set(term_at(&event)));
    window_event_listener(ev::keydown, move |event| match event.key().as_str() {
        "Enter" | " " if let Some(term) = term_at(&event) => {
            event.prevent_default();
            shown.set(Some(term));
        }
        "Escape" => shown.set(None),
        _ => {}
    });
    let meaning = move || {
        let term = TERMS.get(shown.get()?)?;
        Some(
            view! { <p><strong>{capitalised(term.0)}". "</strong>{term.2}</p><Button class="quiet" run=move || shown.set(None)>"Close"</Button> },
        )
    };
    view! { <div class="term-meaning" role="status">{meaning}</div> }
}

#[component]
pub fn LanguageCard() -> impl IntoView {
    let line = |(code, meaning): (&'static str, &'static str)| view! { <dt><code>{code}</code></dt><dd>{meaning}</dd> };
    view! { <dl class="glossary">{LANGUAGE.map(line)}</dl> }
}
