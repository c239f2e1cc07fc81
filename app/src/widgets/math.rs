//! Typeset equations.

use leptos::prelude::*;
use rnought_api::protocol::Math;

use super::CopyButton;

pub fn typeset(equations: &[Math]) -> AnyView {
    // The solver writes this markup itself, and escapes every name in it.
    let lines =
        equations.iter().map(|math| view! { <div class="equation" inner_html=math.html()></div> }).collect_view();
    view! { <div class="scroller" tabindex="0" role="group" aria-label="Equations">{lines}</div> }.into_any()
}

pub fn equations(equations: &[Math]) -> AnyView {
    let latex = Math::to_latex(equations);
    view! {
        {typeset(equations)}
        <div class="options"><CopyButton class="quiet" text=latex what="LaTeX">"Copy as LaTeX"</CopyButton></div>
    }
    .into_any()
}
