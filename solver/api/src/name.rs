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

/// The spelling by which names are compared.
pub fn canonical(name: &str) -> String {
    let mut spelled = String::with_capacity(name.len());
    for letter in name.chars() {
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

/// The Greek letter that a word names.
pub fn greek(word: &str) -> Option<char> {
    GREEK.iter().find(|(name, _)| *name == word).map(|(_, letter)| *letter)
}

pub fn greek_name(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|(_, known)| *known == letter).map(|(name, _)| *name)
}

/// A name as it is typeset: a base and a subscript, which may be empty.
#[derive(Debug, Clone, PartialEq)]
pub struct Symbol {
    pub base: String,
    pub subscript: String,
}

impl Symbol {
    pub fn of(name: &str) -> Self {
        let name = canonical(name);
        let letter = |word: &str| greek(word).map_or_else(|| word.to_owned(), String::from);
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let (base, subscript) = match name.split_once('_') {
            Some((base, rest)) if letter(base).chars().count() == 1 && !rest.is_empty() => (base, rest),
            None if !stem.is_empty() => (stem, &name[stem.len()..]),
            _ => (name.as_str(), ""),
        };
        Self { base: letter(base), subscript: letter(subscript) }
    }
}

/// A name in plain text, such as `β₁`. Unicode has subscripts for digits only.
pub fn shown(name: &str) -> String {
    let Symbol { base, subscript } = Symbol::of(name);
    let lowered: Option<String> =
        subscript.chars().map(|c| c.to_digit(10).map(|digit| SUBSCRIPTS[digit as usize])).collect();
    base + &lowered.unwrap_or_else(|| format!("_{subscript}"))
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
    fn other_names_stay_apart() {
        assert!(!same("x_1_2", "x_12"));
        assert!(!same("Lambda", "lambda"));
        assert_eq!(shown("time_to_aids"), "time_to_aids");
        assert_eq!(shown("beta_c"), "β_c");
    }
}
