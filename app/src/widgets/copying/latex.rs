//! A table as LaTeX that needs no package, in as many floats as it takes to fit on pages. The first row is the header.

use rnought_words::latex::escaped;

use super::cell::{Cell, Number, Script};

/// In letters: the widths past which a table's text is wrapped, and past which it goes on in another.
const WRAPPED_PAST: usize = 70;
const SPLIT_PAST: usize = 74;
const LONGEST_UNWRAPPED: usize = 30;
const GAP: usize = 3;
const MOST_ROWS: usize = 32;

struct Column {
    /// As `tabular` is told of it.
    kind: String,
    width: usize,
    heading: String,
    cells: Vec<String>,
}

pub fn latex(rows: &[Vec<Cell>]) -> String {
    let places = 0..rows.first().map_or(0, Vec::len);
    let columns = |is_wrapped| places.clone().map(|place| column(rows, place, is_wrapped)).collect::<Vec<_>>();
    let columns = columns(columns(false).iter().map(|column| column.width).sum::<usize>() > WRAPPED_PAST);
    let Some((first, others)) = columns.split_first() else { return String::new() };
    // Each part starts with the first column.
    let (mut parts, mut part) = (Vec::new(), vec![first]);
    for column in others {
        if part.len() > 1 && part.iter().map(|own| own.width).sum::<usize>() + column.width > SPLIT_PAST {
            parts.extend(floats(&part));
            part.truncate(1);
        }
        part.push(column);
    }
    parts.extend(floats(&part));
    parts.join("\n")
}

fn column(rows: &[Vec<Cell>], place: usize, is_wrapped: bool) -> Column {
    let (heading, body) = (&rows[0][place], || rows[1..].iter().map(|row| row.get(place)));
    let letters = |cell: &Cell| cell.plain().chars().count();
    let longest = body().flatten().map(letters).max().unwrap_or(0);
    let narrowest = heading.plain().split(' ').map(|word| word.chars().count() + 1).fold(longest, usize::max);
    let has_numbers = place > 0 && body().flatten().any(|cell| cell.number().is_some());
    let (kind, ragged) = if has_numbers { ("r", "raggedleft") } else { ("l", "raggedright") };
    let (kind, width, heading) = if is_wrapped && longest > LONGEST_UNWRAPPED {
        (format!("p{{{}em}}", LONGEST_UNWRAPPED / 2), LONGEST_UNWRAPPED, written(heading))
    } else if is_wrapped && letters(heading) > narrowest {
        let (ems, text) = (narrowest.div_ceil(2), written(heading));
        (kind.into(), narrowest, format!("\\parbox[b]{{{ems}em}}{{\\{ragged}\\strut {text}\\strut}}"))
    } else {
        (kind.into(), longest.max(letters(heading)), written(heading))
    };
    Column {
        kind,
        width: width + GAP,
        heading,
        cells: body().map(|cell| cell.map(written).unwrap_or_default()).collect(),
    }
}

fn floats(columns: &[&Column]) -> Vec<String> {
    let line = |text: &dyn Fn(&Column) -> String| {
        columns.iter().map(|own| text(own)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let kinds: String = columns.iter().map(|column| column.kind.as_str()).collect();
    let header = line(&|column| column.heading.clone());
    let rows: Vec<String> = (0..columns[0].cells.len()).map(|row| line(&|column| column.cells[row].clone())).collect();
    let float = |rows: &[String]| {
        format!(
            "\\begin{{table}}[htbp]\n\\centering\\small\n% \\caption{{}}\n\\begin{{tabular}}{{{kinds}}}\n\\hline\n{header}\\hline\n{}\\hline\n\
             \\end{{tabular}}\n\\end{{table}}\n",
            rows.concat()
        )
    };
    rows.chunks(rows.len().div_ceil(rows.len().div_ceil(MOST_ROWS).max(1)).max(1)).map(float).collect()
}

fn written(cell: &Cell) -> String {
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
