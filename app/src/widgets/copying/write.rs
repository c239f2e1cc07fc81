//! A table's three forms for the clipboard. In each the first row is the header.

use rnought_words::latex::escaped;

use super::cell::{Cell, Number, Script};

/// About so many letters fit across a page of LaTeX, and a column of longer text is wrapped.
const LETTERS_ACROSS: usize = 70;
const LONGEST_UNWRAPPED: usize = 30;

/// A spreadsheet would run text that starts so.
fn is_like_formula(text: &str) -> bool {
    text.starts_with(['=', '+', '-', '@'])
}

pub fn tabbed(rows: &[Vec<Cell>]) -> String {
    let cell = |cell: &Cell| match (cell.number(), cell.plain()) {
        (Some(number), _) => number.plain(),
        // Quotes would be taken off, and could hide a formula or join cells.
        (_, text) if is_like_formula(&text) || text.starts_with('"') => format!("'{text}"),
        (_, text) => text,
    };
    rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join("\t") + "\n").collect()
}

/// Excel and LibreOffice each have an attribute for a cell's value, and one to keep it as text. With those, neither the
/// reader's decimal sign nor a group such as 5-9 is misread.
pub fn html(rows: &[Vec<Cell>]) -> String {
    let piece = |(text, script): &(String, Script)| {
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        match script {
            Script::Upright => text,
            Script::Italic => format!("<i>{text}</i>"),
            Script::Lowered => format!("<sub>{text}</sub>"),
            Script::Raised => format!("<sup>{text}</sup>"),
        }
    };
    let cell = |tag: &str, cell: &Cell| match cell.number().map(|number| (number.plain(), number.is_percent)) {
        Some((text, true)) => format!("<{tag} align=\"right\">{text}</{tag}>"),
        Some((text, _)) => format!("<{tag} align=\"right\" x:num=\"{text}\" sdval=\"{text}\">{text}</{tag}>"),
        None => {
            let guard = if is_like_formula(&cell.plain()) { "&nbsp;" } else { "" };
            let text: String = cell.pieces.iter().map(piece).collect();
            format!("<{tag} style=\"mso-number-format:'\\@'\" sdnum=\"1033;0;@\">{guard}{text}</{tag}>")
        }
    };
    let row = |(place, row): (usize, &Vec<Cell>)| {
        format!(
            "<tr>{}</tr>\n",
            row.iter().map(|own| cell(if place == 0 { "th" } else { "td" }, own)).collect::<String>()
        )
    };
    let rows: String = rows.iter().enumerate().map(row).collect();
    format!("<meta charset=\"utf-8\"><table border=\"1\" cellspacing=\"0\" cellpadding=\"4\">\n{rows}</table>")
}

/// It needs no package.
pub fn latex(rows: &[Vec<Cell>]) -> String {
    let Some((header, body)) = rows.split_first() else { return String::new() };
    let letters = |cell: &Cell| cell.plain().chars().count();
    let column = |place: usize| body.iter().filter_map(move |row| row.get(place));
    let longest: Vec<usize> = (0..header.len()).map(|place| column(place).map(letters).max().unwrap_or(0)).collect();
    let is_wide =
        header.iter().zip(&longest).map(|(own, body)| letters(own).max(*body) + 2).sum::<usize>() > LETTERS_ACROSS;
    let (mut kinds, mut headings) = (String::new(), Vec::new());
    for (place, (heading, &longest)) in header.iter().zip(&longest).enumerate() {
        let has_numbers = place > 0 && column(place).any(|cell| cell.number().is_some());
        let words = heading.plain().split(' ').map(|word| word.chars().count() + 1).fold(longest, usize::max);
        let (kind, ragged) = if has_numbers { ("r", "raggedleft") } else { ("l", "raggedright") };
        let is_wrapped = is_wide && longest > LONGEST_UNWRAPPED;
        kinds += &if is_wrapped { format!("p{{{}em}}", LONGEST_UNWRAPPED / 2) } else { kind.into() };
        headings.push(match latex_cell(heading) {
            text if is_wide && !is_wrapped && letters(heading) > words => {
                format!("\\parbox[b]{{{}em}}{{\\{ragged}\\strut {text}\\strut}}", words.div_ceil(2))
            }
            text => text,
        });
    }
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let body: String = body.iter().map(|row| line(row.iter().take(header.len()).map(latex_cell).collect())).collect();
    format!("\\begin{{tabular}}{{{kinds}}}\n\\hline\n{}\\hline\n{body}\\hline\n\\end{{tabular}}\n", line(headings))
}

fn latex_cell(cell: &Cell) -> String {
    if let Some(Number { digits, exponent, is_percent }) = cell.number() {
        let power = exponent.map(|exponent| format!("\\times10^{{{exponent}}}")).unwrap_or_default();
        return format!("${}{power}{}$", digits.replace(',', "{,}"), if is_percent { "\\%" } else { "" });
    }
    let piece = |(text, script): &(String, Script)| match (escaped(text), script) {
        (text, Script::Upright) => text,
        (text, Script::Italic) => format!("\\textit{{{text}}}"),
        (text, Script::Lowered) => format!("\\textsubscript{{{text}}}"),
        (text, Script::Raised) => format!("\\textsuperscript{{{text}}}"),
    };
    cell.pieces.iter().map(piece).collect()
}
