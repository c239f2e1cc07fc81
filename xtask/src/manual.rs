//! The pages of `docs/`, as HTML for the site.

use std::fs;
use std::path::Path;

use anyhow::Result;
use pulldown_cmark::{Event, Options, Parser, Tag, html};

use crate::shell::files;

/// `style` is the style sheet's address, from the folder.
pub fn write(folder: &Path, style: &str) -> Result<()> {
    fs::create_dir_all(folder)?;
    for page in
        files(Path::new("docs"))?.iter().filter(|file| file.extension().is_some_and(|extension| extension == "md"))
    {
        let text = fs::read_to_string(page)?;
        let title = text.lines().next().unwrap_or_default().trim_start_matches("# ");
        let whole = format!(
            r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title} · Rnought</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="{style}">
<main class="manual">
<p><a href="../">Rnought</a></p>
{}</main>
</html>
"#,
            body(&text)
        );
        fs::write(folder.join(page.with_extension("html").file_name().unwrap_or_default()), whole)?;
    }
    Ok(())
}

fn body(text: &str) -> String {
    let mut events: Vec<Event> = Parser::new_ext(text, Options::ENABLE_TABLES).collect();
    for index in 0..events.len() {
        let words = events[index + 1..].iter().map_while(|event| match event {
            Event::Text(text) | Event::Code(text) => Some(&**text),
            _ => None,
        });
        let next: String = words.collect();
        match &mut events[index] {
            // As GitHub names them, so that the same links work there and here.
            Event::Start(Tag::Heading { id, .. }) => *id = Some(next.to_lowercase().replace(' ', "-").into()),
            // The site does not hold the source code.
            Event::Start(Tag::Link { dest_url, .. }) if dest_url.starts_with("../") => {
                events[index] = Event::Html("<a>".into())
            }
            Event::Start(Tag::Link { dest_url, .. }) if !dest_url.contains("://") => {
                *dest_url = dest_url.replace(".md", ".html").into()
            }
            _ => {}
        }
    }
    let mut body = String::new();
    html::push_html(&mut body, events.into_iter());
    body
}
