//! The characters of a PDF, a word processor or a program, as those of the language.

use rnought_api::error::PasteError;
use unicode_normalization::char::decompose_compatible;

use super::latex::Latex;

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const SPELLINGS: [(&str, &str); 12] = [
    (">=", "≥"),
    ("<=", "≤"),
    (":=", "="),
    (" <- ", " = "),
    ("≈", "="),
    ("≡", "="),
    ("∂", "d"),
    ("(t=0)", "(0)"),
    ("(t = 0)", "(0)"),
    ("np.", ""),
    ("math.", ""),
    (" // ", " # "),
];

pub struct Plain {
    pub text: String,
    pub was_latex: bool,
    /// Names of several letters that were marked as one word.
    pub words: Vec<String>,
}

impl Plain {
    pub fn of(pasted: &str) -> Result<Self, PasteError> {
        let text = ordinary_letters(pasted);
        let mut code = text.lines().filter_map(|line| line.split(['#', '"']).next());
        let was_latex = code.any(|code| code.contains(['\\', '$']) || code.contains("_{") || code.contains("^{"));
        let mut latex = Latex::new(&text);
        let text = if was_latex { latex.plain(0)? } else { text.replace('{', "(").replace('}', ")") };
        let text = SPELLINGS.iter().fold(text, |text, (theirs, ours)| text.replace(theirs, ours));
        Ok(Self { text: with_stars_as_letters(text), was_latex, words: latex.words })
    }
}

/// 𝛽 as β, Sₕ as S_h, Ṡ as S' and 10⁻³ as 10^(-3).
fn ordinary_letters(text: &str) -> String {
    let (mut plain, mut letters) = (String::new(), text.chars().peekable());
    while let Some(letter) = letters.next() {
        let mut parts = String::new();
        decompose_compatible(letter, |part| parts.push(part));
        match letter {
            _ if RAISED.contains(letter) => {
                while let Some(next) = letters.next_if(|next| RAISED.contains(*next)) {
                    decompose_compatible(next, |part| parts.push(part));
                }
                plain += &format!("^({parts})");
            }
            'ₐ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ' => {
                let has_subscript = plain
                    .rsplit(|c: char| !c.is_lowercase())
                    .next()
                    .is_some_and(|lowered| plain[..plain.len() - lowered.len()].ends_with('_'));
                plain += if has_subscript { "" } else { "_" };
                plain += &parts;
            }
            '\u{1d400}'..='\u{1d7ff}' | '\u{ff01}'..='\u{ff5e}' | '\u{fb00}'..='\u{fb04}' | 'ℎ' | 'ⅆ' => {
                plain += &parts
            }
            // Word's invisible times and function application.
            '\u{2061}'..='\u{2064}' => plain.push(' '),
            '¼'..='¾' | '⅓'..='⅞' if !plain.ends_with(|c: char| c.is_ascii_digit()) => {
                plain += &format!("({parts})")
            }
            '˙' => plain.push('\''),
            _ if parts.ends_with('\u{307}') => plain += &parts.replace('\u{307}', "'"),
            _ => plain.push(letter),
        }
    }
    plain
}

/// `T^*` is `Tstar`. So is `T*`, if that has an equation and the star does not multiply.
fn with_stars_as_letters(text: String) -> String {
    let text = text.replace('∗', "*").replace(" ^(*)", "^*").replace("^(*)", "^*").replace("^*", "star ");
    let starred = |end: &str| {
        let before = text.match_indices(end).filter_map(|(at, _)| text[..at].chars().next_back());
        before.filter(|letter| letter.is_alphanumeric()).collect::<Vec<char>>()
    };
    let mut classes = ["*/dt", "*'", "*′", "*(t)", "*\ndt"].map(starred).concat();
    classes.sort_unstable();
    classes.dedup();
    let marks_products = text.match_indices('*').any(|(at, _)| !text[..at].ends_with(&classes[..]));
    let is_star = |at: usize| {
        let after = text[at + 1..].trim_start_matches(' ');
        let multiplies = after.starts_with(|c: char| c.is_alphanumeric() || c == '(') && !after.starts_with("(0)");
        text[..at].ends_with(&classes[..]) && !(marks_products && multiplies)
    };
    let spelt =
        |(at, letter): (usize, char)| if letter == '*' && is_star(at) { "star ".into() } else { letter.to_string() };
    text.char_indices().map(spelt).collect()
}
