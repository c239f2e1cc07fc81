//! Lessons: those that are built in, one of the lecturer's own, and the bar that leads through either.

mod bar;
mod builder;
mod revision;
mod text;

use leptos::prelude::*;
use rnought_api::scenario::Lesson;
use rnought_catalog::{BuiltInLesson, catalog};

use crate::widgets::ScenarioLink;

pub use bar::LessonBar;
pub use revision::RevisionBar;

#[component]
pub fn LessonsPage() -> impl IntoView {
    let card = |entry: &BuiltInLesson| {
        let lesson = Lesson::read(&entry.text).ok()?;
        let (link, steps) = (lesson.opening(Some(&entry.name)).to_link(), format!("{} steps", lesson.steps.len()));
        Some(
            view! { <div class="card figure"><h3><ScenarioLink link>{lesson.title}</ScenarioLink></h3><p>{lesson.about}</p><p class="note">{steps}</p></div> },
        )
    };
    view! {
        <h2>"Lessons"</h2>
        <p class="lead">"Each takes about ten minutes. The first needs only adding and multiplying. To teach with one, start it and press Present, or press Share for a code that the class can scan."</p>
        <div class="gallery">{catalog().lessons.iter().filter_map(card).collect_view()}</div>
        <builder::Builder />
    }
}
