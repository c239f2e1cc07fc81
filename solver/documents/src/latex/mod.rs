//! A document as a LaTeX project, which needs only packages that every installation has.

mod equations;
mod text;

use rnought_api::document::{Column, Document, Element, Line, Numbered, Reference, Table};
use rnought_api::protocol::Picture;

use crate::archive::Files;
use crate::measure::{TEXT_WIDTH, column_shares, picture_size, table_lines};
use text::{key, label, line, plain};

/// Of a line in the small type of a table, in ems.
const TABLE_ROOM: f64 = 45.0;
/// A table with no more lines than this floats, as a figure does. A longer one goes on over pages.
const SHORT_TABLE: f64 = 36.0;

pub fn files(document: &Document) -> Files {
    let mut figures = Files::new();
    let mut chapter = String::new();
    for own in &document.body {
        let text = element(own, &mut figures);
        // A blank line would break a sentence that runs through an equation.
        let goes_on = chapter.ends_with("\\end{align}\n") && text.starts_with(char::is_lowercase);
        if !(chapter.is_empty() || goes_on || matches!(own, Element::Equations(..))) {
            chapter.push('\n');
        }
        chapter += &text;
    }
    let (title, byline) = (plain(&document.title), plain(&document.byline));
    let references = references(&document.references);
    let main = include_str!("main.tex")
        .replace("%MAKER", &document.maker)
        .replace("%SCRIPTS\n", &text::scripts(&[&title, &chapter]))
        .replace("%REFERENCES\n", if references.is_some() { "\\input{references}\n" } else { "" })
        .replace("%TITLE\n", &format!("\\title{{{title}}}\n\\author{{\\small {byline}}}\n"));
    let sources = [("main.tex", Some(main)), ("chapter.tex", Some(chapter)), ("references.tex", references)];
    sources.into_iter().filter_map(|(path, text)| Some((path.into(), text?.into_bytes()))).chain(figures).collect()
}

fn element(element: &Element, figures: &mut Files) -> String {
    match element {
        Element::Section(title) => format!("\\section{{{}}}\n", plain(title)),
        Element::Subsection(title) => format!("\\subsection{{{}}}\n", plain(title)),
        Element::Paragraph(text) => line(text) + "\n",
        Element::Result(text) => format!("\\begin{{result}}\n\\relax {}\n\\end{{result}}\n", line(text)),
        Element::List(items) => {
            let items: String = items.iter().map(|item| format!("\\item {}\n", line(item))).collect();
            format!("\\begin{{itemize}}\n{items}\\end{{itemize}}\n")
        }
        Element::Equations(first, all) => equations::aligned(*first, all),
        Element::Figure { number, caption, picture } => figure(*number, caption, picture, figures),
        Element::Table(number, own) => table(*number, own),
        Element::Link(address) => {
            let pieces: Vec<String> = address.chars().map(text::typed).collect();
            let address = address.replace('%', "\\%").replace('#', "\\#");
            format!("\\begin{{flushleft}}\\footnotesize\n\\href{{{address}}}{{\\ttfamily {}}}\n\\end{{flushleft}}\n", {
                let runs: Vec<String> = pieces.chunks(6).map(<[String]>::concat).collect();
                runs.join("\\allowbreak{}")
            })
        }
    }
}

fn figure(number: usize, caption: &Line, picture: &Picture, figures: &mut Files) -> String {
    let (path, (width, _)) = (format!("figures/figure{number}"), picture_size(picture));
    let share = format!("{:.2}\\linewidth", (100.0 * width / TEXT_WIDTH).floor() / 100.0);
    figures.push((format!("{path}.png"), picture.png.clone()));
    let drawing = match &picture.tikz {
        Some(tikz) => {
            figures.push((format!("{path}.tex"), tikz.clone().into_bytes()));
            format!("\\input{{{path}.tex}}")
        }
        None => format!("\\includegraphics[width={share}]{{{path}.png}}"),
    };
    let (caption, label) = (line(caption), label(Numbered::Figure, number));
    format!(
        "\\begin{{figure}}[!htbp]\n\\centering\n{drawing}\n\\caption{{{caption}}}\\label{{{label}}}\n\\end{{figure}}\n"
    )
}

fn table(number: usize, table: &Table) -> String {
    let column = |(share, column): (f64, &Column)| {
        format!("{}{{{:.3}}}", if column.has_numbers { 'R' } else { 'L' }, share - 0.0005)
    };
    let shares = column_shares(table, TABLE_ROOM, 1.3);
    let is_short = table_lines(table, &shares, TABLE_ROOM) <= SHORT_TABLE;
    let columns: String = shares.into_iter().zip(&table.columns).map(column).collect();
    let headings: Vec<String> = table.columns.iter().map(|own| format!("\\textbf{{{}}}", line(&own.heading))).collect();
    let head = format!("\\toprule\n{} \\\\\n\\midrule", headings.join(" & "));
    let row = |(place, cells): (usize, &Vec<Line>)| {
        let cells: Vec<String> = cells.iter().map(text::cell).collect();
        let is_kept = !is_short && (place < 2 || place + 3 > table.rows.len());
        format!("{} \\\\{}\n", cells.join(" & "), if is_kept { "*" } else { "" })
    };
    let rows: String = table.rows.iter().enumerate().map(row).collect();
    let note = match &table.note[..] {
        [] => String::new(),
        _ => format!("\\tablenote{{{}}}{{{}}}\n", table.columns.len(), line(&table.note)),
    };
    let (caption, label) = (line(&table.caption), label(Numbered::Table, number));
    if is_short {
        return format!(
            "\\begin{{table}}[!htbp]\n\\centering\\small\n\\caption{{{caption}}}\\label{{{label}}}\n\\begin{{tabular}}{{{columns}}}\n\
             {head}\n{rows}\\bottomrule\n{note}\\end{{tabular}}\n\\end{{table}}\n"
        );
    }
    format!(
        "\\placefloats\n{{\\small\n\\begin{{longtable}}{{{columns}}}\n\\caption{{{caption}}}\\label{{{label}}} \\\\\n{head}\n\\endfirsthead\n\
         \\caption[]{{Continued.}} \\\\\n{head}\n\\endhead\n\\bottomrule\n\\endfoot\n\\bottomrule\n{note}\\endlastfoot\n{rows}\\end{{longtable}}}}\n"
    )
}

fn references(all: &[Reference]) -> Option<String> {
    let item = |Reference { cited, entry }: &Reference| {
        format!("\\bibitem[{}]{{{}}}\n{}\n\n", plain(&cited.replace(" (", "(")), key(cited), plain(entry))
    };
    let items: String = all.iter().map(item).collect();
    (!all.is_empty()).then(|| format!("\\begin{{thebibliography}}{{}}\n\n{items}\\end{{thebibliography}}\n"))
}
