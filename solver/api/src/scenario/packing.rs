//! Long text in a link: raw deflate, then base64url.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit, decompress_to_vec_zlib_with_limit};

use crate::error::Unpacking;
use crate::limits;

pub fn pack(text: &str) -> String {
    URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(text.as_bytes(), 9))
}

pub fn unpack(packed: &str) -> Result<String, Unpacking> {
    let bytes = URL_SAFE_NO_PAD.decode(packed.trim_end_matches('=')).map_err(|_| Unpacking::Damaged)?;
    let text = decompress_to_vec_with_limit(&bytes, limits::TEXT_BYTES).or_else(|error| match error.status {
        TINFLStatus::HasMoreOutput => Err(Unpacking::TooLong),
        // Many languages' "deflate" adds a zlib header.
        _ => decompress_to_vec_zlib_with_limit(&bytes, limits::TEXT_BYTES).map_err(|_| Unpacking::Damaged),
    })?;
    String::from_utf8(text).map_err(|_| Unpacking::Damaged)
}
