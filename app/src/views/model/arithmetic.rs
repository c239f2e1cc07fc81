//! The first unit of time, worked out by hand.

use leptos::prelude::*;
use rnought_api::protocol::{ByHand, FirstStep};
use rnought_words as words;
use rnought_words::number::significant;

use crate::state::Workspace;
use crate::widgets::{Card, caption, cells, grid, or_reason};

#[component]
pub fn ArithmeticCard() -> impl IntoView {
    let workspace = Workspace::get();
    let step = workspace.query(|| Some(FirstStep));
    let table = move |classes: &[ByHand]| {
        let model = workspace.model();
        let row = |(class, own): (_, &ByHand)| {
            let numbers = [own.start, own.arrive, own.leave, own.after].map(|number| significant(number, 4));
            cells([words::label(class)].into_iter().chain(numbers))
        };
        grid(
            ["Class", "Start", "+ In", "− Out", "= After"],
            model.gathered_classes().into_iter().map(|class| class.0).zip(classes).map(row),
        )
    };
    let unit = words::one_unit(&workspace.model()).to_owned();
    view! {
        <Card title=format!("One {unit}, by hand") id="arithmetic" stale=step.stale>
            {move || or_reason(step.result().map(|classes| table(&classes)))}
            {caption(format!("This keeps each flow the same for a whole {unit}. The charts use much shorter steps, so their numbers differ."))}
        </Card>
    }
}
