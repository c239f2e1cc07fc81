//! The flow diagram, for the page and for print.

use rnought_api::error::PageError;
use rnought_api::protocol::{DrawDiagram, PrintDiagram, Response};
use rnought_api::scenario::without_places;
use rnought_formats::{diagram, print_diagram};

use crate::context::{Context, Solve};

impl Solve for DrawDiagram {
    fn solve(mut self, context: &Context) -> Response<Self> {
        // A saved model that is pasted, and not opened, still has them in its text.
        if self.places.is_empty() {
            self.places = without_places(context.text).1;
        }
        Ok(diagram(context.setup.model, &self).ok_or(PageError::TooLargeToDraw)?)
    }
}

impl Solve for PrintDiagram {
    fn solve(self, context: &Context) -> Response<Self> {
        let diagram = DrawDiagram { places: self.places, is_narrow: false }.solve(context)?;
        Ok(print_diagram(&diagram, self.stands_alone.then_some(&context.setup.model.title)))
    }
}
