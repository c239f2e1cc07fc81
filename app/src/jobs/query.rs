//! Work that follows the scenario. While one piece is under way only the newest input waits.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_solver::internal::protocol::Question;

use super::{Case, Lane};

/// How many pieces of work are under way, so that the page can say when it is busy.
#[derive(Clone, Copy, Default)]
pub struct Activity(RwSignal<usize>);

impl Activity {
    pub fn is_busy(self) -> bool {
        self.0.get() > 0
    }

    pub async fn during<T>(self, work: impl Future<Output = T>) -> T {
        struct Counted(Activity);
        impl Drop for Counted {
            fn drop(&mut self) {
                self.0.0.update(|count| *count -= 1);
            }
        }
        self.0.update(|count| *count += 1);
        let _counted = Counted(self);
        work.await
    }
}

/// Runs `work` on each new `input`, skipping those that were overtaken while it ran. The signal says
/// whether the last finished work is behind the input.
pub fn follow<I>(
    input: impl Fn() -> Option<I> + Send + Sync + 'static,
    work: impl AsyncFn(I) + Copy + 'static,
) -> Signal<bool>
where
    I: Clone + PartialEq + Send + Sync + 'static,
{
    let activity = expect_context::<Activity>();
    let input = Memo::new(move |_| input());
    let (running, waiting) = (RwSignal::new(false), StoredValue::new(None));
    Effect::new(move || {
        waiting.set_value(input.get());
        if !running.get_untracked() {
            running.set(true);
            spawn_local(activity.during(async move {
                while let Some(input) = waiting.try_update_value(Option::take).flatten() {
                    work(input).await;
                }
                running.try_set(false);
            }));
        }
    });
    running.into()
}

/// The latest answer to a question that follows the scenario.
pub struct Query<Q: Question> {
    response: RwSignal<Option<Result<Arc<Q::Answer>, String>>>,
    pub behind: Signal<bool>,
}

impl<Q: Question> Clone for Query<Q> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Q: Question> Copy for Query<Q> {}

impl<Q: Question> Query<Q> {
    pub fn new(lane: Lane, request: impl Fn() -> Option<(Case, Q)> + Send + Sync + 'static) -> Self {
        let response = RwSignal::new(None);
        let behind = follow(request, async move |(case, question): (Case, Q)| {
            let answer = case.ask_on(lane, question).await;
            response.try_set(Some(answer.map(Arc::new)));
        });
        Self { response, behind }
    }

    /// `None` until the first response.
    pub fn response(self) -> Option<Result<Arc<Q::Answer>, String>> {
        self.response.get()
    }

    /// The error is empty until the first response.
    pub fn result(self) -> Result<Arc<Q::Answer>, String> {
        self.response().unwrap_or(Err(String::new()))
    }

    pub fn answer(self) -> Option<Arc<Q::Answer>> {
        self.response()?.ok()
    }
}
