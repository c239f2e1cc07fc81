//! Any text, as LaTeX that needs no package.

use rnought_api::name::greek_name;

/// Each accent's command, the letters that have it, and the same letters without it.
const ACCENTS: [(&str, &str, &str); 14] = [
    ("'", "ĆćĹĺŃńŔŕŚśŹźǴǵẂẃẤấẮắẾếỐốỚớỨứ", "CcLlNnRrSsZzGgWwÂâĂăÊêÔôƠơƯư"),
    ("`", "ǸǹẀẁỲỳẦầẰằỀềỒồỜờỪừ", "NnWwYyÂâĂăÊêÔôƠơƯư"),
    ("^", "ĈĉĜĝĤĥĴĵŜŝŴŵŶŷ", "CcGgHhJȷSsWwYy"),
    ("\"", "ŸẄẅ", "YWw"),
    ("~", "ĨĩŨũẼẽỸỹẪẫẴẵỄễỖỗỠỡỮữ", "IıUuEeYyÂâĂăÊêÔôƠơƯư"),
    ("=", "ĀāĒēĪīŌōŪūȲȳ", "AaEeIıOoUuYy"),
    ("u", "ĂăĔĕĞğĬĭŎŏŬŭ", "AaEeGgIıOoUu"),
    (".", "ĊċĖėĠġİŻżṄṅ", "CcEeGgIZzNn"),
    ("r", "Ůů", "Uu"),
    ("H", "ŐőŰű", "OoUu"),
    ("v", "ČčĎďĚěĽľŇňŘřŠšŤťŽžǍǎǏǐǑǒǓǔ", "CcDdEeLlNnRrSsTtZzAaIıOoUu"),
    ("c", "ĢģĶķĻļŅņŖŗŞşŢţ", "GgKkLlNnRrSsTt"),
    ("textcommabelow", "ȘșȚț", "SsTt"),
    ("d", "ẠạḌḍẸẹḤḥỊịṂṃṆṇỌọṚṛṢṣṬṭỤụỴỵẒẓẬậẶặỆệỘộỢợỰự", "AaDdEeHhIiMmNnOoRrSsTtUuYyZzÂâĂăÊêÔôƠơƯư"),
];

/// They are in LaTeX's second encoding only.
const IN_T1: &str = "ĄąĘęĮįŲųÐðĐđÞþŊŋ«»‹›„‚";

#[rustfmt::skip]
const SIGNS: [(char, &str); 38] = [
    ('ı', "{\\i}"), ('ȷ', "{\\j}"), ('Ł', "{\\L}"), ('ł', "{\\l}"), ('Œ', "{\\OE}"), ('œ', "{\\oe}"),
    ('Ơ', "O\\kern-.1em'"), ('ơ', "o\\kern-.1em'"), ('Ư', "U\\kern-.1em'"), ('ư', "u\\kern-.1em'"),
    ('¡', "{!`}"), ('¿', "{?`}"), ('…', "{\\dots}"), ('§', "{\\S}"), ('¶', "{\\P}"), ('©', "{\\copyright}"),
    ('®', "{\\textregistered}"), ('™', "{\\texttrademark}"), ('£', "{\\pounds}"), ('€', "{\\texteuro}"),
    ('¥', "{\\textyen}"), ('¢', "{\\textcent}"), ('₦', "{\\textnaira}"), ('‰', "{\\textperthousand}"),
    ('†', "{\\dag}"), ('‡', "{\\ddag}"), ('ª', "\\textsuperscript{a}"), ('º', "\\textsuperscript{o}"),
    ('½', "1/2"), ('¼', "1/4"), ('¾', "3/4"), ('ʼ', "'"), ('ʻ', "`"), ('‐', "-"), ('‑', "-"), ('\u{ad}', "\\-"),
    ('\u{302}', "\\llap{\\^{}}"), ('ο', "o"),
];

#[rustfmt::skip]
const MATHEMATICS: [(char, &str); 33] = [
    ('×', "\\times"), ('÷', "\\div"), ('±', "\\pm"), ('·', "\\cdot"), ('⋅', "\\cdot"), ('•', "\\bullet"),
    ('≤', "\\leq"), ('≥', "\\geq"), ('≠', "\\neq"), ('≈', "\\approx"), ('≡', "\\equiv"), ('∝', "\\propto"),
    ('∞', "\\infty"), ('√', "\\surd"), ('∑', "\\sum"), ('∫', "\\int"), ('∂', "\\partial"), ('∈', "\\in"),
    ('→', "\\to"), ('←', "\\gets"), ('↔', "\\leftrightarrow"), ('⇒', "\\Rightarrow"), ('↑', "\\uparrow"),
    ('↓', "\\downarrow"), ('°', "^\\circ"), ('′', "'"), ('″', "''"), ('∗', "*"), ('○', "\\circ"), ('●', "\\bullet"),
    ('ℛ', "\\mathcal{R}"), ('ℓ', "\\ell"), ('✓', "\\surd"),
];

/// Greek capitals that are written as Latin ones, and those.
const CAPITALS: (&str, &str) = ("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX");
const RAISED: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n");
const LOWERED: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉₊₋", "0123456789+-");

/// Text that any engine sets as it stands. What the basic fonts lack is given by its code point.
pub fn escaped(text: &str) -> String {
    text.chars().map(escape).collect()
}

fn escape(c: char) -> String {
    let among = |(these, those): (&str, &str)| those.chars().nth(these.chars().position(|own| own == c)?);
    let listed = |list: &[(char, &'static str)]| list.iter().find(|own| own.0 == c).map(|own| own.1);
    let accented = |&(accent, with, without)| Some((accent, among((with, without))?));
    match c {
        '#' | '$' | '%' | '&' | '_' => format!("\\{c}"),
        '\\' => "$\\backslash$".into(),
        '{' | '}' => format!("$\\{c}$"),
        '<' | '>' | '|' => format!("${c}$"),
        '^' => "\\^{}".into(),
        '~' => "$\\sim$".into(),
        '[' | ']' | '*' => format!("{{{c}}}"),
        '"' | '”' => "''".into(),
        '“' => "``".into(),
        '‘' | '’' => "'".into(),
        '–' | '—' | '−' => "--".into(),
        _ if c.is_control() || c.is_whitespace() => " ".into(),
        _ if c.is_ascii() => c.into(),
        _ if let Some(name) = greek_name(c) => format!("$\\{name}$"),
        _ if let Some(letter) = among(CAPITALS) => letter.into(),
        _ if let Some(sign) = among(LOWERED) => format!("$_{sign}$"),
        _ if let Some(sign) = among(RAISED) => format!("$^{sign}$"),
        _ if let Some(sign) = listed(&MATHEMATICS) => format!("${sign}$"),
        _ if let Some(sign) = listed(&SIGNS) => sign.into(),
        _ if IN_T1.contains(c) => format!("{{\\fontencoding{{T1}}\\selectfont {c}}}"),
        _ if let Some((accent, letter)) = ACCENTS.iter().find_map(accented) => with_accent(accent, letter),
        'À'..='ÿ' => c.into(),
        _ => format!("(U+{:04X})", u32::from(c)),
    }
}

/// TeX puts an accent over a bare letter only, so a second one goes beside the first.
fn with_accent(accent: &str, letter: char) -> String {
    match letter {
        'ı' => format!("\\{accent}{{\\i}}"),
        'ȷ' => format!("\\{accent}{{\\j}}"),
        'Â' | 'â' | 'Ă' | 'ă' | 'Ê' | 'ê' | 'Ô' | 'ô' if accent != "d" => {
            format!("{}\\llap{{\\raisebox{{.4ex}}{{\\{accent}{{}}}}}}", escape(letter))
        }
        _ => format!("\\{accent}{{{}}}", escape(letter)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_keep_their_accents_and_signs_their_meaning() {
        assert_eq!(escaped("Dvořák, Łódź, Erdős"), "Dvo\\v{r}ák, {\\L}ód\\'{z}, Erd\\H{o}s");
        assert_eq!(escaped("β₁ ≤ 5% & ệ 病"), "$\\beta$$_1$ $\\leq$ 5\\% \\& \\d{ê} (U+75C5)");
    }

    #[test]
    fn each_accented_letter_has_a_bare_one() {
        let pairs = ACCENTS.map(|own| (own.1, own.2)).into_iter().chain([CAPITALS, RAISED, LOWERED]);
        pairs.for_each(|(these, those)| assert_eq!(these.chars().count(), those.chars().count(), "{these}"));
    }
}
