//! Taking a scenario elsewhere.

use qrcode::{Color, EcLevel};

use super::{Context, Solve, structure};
use crate::formats::{self, Subject};
use crate::language::rewrite::own_statements;
use crate::protocol::{Encode, Export, QrCode, Response, Target};
use crate::text::words;

/// A longer link needs modules too small for a phone to read off a screen.
const LONGEST_ENCODED: usize = 1000;
/// The blank border that a reader needs, in modules.
const QUIET_ZONE: usize = 4;

impl Solve for Encode {
    fn solve(self, _: &Context) -> Response<Self> {
        let code = Some(&self.0)
            .filter(|link| link.len() <= LONGEST_ENCODED)
            .and_then(|link| qrcode::QrCode::with_error_correction_level(link, EcLevel::L).ok());
        let code = code.ok_or(
            "This link is too long for a QR code that a phone could read. Post the link itself on the course page.",
        )?;
        let dark = code.to_colors().into_iter().enumerate().filter(|(_, colour)| *colour == Color::Dark);
        let module = |(index, _)| {
            format!("M{},{}h1v1h-1z", index % code.width() + QUIET_ZONE, index / code.width() + QUIET_ZONE)
        };
        Ok(QrCode { size: code.width() + 2 * QUIET_ZONE, path: dark.map(module).collect() })
    }
}

impl Solve for Export {
    fn solve(self, Context { setup, text, .. }: &Context) -> Response<Self> {
        let subject = Subject::new(setup, self.points).map_err(words)?;
        Ok(match self.to {
            Target::Python => formats::python(&subject),
            Target::R => formats::r(&subject),
            Target::Matlab => formats::matlab(&subject),
            Target::Latex => formats::latex(&subject, &structure::equations(setup.model), &structure::formula(setup).0),
            Target::Sbml => formats::sbml(&subject, &own_statements(text)),
        })
    }
}
