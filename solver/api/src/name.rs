//! One name, many spellings: `β₁`, `β1`, `beta_1` and `beta1`.

/// Where a letter has several forms, the one that is shown comes first.
#[rustfmt::skip]
const GREEK: [(&str, char); 42] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'),
    ("eta", 'η'), ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'),
    ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'), ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'),
    ("upsilon", 'υ'), ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'),
    ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'),
    ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
    ("mu", '\u{b5}'), ("epsilon", 'ϵ'), ("phi", 'ϕ'), ("theta", 'ϑ'), ("rho", 'ϱ'), ("sigma", 'ς'),
    ("Delta", '\u{2206}'), ("Omega", '\u{2126}'),
];

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

messages! {
    /// A name in a model, with what it means.
    pub struct Quantity { pub name: String, pub description: String }
}

/// The spelling by which names are compared.
pub fn canonical(name: &str) -> String {
    let mut spelled = String::with_capacity(name.len());
    let mut is_index = false;
    for letter in name.chars() {
        is_index |= letter == '[';
        if is_index && (letter.is_whitespace() || letter == '"') {
            continue;
        } else if letter.is_ascii() && !letter.is_ascii_digit() {
            spelled.push(letter);
            continue;
        }
        let subscript = SUBSCRIPTS.iter().position(|&digit| digit == letter);
        let letter = subscript.map_or(letter, |digit| char::from(b'0' + digit as u8));
        let after_word = || spelled.strip_suffix('_').is_some_and(|stem| stem.ends_with(char::is_alphabetic));
        if letter.is_ascii_digit() && after_word() {
            spelled.pop();
        }
        match GREEK.iter().find(|(_, greek)| *greek == letter) {
            Some((word, _)) => spelled.push_str(word),
            None => spelled.push(letter),
        }
    }
    spelled
}

/// Whether two spellings are one name.
pub fn same(a: &str, b: &str) -> bool {
    a == b || canonical(a) == canonical(b)
}

/// The index of the parameter that multiplies every element of another, as in `partners[*]`.
pub const SCALE: &str = "*";

/// The name of one element, such as `I[women,high,1]`.
pub fn element(stem: &str, groups: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut name = stem.to_owned();
    for (place, group) in groups.into_iter().enumerate() {
        name.push(if place == 0 { '[' } else { ',' });
        name.push_str(group.as_ref());
    }
    name + "]"
}

/// A name's stem, and its indices if it has any.
pub fn parts(name: &str) -> (&str, Vec<&str>) {
    match name.strip_suffix(']').and_then(|rest| rest.split_once('[')) {
        Some((stem, indices)) => (stem, indices.split(',').map(|index| index.trim().trim_matches('"')).collect()),
        None => (name, Vec::new()),
    }
}

pub fn is_scale(name: &str) -> bool {
    name.ends_with("[*]")
}

/// A group as a model's text has it: in quotes, unless it is one word or a whole number.
pub fn quoted(group: &str) -> String {
    let is_word = group.starts_with(|c: char| c.is_ascii_alphabetic())
        && group.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_bare = is_word || group == SCALE || group.bytes().all(|byte| byte.is_ascii_digit());
    if is_bare { group.into() } else { format!("\"{group}\"") }
}

/// A name as a model's text has it.
pub fn written(name: &str) -> String {
    let (stem, indices) = parts(name);
    if indices.is_empty() { name.into() } else { element(stem, indices.into_iter().map(quoted)) }
}

/// Splits a list, but not inside the brackets of an element's name.
pub fn split_list(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_inside = false;
    text.split(move |c| {
        is_inside = c == '[' || (is_inside && c != ']');
        c == separator && !is_inside
    })
}

/// The Greek letter that a word names.
pub fn greek(word: &str) -> Option<char> {
    GREEK.iter().find(|(name, _)| *name == word).map(|(_, letter)| *letter)
}

pub fn greek_name(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|(_, known)| *known == letter).map(|(name, _)| *name)
}

/// A name as it is typeset: a base, a subscript and indices. The last two may be empty.
#[derive(Debug, Clone, PartialEq)]
pub struct Symbol {
    pub base: String,
    pub subscript: String,
    pub indices: Vec<String>,
}

impl Symbol {
    pub fn of(name: &str) -> Self {
        let (name, indices) = parts(name);
        let (name, indices) = (canonical(name), indices.into_iter().map(String::from).collect());
        let letter = |word: &str| greek(word).map_or_else(|| word.to_owned(), String::from);
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let (base, subscript) = match name.split_once('_') {
            Some((base, rest)) if letter(base).chars().count() == 1 && !rest.is_empty() => (base, rest),
            None if !stem.is_empty() => (stem, &name[stem.len()..]),
            _ => (name.as_str(), ""),
        };
        Self { base: letter(base), subscript: letter(subscript), indices }
    }
}

/// A name in plain text, such as `β₁`. Unicode has subscripts for digits only.
pub fn shown(name: &str) -> String {
    let Symbol { base, subscript, indices } = Symbol::of(name);
    let lowered: Option<String> =
        subscript.chars().map(|c| c.to_digit(10).map(|digit| SUBSCRIPTS[digit as usize])).collect();
    let stem = base + &lowered.unwrap_or_else(|| format!("_{subscript}"));
    match &indices[..] {
        [] => stem,
        [only] if only == SCALE => format!("{stem} scale"),
        _ => format!("{stem}[{}]", indices.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn four_spellings_are_one_name() {
        for spelling in ["β₁", "β1", "beta_1", "beta1"] {
            assert_eq!(canonical(spelling), "beta1");
            assert_eq!(shown(spelling), "β₁");
        }
    }

    #[test]
    fn elements_keep_their_groups() {
        assert!(same("β[women, \"15-24\"]", "beta[women,15-24]"));
        assert_eq!(shown("beta_1[alpha_1,15-24]"), "β₁[alpha_1, 15-24]");
        assert_eq!(written("I[women,15-24,1]"), "I[women,\"15-24\",1]");
        assert_eq!(split_list("I[a,b]:1,,c", ',').collect::<Vec<_>>(), ["I[a,b]:1", "", "c"]);
    }

    #[test]
    fn other_names_stay_apart() {
        assert!(!same("x_1_2", "x_12"));
        assert!(!same("Lambda", "lambda"));
        assert_eq!(shown("time_to_aids"), "time_to_aids");
        assert_eq!(shown("beta_c"), "β_c");
    }
}
