//! The frame of the page: the sliders and the verdict stay put while the tabs change.

use leptos::prelude::*;
use rnought_solver::internal::scenario::{Key, View};

use super::chance::ChanceView;
use super::control::ControlView;
use super::equilibria::EquilibriaView;
use super::explore::Explore;
use super::header::Header;
use super::model::ModelView;
use super::papers::PapersPage;
use super::sensitivity::SensitivityView;
use super::sidebar::Sidebar;
use super::thresholds::Thresholds;
use super::verdict::Verdict;
use crate::state::{Store, Workspace};
use crate::widgets::Display;
use crate::words;

#[component]
pub fn App() -> impl IntoView {
    let store = Store::start();
    Display::provide();
    document().get_element_by_id("loading").inspect(|loading| loading.remove());
    let page = store.watch(|scenario| Some(scenario.view).filter(|view| view.is_page()));
    let workspace = move || {
        if page.get().is_some() {
            return Some(view! { <main class="page" tabindex="0"><PapersPage /></main> }.into_any());
        }
        let (source, description) = store.model.get()?;
        document().set_title(&format!(
            "{} · Rnought",
            if description.title.is_empty() { "Your model" } else { &description.title }
        ));
        // Only the model may rebuild the page, whatever else is read while it is built.
        Some(untrack(|| view! { <Workbench workspace=Workspace::provide(source, description) /> }.into_any()))
    };
    view! {
        <div class="app" aria-busy=move || store.activity.is_busy().to_string()>
            <Header />
            <Notices />
            <p class="toast" role="status">{store.toasted}</p>
            {workspace}
        </div>
    }
}

#[component]
fn Notices() -> impl IntoView {
    let notices = Store::get().notices;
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
pub fn ViewButton(view: View) -> impl IntoView {
    let store = Store::get();
    let current = store.watch(move |scenario| (scenario.view == view).then_some("page"));
    let open = move |_| {
        store.edit(|scenario| {
            scenario.view = view;
            scenario.options.put_flag(Key::Large, false);
        });
    };
    view! { <button aria-current=current on:click=open>{words::capitalised(view.name())}</button> }
}

#[component]
fn Workbench(workspace: Workspace) -> impl IntoView {
    let present = workspace.store.watch(|scenario| scenario.view);
    view! {
        <div class="workbench" class:behind=workspace.exploration.behind class:curves-behind=workspace.curves_behind>
            <main>
                <Verdict />
                <nav class="tabs" aria-label="Views">{View::ALL.iter().filter(|view| !view.is_page()).map(|&view| view! { <ViewButton view /> }).collect_view()}</nav>
                {move || match present.get() {
                    View::Explore => view! { <Explore /> }.into_any(),
                    View::Thresholds => view! { <Thresholds /> }.into_any(),
                    View::Equilibria => view! { <EquilibriaView /> }.into_any(),
                    View::Sensitivity => view! { <SensitivityView /> }.into_any(),
                    View::Control => view! { <ControlView /> }.into_any(),
                    View::Chance => view! { <ChanceView /> }.into_any(),
                    View::Model => view! { <ModelView /> }.into_any(),
                    View::Papers => ().into_any(),
                }}
            </main>
            <Sidebar />
        </div>
    }
}
