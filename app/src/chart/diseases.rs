//! The R₀ of several diseases in one chart.

use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::number::tidy;
use rnought_api::protocol::Curve;
use rnought_words::number::significant;
use rnought_words::{THRESHOLD_DIGITS, diseases};

use super::{Axis, Chart, Extent, Ink, Layer, Line, Rows, Stroke};

impl Ink {
    pub fn disease(disease: usize) -> Self {
        Self::run(disease + 1)
    }
}

impl Chart {
    /// There is a curve for each disease, all against one parameter. A small chart has fewer labels.
    pub fn each_r0(model: &Description, curves: &[Curve], is_large: bool) -> Self {
        let (first, when_large) = (&curves[0], |text: String| if is_large { text } else { String::new() });
        let quantity = &model.parameters[first.parameter].quantity;
        let range = (first.points[0].0, first.points[first.points.len() - 1].0);
        let mut layers = vec![
            Layer::Level { at: 1.0, label: when_large("R₀ = 1".into()) },
            Layer::Upright { at: first.present.0, ink: Ink::Muted, label: when_large("now".into()) },
        ];
        let fullest = curves.iter().max_by_key(|curve| curve.points.len()).unwrap_or(first);
        for (disease, curve) in curves.iter().enumerate() {
            let (ink, name) = (Ink::disease(disease), diseases::name(model, disease));
            let stroke = if curve.is_scattered { Stroke::Dots } else { Stroke::Solid };
            // One that the parameter does not move comes as its two ends, and has that value in every row of the table.
            let points = match curve.points[..] {
                [(_, r0), (_, same)] if r0 == same => fullest.points.iter().map(|point| (point.0, r0)).collect(),
                _ => curve.points.clone(),
            };
            layers.push(Line { stroke, ..Line::new(name, ink, points).labelled() }.into());
            layers.extend(curve.thresholds.iter().map(|&at| Layer::Mark {
                at: (at, 1.0),
                ink,
                filled: false,
                label: significant(tidy(at, range.1 - range.0), THRESHOLD_DIGITS),
            }));
        }
        let y = Axis {
            extent: Extent::Around(0.0, curves.iter().map(r0_top).fold(0.0, f64::max)),
            ..Axis::default().measuring("R₀")
        };
        Self::new(
            format!("R₀ of each disease against {}", shown(&quantity.name)),
            diseases::curves_summary(model, curves),
            Axis::between(when_large(rnought_words::axis_title(quantity)), range),
            y,
            layers,
        )
        .with_rows(Rows::Shared)
    }
}

/// High enough for the present value and the line at 1, but not so high that a pole flattens them.
pub fn r0_top(curve: &Curve) -> f64 {
    let defined = || curve.points.iter().map(|point| point.1).filter(|r0| r0.is_finite());
    let (least, most) = (defined().fold(f64::INFINITY, f64::min), defined().fold(0.0, f64::max));
    let present = curve.present.1;
    let anchor = if present.is_finite() { present } else { least.min(most) };
    most.min(2.5 * anchor.max(1.0)).max(1.05 * anchor).max(1.2)
}
