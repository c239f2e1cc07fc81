//! What follows a drag at once, and when the rest may follow.

use std::sync::Arc;

use futures::channel::oneshot;
use futures::future::select;
use gloo::timers::callback::Timeout;
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use rnought_api::protocol::{Curve, Exploration, Explore};
use rnought_api::scenario::Values;

use super::Store;
use crate::jobs::{Case, Priority, Reporter, Resource};

/// A finger that holds still for so long is at rest.
const REST_MILLISECONDS: u32 = 200;
/// An old answer that stands for longer than this is dimmed.
const MISLEADING_MILLISECONDS: u32 = 600;
const IMMINENT_MILLISECONDS: u32 = 4;

/// Whether the values are being dragged, and have changed just now.
pub fn moving(store: Store, values: Memo<Option<Values>>) -> Memo<bool> {
    let dragged = move || store.is_dragging().then(|| values.get());
    let rested = Resource::new(dragged, async |_, reporter: Reporter<()>| {
        TimeoutFuture::new(REST_MILLISECONDS).await;
        if reporter.is_wanted() {
            reporter.show((), 1.0);
        }
        Ok(())
    });
    // One step, as of an arrow key or a click on a track, is no movement.
    let steps =
        Memo::new(move |last: Option<&(usize, Option<Values>)>| match (store.is_dragging(), last, values.get()) {
            (true, Some((steps, last)), values) => (steps + usize::from(*last != values), values),
            (_, _, values) => (0, values),
        });
    Memo::new(move |_| (steps.read().0 > 1) & rested.stale.get())
}

/// Whether something has been true, with no news of it, for long enough to mislead. The style sheet could wait too, but
/// then the browser would prepare a fade at every move.
pub fn lasting(is_so: impl Fn() -> bool + 'static) -> Signal<bool> {
    let lasts = RwSignal::new(false);
    Effect::new(move |_: Option<Option<Timeout>>| {
        if lasts.get_untracked() {
            lasts.set(false);
        }
        is_so().then(|| Timeout::new(MISLEADING_MILLISECONDS, move || _ = lasts.try_set(true)))
    });
    lasts.into()
}

/// A memo whose readers sleep until it changes. Those of a plain one are woken to ask, whenever its sources change.
pub fn gated<T: Copy + PartialEq + Send + Sync + 'static>(read: impl Fn() -> T + Send + Sync + 'static) -> Signal<T> {
    let (memo, gate) = (Memo::new(move |_| read()), Trigger::new());
    Effect::new(move || {
        memo.get();
        gate.notify();
    });
    Signal::derive(move || {
        gate.track();
        memo.get_untracked()
    })
}

#[derive(Clone, PartialEq)]
pub struct Asked {
    pub case: Case,
    pub question: Explore,
    /// The name and the value of the parameter that R₀ is drawn against.
    pub focus: Option<(String, f64)>,
    pub is_dragging: bool,
}

/// Dragging a parameter cannot change R₀'s curve against it, so until the drag ends only its dot moves.
pub fn exploration(asked: impl Fn() -> Option<Asked> + Send + Sync + 'static) -> Resource<Exploration> {
    let curve_is_for = StoredValue::new(None::<(Case, Explore)>);
    Resource::new(asked, async move |Asked { case, question, focus, is_dragging }, reporter: Reporter<Exploration>| {
        let mut others = case.clone();
        focus.iter().for_each(|(name, _)| others.values.put(name, None));
        let subject = Some((others, question.clone()));
        let is_same = curve_is_for.try_update_value(|last| last.take() == subject) == Some(true);
        let last: Option<Arc<Exploration>> = reporter.shown().and_then(Result::ok).filter(|_| is_dragging && is_same);
        let kept =
            last.and_then(|last| last.curve.clone()).zip(focus).filter(|(curve, (_, value))| covers(curve, *value));
        let question = Explore { curve: question.curve.filter(|_| kept.is_none()), ..question };
        let mut answer = case.ask_with(Priority::Live, question).await?;
        if let Some((curve, (_, value))) = kept {
            answer.curve = Some(Curve { present: (value, answer.verdict.r0.clone().unwrap_or(f64::NAN)), ..curve });
        }
        curve_is_for.try_set_value(subject);
        if !reporter.show(answer, 1.0) && is_dragging {
            imminent_frame().await;
        }
        Ok(())
    })
}

/// A finger's move arrives with a frame. On a busy page one is due at once, and a question asked just before it would
/// be a whole frame old.
async fn imminent_frame() {
    let (begin, begun) = oneshot::channel();
    request_animation_frame(move || _ = begin.send(()));
    select(begun, TimeoutFuture::new(IMMINENT_MILLISECONDS)).await;
}

fn covers(curve: &Curve, value: f64) -> bool {
    curve.points.first().zip(curve.points.last()).is_some_and(|(first, last)| (first.0..=last.0).contains(&value))
}
