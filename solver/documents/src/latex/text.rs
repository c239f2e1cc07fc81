//! Sentences in LaTeX. Whatever they hold stays text.

use rnought_api::document::{Inline, Line, Numbered};
use rnought_api::prose::Typeset;
use rnought_words::latex::escaped;
use unicode_normalization::UnicodeNormalization;

use crate::formula::read;
use crate::measure::{LONGEST_WORD, width};

const OTHER_SCRIPT: &str = "\\otherscript{";
/// Letters of another script are set so many at a time, since a line cannot break among them.
const LONGEST_RUN: usize = 12;
/// In ems. Wider mathematics may not fit in its line, or in its cell.
const WIDEST_IN_LINE: f64 = 20.0;
const WIDEST_IN_CELL: f64 = 5.0;

pub fn label(kind: Numbered, number: usize) -> String {
    format!("{}:model-{number}", ["eq", "fig", "tab"][kind as usize])
}

pub fn key(cited: &str) -> String {
    cited.chars().filter(char::is_ascii_alphanumeric).collect()
}

pub fn line(line: &Line) -> String {
    with_room(line, WIDEST_IN_LINE)
}

pub fn cell(line: &Line) -> String {
    with_room(line, WIDEST_IN_CELL)
}

fn with_room(line: &Line, room: f64) -> String {
    let inline = |inline: &Inline| match inline {
        Inline::Text(text) => plain(text),
        Inline::Math(typeset) if width(&read(typeset)) > room => format!("\\fit{{${}$}}", math(typeset)),
        Inline::Math(typeset) => format!("${}$", math(typeset)),
        Inline::Cite(cited) => format!("\\citet{{{}}}", key(cited)),
        Inline::Number(kind, number) => format!("\\ref{{{}}}", label(*kind, *number)),
    };
    line.iter().map(inline).collect()
}

/// Its LaTeX has only ASCII, with a number for any other letter. Here a name with accents gets them back.
pub fn math(typeset: &Typeset) -> String {
    let words = typeset.mathml.split(['<', '>']).filter(|word| !word.is_ascii() && !word.contains(is_other_script));
    words.fold(spaced(&typeset.latex), |latex, word| {
        let spelled = |c: char| if c.is_ascii() { c.to_string() } else { format!("u{:x}", u32::from(c)) };
        let numbered = word.chars().map(spelled).collect::<String>().replace('_', "\\_");
        let with = |latex: String, old: &str, new: &str| {
            latex.replace(&format!("\\{old}{{{numbered}}}"), &format!("\\{new}{{{}}}", escaped(word)))
        };
        with(with(latex, "mathit", "textit"), "text", "text")
    })
}

/// With a thin space between a name of several letters and the next factor, or the two would read as one name.
fn spaced(latex: &str) -> String {
    let pieces: Vec<&str> = latex.split(' ').collect();
    let gap = |&[a, b]: &[&str; 2]| {
        let are_factors = a.ends_with(|c: char| c.is_alphanumeric() || c == '}')
            && b.starts_with(|c: char| c.is_alphabetic() || c == '\\');
        let has_word = a.contains("\\mathit{") || b.starts_with("\\mathit{");
        format!("{}{b}", if are_factors && has_word { "\\, " } else { " " })
    };
    pieces[0].to_owned() + &pieces.array_windows().map(gap).collect::<String>()
}

fn is_other_script(c: char) -> bool {
    escaped(c.encode_utf8(&mut [0; 4])).starts_with("(U+")
}

pub fn plain(text: &str) -> String {
    let words = text.split(' ').map(|word| {
        let letters: Vec<char> = word.nfc().collect();
        let step = if letters.len() > LONGEST_WORD { LONGEST_RUN / 2 } else { LONGEST_WORD };
        letters.chunks(step).map(piece).collect::<Vec<_>>().join("\\allowbreak{}")
    });
    words.collect::<Vec<_>>().join(" ")
}

fn piece(letters: &[char]) -> String {
    let run = |run: &[char]| {
        let text: String = run.iter().collect();
        if !is_other_script(run[0]) {
            let minus = |part: &str| part.split('−').map(escaped).collect::<Vec<_>>().join("$-$");
            return text.split('\u{a0}').map(minus).collect::<Vec<_>>().join("~");
        }
        let numbers: Vec<String> = run.iter().map(|&c| format!("U+{:04X}", u32::from(c))).collect();
        format!("{OTHER_SCRIPT}{text}}}{{({})}}", numbers.join(" "))
    };
    // 10⁻¹² is one power, and not three.
    let written: String = letters.chunk_by(|&a, &b| is_other_script(a) == is_other_script(b)).map(run).collect();
    written.replace("$$^", "{}^").replace("$$_", "{}_")
}

/// A character of an address, in typewriter type.
pub fn typed(c: char) -> String {
    if c.is_ascii_alphanumeric() || ":/.=,;+*()".contains(c) { c.into() } else { format!("\\char{}{{}}", u32::from(c)) }
}

/// What the preamble needs for any other script in these sources.
pub fn scripts(sources: &[&String]) -> String {
    let runs = sources.iter().flat_map(|source| source.split(OTHER_SCRIPT).skip(1));
    let firsts: Vec<char> = runs.filter_map(|run| run.chars().next()).collect();
    // Both come with TeX Live.
    let font = match firsts.iter().any(|first| ('\u{2e80}'..='\u{9fff}').contains(first)) {
        true => "FandolSong-Regular.otf",
        false => "FreeSerif.otf",
    };
    if firsts.is_empty() { String::new() } else { include_str!("scripts.tex").replace("%FONT", font) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_stay_apart_and_accents_stay_on_their_letters() {
        assert_eq!(spaced(r"\mathit{blood} S_{1} + \mu \mathit{Sp}"), r"\mathit{blood}\, S_{1} + \mu\, \mathit{Sp}");
        assert_eq!(plain("Co\u{302}te"), "Côte");
    }
}
