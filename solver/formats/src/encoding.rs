//! Text from bytes, however an editor or a spreadsheet saved them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use rnought_api::error::{Container, FileError};

const SIGNATURES: [(&[u8], Container); 5] = [
    (b"PK\x03\x04", Container::Zip),
    (b"\xd0\xcf\x11\xe0", Container::Office),
    (b"%PDF", Container::Pdf),
    (b"{\\rtf", Container::RichText),
    (b"\x1f\x8b", Container::Gzip),
];
/// Tells the detector to expect Windows-1252, in which stored files have always been read.
const WESTERN_DOMAIN: &[u8] = b"fr";

pub fn decode(bytes: &[u8]) -> Result<String, FileError> {
    if let Some((_, container)) = SIGNATURES.into_iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(FileError::NotPlainText(container));
    }
    let encoding = unmarked_utf_16(bytes).unwrap_or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        detector.guess(Some(WESTERN_DOMAIN), Utf8Detection::Allow)
    });
    // A byte-order mark overrules the guess.
    Ok(encoding.decode(bytes).0.into_owned())
}

/// The detector knows no UTF-16, and stored files in it must keep opening. Latin text has a zero in every other byte.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(512)];
    let has_zeros_from = |first| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() > head.len() / 4;
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(first, _)| has_zeros_from(*first)).map(|(_, encoding)| encoding)
}

#[cfg(test)]
mod tests {
    use encoding_rs::WINDOWS_1252;

    use super::*;

    #[test]
    fn whatever_is_typed_in_windows_1252_reads_back() {
        let places = [
            "Côte d’Ivoire",
            "São Tomé and Príncipe",
            "Curaçao",
            "Réunion",
            "Türkiye",
            "Åland",
            "Fälle",
            "año",
            "Ísafjörður",
        ];
        let signs = ["µ", "µ*S·I", "2×b²", "1\u{a0}000", "5 ± 1", "“days”", "a – b", "…", "50 €", "37 °C", "12†"];
        let (high, mut wrong): (Vec<u8>, _) = ((0x80..=0xff).collect(), Vec::new());
        let letters: Vec<String> =
            WINDOWS_1252.decode(&high).0.chars().filter(|c| !c.is_control()).map(String::from).collect();
        for word in places.into_iter().chain(signs).chain(letters.iter().map(String::as_str)) {
            for text in [
                format!("year,{word}\n2020,1\n"),
                format!("param {word} = 1\nS -> : {word}*S\n"),
                format!("title \"x{word}y\"\n"),
            ] {
                if decode(&WINDOWS_1252.encode(&text).0).unwrap() != text {
                    wrong.push(text);
                }
            }
        }
        assert_eq!(wrong, [""; 0]);
    }
}
