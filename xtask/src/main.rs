//! The project's chores: `cargo xtask serve`, `test`, `build`, `exports` and `bench`.

mod checks;
mod circles;
mod manual;
mod programs;
mod serve;
mod shell;
mod site;
mod tools;

use anyhow::{Result, bail};

use programs::Profile;

const USAGE: &str = "usage: cargo xtask COMMAND
  serve [--port N]   build quickly and serve the app
  build [--quick]    write the site to dist/
  test               run the linters, the Rust tests and the browser tests
  circles            look for import circles, as `test` does
  exports            run the exports in their own tools, and check random models against SciPy
  bench              measure the built site in Chromium";

fn main() -> Result<()> {
    std::env::set_current_dir(shell::root())?;
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["serve"] => serve::serve(8080),
        ["serve", "--port", port] => serve::serve(port.parse()?),
        ["build"] => site::build(Profile::Release),
        ["build", "--quick"] => site::build(Profile::Quick),
        ["test"] => checks::test(),
        ["circles"] => circles::check(),
        ["exports"] => checks::exports(),
        ["bench"] => checks::bench(),
        _ => bail!(USAGE),
    }
}
