//! Ages as tables write them.

const OLDEST: u32 = 150;
const FILLERS: [&str; 19] = [
    "age", "ages", "aged", "year", "years", "yr", "yrs", "y", "old", "to", "and", "or", "than", "ans", "años", "anos",
    "jahre", "a", "à",
];
const UPWARD: [&str; 8] = ["over", "older", "above", "more", "plus", "up", "ge", "más"];
const DOWNWARD: [&str; 4] = ["under", "less", "below", "lt"];

/// In whole years.
#[derive(Clone, Copy, PartialEq)]
pub struct Ages {
    pub first: u32,
    pub last: Last,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Last {
    /// One number: a single year, or the start of a band.
    Unsaid,
    At(u32),
    Open,
}

/// `7`, `5-9`, `5 to 9 years`, `[5,10)`, `under 5`, `84+` or `85 and over`.
pub fn read(text: &str) -> Option<Ages> {
    let text = text.to_lowercase();
    let words: Vec<&str> = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let has = |any: &[&str]| words.iter().any(|word| any.contains(word));
    if !words.iter().all(|word| [&FILLERS[..], &UPWARD, &DOWNWARD].iter().any(|known| known.contains(word))) {
        return None;
    }
    let digits = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let numbers: Vec<u32> =
        digits.map(|digits| digits.parse().ok().filter(|age| *age <= OLDEST)).collect::<Option<_>>()?;
    let (is_above, is_below) = (text.contains(['+', '≥', '>']) || has(&UPWARD), text.contains('<') || has(&DOWNWARD));
    let (first, last) = match numbers[..] {
        [age] if is_below => (0, Last::At(age.checked_sub(1)?)),
        [age] if is_above => (age, Last::Open),
        [age] => (age, Last::Unsaid),
        // A spreadsheet may write a whole number as 7.0.
        [age, 0] if text.contains(['.', ',']) => (age, Last::Unsaid),
        [first, end] if first < end && (is_below || text.starts_with('[') && text.ends_with(')')) => {
            (first, Last::At(end - 1))
        }
        [first, last] if first <= last && !text.contains('.') => (first, Last::At(last)),
        _ => return None,
    };
    Some(Ages { first, last })
}
