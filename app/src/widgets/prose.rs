//! Text with mathematics in it.

use leptos::prelude::*;
use rnought_api::prose::{Block, Math, Section, Span};
use rnought_words::references::cited;

use super::CopyButton;
use super::math::typeset;

fn span(span: &Span) -> AnyView {
    match span {
        Span::Text(text) => text.clone().into_any(),
        // The solver writes this markup itself, and escapes every name in it.
        Span::Math(math) => view! { <span inner_html=format!("<math>{}</math>", math.mathml)></span> }.into_any(),
        Span::Cite(work) => cited(*work).into_any(),
    }
}

pub fn prose(section: &Section) -> AnyView {
    let block = |block: &Block| match block {
        Block::Paragraph(spans) => view! { <p>{spans.iter().map(span).collect_view()}</p> }.into_any(),
        Block::Result(spans) => view! { <p class="result">{spans.iter().map(span).collect_view()}</p> }.into_any(),
        Block::Equations(lines) => typeset(lines),
    };
    let copy = Some(to_latex(section)).filter(|latex| !latex.is_empty()).map(|latex| {
        view! { <div class="options"><CopyButton class="quiet" text=latex what="LaTeX">"Copy the equations as LaTeX"</CopyButton></div> }
    });
    view! { <div class="prose">{section.blocks.iter().map(block).collect_view()}{copy}</div> }.into_any()
}

/// Its displayed equations.
fn to_latex(section: &Section) -> String {
    let lines =
        section.blocks.iter().filter_map(|block| if let Block::Equations(lines) = block { Some(lines) } else { None });
    lines.map(|lines| Math::to_latex(lines)).collect()
}
