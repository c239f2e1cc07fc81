//! Text from bytes, however an editor or a spreadsheet saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let kind = [
        (&b"PK\x03\x04"[..], "a workbook, a document or a zip archive"),
        (b"\xd0\xcf\x11\xe0", "a workbook or a document"),
        (b"%PDF", "a PDF"),
        (b"{\\rtf", "rich text"),
        (b"\x1f\x8b", "compressed"),
    ];
    if let Some((_, kind)) = kind.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(format!(
            "The file is {kind}, not plain text. Unpack it, or save a table as CSV and a model as plain text."
        ));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    Ok(encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned())
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Mostly Latin text in UTF-16 has a zero in every other byte.
    let head = &bytes[..bytes.len().min(512)];
    let zeros_from = |first| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros_from(1) > head.len() / 4 {
        UTF_16LE
    } else if zeros_from(0) > head.len() / 4 {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
