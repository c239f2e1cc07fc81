//! Long text in a link: raw deflate, then base64url.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit, decompress_to_vec_zlib_with_limit};

use crate::limits;

pub fn pack(text: &str) -> String {
    URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(text.as_bytes(), 9))
}

/// The text, or what is wrong with it, as the end of a sentence.
pub fn unpack(packed: &str) -> Result<String, String> {
    let damaged = || "is damaged or was cut short".to_owned();
    let bytes = URL_SAFE_NO_PAD.decode(packed.trim_end_matches('=')).map_err(|_| damaged())?;
    let text = decompress_to_vec_with_limit(&bytes, limits::TEXT_BYTES).or_else(|error| match error.status {
        TINFLStatus::HasMoreOutput => Err(format!("is longer than the limit of {} KB", limits::TEXT_BYTES / 1024)),
        // Many languages' "deflate" adds a zlib header.
        _ => decompress_to_vec_zlib_with_limit(&bytes, limits::TEXT_BYTES).map_err(|_| damaged()),
    })?;
    String::from_utf8(text).map_err(|_| damaged())
}
