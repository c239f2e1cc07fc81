//! The workers. One serves the sliders, the others take the rest by priority, and one that overruns is replaced.

use std::cell::RefCell;
use std::collections::VecDeque;

use futures::channel::oneshot;
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use js_sys::{Function, Uint8Array};
use rnought_api::error::WorkerError;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{MessageEvent, Worker};

/// Long jobs come in pieces, and the solver has budgets, so only a runaway request takes this long.
const DEADLINE_SECONDS: u32 = 20;
const MOST_SHARED_WORKERS: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// What follows a slider at once. It has a worker of its own.
    Live,
    /// A single answer that a view waits for.
    Prompt,
    /// A piece of a long job.
    Bulk,
}

type Reply = Result<Vec<u8>, WorkerError>;

struct Task {
    priority: Priority,
    core: bool,
    request: Vec<u8>,
    reply: oneshot::Sender<Reply>,
}

struct Slot {
    is_live: bool,
    /// Started when it is first needed.
    worker: Option<(Worker, [EventListener; 2])>,
    /// Whether its worker has only the small solver.
    core: bool,
    busy: Option<(oneshot::Sender<Reply>, Timeout)>,
}

#[derive(Default)]
struct Pool {
    new_worker: Option<Function>,
    slots: Vec<Slot>,
    queue: VecDeque<Task>,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
}

/// Those besides the live one.
pub fn shared_workers() -> usize {
    (leptos::prelude::window().navigator().hardware_concurrency() as usize).clamp(1, MOST_SHARED_WORKERS)
}

pub fn start(new_worker: Function) {
    let slots = (0..=shared_workers())
        .map(|index| Slot { is_live: index == 0, worker: None, core: true, busy: None })
        .collect();
    POOL.set(Pool { new_worker: Some(new_worker), slots, queue: VecDeque::new() });
}

/// `core` says whether the small solver can answer it.
pub fn send(priority: Priority, core: bool, request: Vec<u8>) -> impl Future<Output = Reply> {
    let (reply, answer) = oneshot::channel();
    POOL.with_borrow_mut(|pool| {
        pool.queue.push_back(Task { priority, core, request, reply });
        pool.dispatch();
    });
    async { answer.await.unwrap_or(Err(WorkerError::NotStarted)) }
}

impl Pool {
    fn dispatch(&mut self) {
        self.queue.retain(|task| !task.reply.is_canceled());
        for (index, slot) in self.slots.iter_mut().enumerate().filter(|(_, slot)| slot.busy.is_none()) {
            let next = next_task(self.queue.iter().map(|task| task.priority), slot.is_live);
            let Some(task) = next.and_then(|next| self.queue.remove(next)) else { continue };
            if let Some((small, _)) = slot.worker.take_if(|_| slot.core && !task.core) {
                small.terminate();
            }
            if slot.worker.is_none() {
                slot.core = task.core;
                slot.worker = self.new_worker.as_ref().and_then(|new_worker| spawn(new_worker, task.core, index));
            }
            if slot
                .worker
                .as_ref()
                .is_some_and(|(worker, _)| worker.post_message(&Uint8Array::from(&task.request[..])).is_ok())
            {
                let overrun = move || finish(index, Err(WorkerError::Overran { seconds: DEADLINE_SECONDS }));
                slot.busy = Some((task.reply, Timeout::new(1000 * DEADLINE_SECONDS, overrun)));
            }
        }
    }
}

/// The place of the oldest among the most urgent tasks that a worker may take.
fn next_task(queue: impl Iterator<Item = Priority>, is_live: bool) -> Option<usize> {
    let own = queue.enumerate().filter(|(_, priority)| (*priority == Priority::Live) == is_live);
    own.min_by_key(|(_, priority)| *priority).map(|(place, _)| place)
}

fn spawn(new_worker: &Function, core: bool, index: usize) -> Option<(Worker, [EventListener; 2])> {
    let worker: Worker = new_worker.call1(&JsValue::NULL, &core.into()).ok()?.unchecked_into();
    let answered = EventListener::new(&worker, "message", move |event| {
        finish(index, Ok(event.unchecked_ref::<MessageEvent>().data().unchecked_into::<Uint8Array>().to_vec()));
    });
    let failed = EventListener::new(&worker, "error", move |_| {
        finish(index, Err(WorkerError::Crashed));
    });
    Some((worker, [answered, failed]))
}

fn finish(index: usize, reply: Reply) {
    POOL.with_borrow_mut(|pool| {
        let slot = &mut pool.slots[index];
        if let Some((worker, _)) = slot.worker.take_if(|_| reply.is_err()) {
            worker.terminate();
        }
        if let Some((asker, _)) = slot.busy.take() {
            // The asker may have lost interest.
            _ = asker.send(reply);
        }
        pool.dispatch();
    });
}

#[cfg(test)]
mod tests {
    use super::Priority::*;
    use super::next_task;

    #[test]
    fn an_answer_that_is_waited_for_passes_a_long_job() {
        assert_eq!(next_task([Bulk, Live, Prompt, Prompt].into_iter(), false), Some(2));
        assert_eq!(next_task([Bulk, Live, Bulk].into_iter(), false), Some(0));
    }

    #[test]
    fn the_live_worker_is_kept_free() {
        assert_eq!(next_task([Bulk, Prompt, Live].into_iter(), true), Some(2));
        assert_eq!(next_task([Bulk, Prompt].into_iter(), true), None);
    }
}
