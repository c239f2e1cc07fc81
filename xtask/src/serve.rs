//! Serves the site to this machine.

use std::fs::File;
use std::path::{Component, Path};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Request, Response, Server};

use crate::programs::Profile;
use crate::site::{self, SITE};

pub fn serve(port: u16) -> Result<()> {
    let server = Server::http(("127.0.0.1", port))
        .map_err(|error| anyhow!("port {port} cannot be used ({error}): choose another with --port"))?;
    site::build(Profile::Quick)?;
    eprintln!("Rnought is at http://127.0.0.1:{port}/ (Ctrl+C stops it).");
    for request in server.incoming_requests() {
        // A browser that has gone away is no fault of ours.
        std::thread::spawn(|| _ = respond(request));
    }
    Ok(())
}

fn respond(request: Request) -> std::io::Result<()> {
    let name = request.url().split('?').next().unwrap_or_default().trim_start_matches('/');
    let name = Path::new(if name.is_empty() { "index.html" } else { name });
    let inside = name.components().all(|part| matches!(part, Component::Normal(_)));
    let path = Path::new(SITE).join(name);
    if !inside || !path.is_file() {
        return request.respond(Response::empty(404));
    }
    let kind = match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    };
    let header = Header::from_bytes("Content-Type", kind).expect("the header is ASCII");
    request.respond(Response::from_file(File::open(path)?).with_header(header))
}
