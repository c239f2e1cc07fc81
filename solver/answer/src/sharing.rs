//! Taking a scenario elsewhere.

use qrcode::{Color, EcLevel};
use rnought_api::error::PageError;
use rnought_api::protocol::{Encode, Export, QrCode, Response, Target};
use rnought_formats as formats;
use rnought_formats::Subject;
use rnought_model::rewrite::with_values;
use rnought_numerics::analysis::r0;
use rnought_numerics::simulate::Outline;

use crate::context::{Context, Solve};
use crate::{SolveAlone, structure};

/// A longer link needs modules too small for a phone to read off a screen.
const LONGEST_ENCODED: usize = 1000;
/// The blank border that a reader needs, in modules.
const QUIET_ZONE: usize = 4;

impl SolveAlone for Encode {
    fn solve(self) -> Response<Self> {
        let code = Some(&self.0)
            .filter(|link| link.len() <= LONGEST_ENCODED)
            .and_then(|link| qrcode::QrCode::with_error_correction_level(link, EcLevel::L).ok());
        let code = code.ok_or(PageError::LinkTooLongForQr)?;
        let dark = code.to_colors().into_iter().enumerate().filter(|(_, colour)| *colour == Color::Dark);
        let module = |(index, _)| {
            format!("M{},{}h1v1h-1z", index % code.width() + QUIET_ZONE, index / code.width() + QUIET_ZONE)
        };
        Ok(QrCode { size: code.width() + 2 * QUIET_ZONE, path: dark.map(module).collect() })
    }
}

impl Solve for Export {
    fn solve(self, context: &Context) -> Response<Self> {
        context.as_written(|context| export(&self, context))
    }
}

fn export(Export { to, points }: &Export, Context { setup, text, values, .. }: &Context) -> Response<Export> {
    let Outline { stretches, timetable, .. } = Outline::new(setup)?;
    let subject = Subject::new(setup, *points, stretches, timetable.stops)?;
    Ok(match to {
        Target::Python => formats::python(&subject),
        Target::R => formats::r(&subject),
        Target::Matlab => formats::matlab(&subject),
        Target::Latex => {
            let formula = rnought_algebra::r0_formula(setup).map(|found| found.lines).unwrap_or_default();
            formats::latex(&subject, &structure::equations(setup.model), &formula, r0(setup))
        }
        Target::Sbml => formats::export_sbml(&subject, text, &with_values(text, values)),
    })
}
