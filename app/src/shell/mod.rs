//! The frame of the page: the sliders and the verdict stay put while the tabs change.
//! Only this module names the views.

mod handout;
mod header;
mod parts;
mod sidebar;
mod verdict;

use leptos::context::Provider;
use leptos::prelude::*;
use rnought_api::error::PageNotice;
use rnought_api::scenario::Scenario;
use rnought_api::scenario::{Named, View, keys};
use rnought_words as words;
use rnought_words::Words;

use crate::state::{Files, Fits, Library, Stage, Store, Workspace, lasting};
use crate::views::explore::Explore;
use crate::widgets::{
    CardTabs, ChapterDialog, Display, Later, Meaning, Part, ViewButton, Writing, centre_tab, close_menus,
};
use handout::Handout;
use header::{EmbedBar, Header};
use sidebar::Sidebar;
use verdict::Verdict;

#[component]
pub fn App() -> impl IntoView {
    let store = Store::start();
    Library::provide();
    let stage = Stage::provide(store);
    let picked = Files::provide(store).picked;
    let has_file = Memo::new(move |_| picked.read().is_some());
    provide_context(Fits::default());
    provide_context(Writing::default());
    Display::provide();
    parts::provide();
    close_menus();
    document().get_element_by_id("loading").inspect(|loading| loading.remove());
    let page = store.watch(|scenario| Some(scenario.view).filter(|view| view.is_page()));
    let body = move || {
        let (source, description) = match page.get() {
            Some(page) => {
                return Some(
                    view! { <main class="page" tabindex="0"><Later part=Part::View(page) /></main> }.into_any(),
                );
            }
            None => store.model.get()?,
        };
        // Only the model may rebuild the page, whatever else is read while it is built.
        Some(untrack(|| {
            let workspace = Workspace::new(source, description);
            // Provided here directly, it would still be found, disposed of, by the page that comes next.
            let is_sampled = store.watch(Scenario::has_posterior);
            view! { <Provider value=workspace><Show when=move || is_sampled.get()><Later part=Part::Sampler /></Show><Workbench workspace /></Provider> }.into_any()
        }))
    };
    let title = store.watch(move |scenario| match page.get() {
        Some(page) => Some(words::capitalised(page.name())),
        None => scenario
            .options
            .title
            .as_deref()
            .map(String::from)
            .or_else(|| Some(words::model_title(&store.model.get()?.1))),
    });
    Effect::new(move || title.get().into_iter().for_each(|title| document().set_title(&format!("{title} · Rnought"))));
    let (presenting, embedded) =
        (store.watch(move |scenario| scenario.options.present && !scenario.view.is_page()), store.option(keys::EMBED));
    // All sizes follow the root's type, which a projector needs larger.
    Effect::new(move || {
        document()
            .document_element()
            .into_iter()
            .for_each(|root| _ = root.class_list().toggle_with_force("presenting", presenting.get()))
    });
    let editing = store.watch(|scenario| scenario.view == View::Model && scenario.options.edit);
    let in_lesson = store.watch(move |scenario| {
        stage.is_on.get() && (scenario.options.lesson.is_some() || scenario.options.steps.is_some())
    });
    let revising = store.watch(|scenario| scenario.options.revising.is_some() && !scenario.view.is_page());
    view! {
        <div class="app" class:staged=stage.is_on class:in-lesson=in_lesson class:asking=store.option(keys::ASKING) class:editing=editing aria-busy=move || store.is_busy().to_string()>
            {move || match (embedded.get(), presenting.get()) {
                (true, _) => view! { <EmbedBar /> }.into_any(),
                (_, false) => view! { <Header /> }.into_any(),
                _ => view! { <Later part=Part::PresentBar /> }.into_any(),
            }}
            <Notices />
            <Show when=move || in_lesson.get()><Later part=Part::LessonBar /></Show>
            <Show when=move || revising.get()><Later part=Part::RevisionBar /></Show>
            <Meaning />
            <p class="toast" role="status">{store.toasted}</p>
            <div class="desk">
                <Show when=move || editing.get() && store.model.read().is_some()><Later part=Part::Editor /></Show>
                {body}
            </div>
            <Show when=move || has_file.get()><Later part=Part::Opener /></Show>
        </div>
    }
}

#[component]
fn Notices() -> impl IntoView {
    let (notices, library) = (Store::get().notices, Library::get());
    let unsaved = Memo::new(move |_| library.has_unsaved());
    Effect::new(move || {
        if unsaved.get() {
            notices.set(vec![PageNotice::StorageFull.words()]);
        }
    });
    view! {
        <Show when=move || notices.with(|notices| !notices.is_empty())>
            <section class="notices" aria-label="Notices">
                <div role="alert" tabindex="0">{move || notices.get().into_iter().map(|notice| view! { <p>{notice}</p> }).collect_view()}</div>
                <button on:click=move |_| notices.set(Vec::new())>"Dismiss"</button>
            </section>
        </Show>
    }
}

#[component]
fn Workbench(workspace: Workspace) -> impl IntoView {
    let store = workspace.store;
    let (present, printing) = (store.watch(|scenario| scenario.view), expect_context::<Display>().printing);
    // On a phone the tabs scroll sideways, and the present one must be in sight.
    let tabs = NodeRef::<leptos::html::Nav>::new();
    Effect::new(move || {
        let place = View::ALL.iter().position(|view| *view == present.get()).unwrap_or(0);
        let Some((tabs, tab)) = tabs.get().and_then(|tabs| Some((tabs.clone(), tabs.children().item(place as u32)?)))
        else {
            return;
        };
        centre_tab(&tabs, &tab);
    });
    let heading = store.watch(|scenario| [scenario.options.title.clone(), scenario.options.note.clone()]);
    let heading = move || {
        let [title, note] = heading.get();
        let title = title.or_else(|| printing.get().then(|| words::model_title(&workspace.model())));
        (title.is_some() || note.is_some()).then(|| view! { <p class="heading"><strong>{title}</strong>" "{note}</p> })
    };
    let front = Stage::get().front;
    // In a slow drag each answer is a move behind, but it is news.
    let behind = lasting(move || {
        _ = workspace.exploration.result();
        workspace.exploration.stale.get()
    });
    let curves_behind = lasting(move || workspace.curves_behind.get());
    view! {
        <div class="workbench" class:behind=behind class:curves-behind=curves_behind>
            <main class:one-card=move || front.read().is_some()>
                {heading}
                <Show when=move || store.outdated.get()><p class="outdated" role="status">"Your model will show here once it is complete. These are the last good results."</p></Show>
                <Verdict />
                <nav class="tabs" node_ref=tabs aria-label="Views">{View::ALL.iter().filter(|view| !view.is_page()).map(|&view| view! { <ViewButton view /> }).collect_view()}</nav>
                <CardTabs />
                {move || match present.get() {
                    View::Explore => view! { <Explore /> }.into_any(),
                    other => view! { <Later part=Part::View(other) /> }.into_any(),
                }}
                <Show when=move || printing.get()><Handout /></Show>
            </main>
            <Sidebar />
            <ChapterDialog />
        </div>
    }
}
