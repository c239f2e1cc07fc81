//! The plain diagram, as a part of a document or in files of its own.

use rnought_api::protocol::{Diagram, PrintedDiagram};
use rnought_words::diagram as words;
use rnought_words::latex::escaped;

use super::svg::svg;
use super::tikz::tikz;

/// With its model's title, it stands alone.
pub fn print_diagram(diagram: &Diagram, model: Option<&str>) -> PrintedDiagram {
    let (title, key, picture) = (words::title(model.unwrap_or_default()), words::key(diagram), tikz(diagram));
    let caption = if model.is_some() { vec![title.clone(), key.clone()] } else { Vec::new() };
    let (svg, size) = svg(diagram, &title, &caption);
    let tikz = if model.is_some() { document(&picture, &format!("{title}. {key}")) } else { picture };
    PrintedDiagram { size, svg, tikz, key }
}

fn document(picture: &str, caption: &str) -> String {
    format!(
        r"% Exported from Rnought. To use the figure in another document, copy it, and load the tikz package there.
\documentclass{{article}}
\usepackage{{tikz}}
\pagestyle{{empty}}
\addtolength{{\textwidth}}{{100pt}}
\addtolength{{\oddsidemargin}}{{-50pt}}
\begin{{document}}
\begin{{figure}}
\centering
{picture}\caption{{{}}}
\end{{figure}}
\end{{document}}
",
        escaped(caption)
    )
}
