//! The workers. One serves the sliders, the others take the rest by priority, and one that overruns is replaced.
//!
//! They start with the small solver. A task that needs the whole one waits in the queue while that is fetched, so it
//! holds up no other task, and its time does not run.

use std::cell::RefCell;
use std::collections::VecDeque;

use futures::channel::oneshot;
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use js_sys::{Function, Promise, Uint8Array};
use rnought_api::error::WorkerError;
use rnought_api::protocol::is_passed_on;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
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
    /// Whether the small solver may be able to answer it.
    core: bool,
    request: Vec<u8>,
    reply: oneshot::Sender<Reply>,
}

#[derive(Default)]
struct Slot {
    /// Started when it is first needed.
    worker: Option<(Worker, [EventListener; 2])>,
    has_whole: bool,
    task: Option<Task>,
    /// A worker says so once, when its code has arrived. No deadline runs before.
    is_ready: bool,
    deadline: Option<Timeout>,
}

#[derive(Default, Clone, Copy, PartialEq)]
enum Whole {
    #[default]
    Absent,
    Coming,
    Here,
}

#[derive(Default)]
struct Pool {
    new_worker: Option<Function>,
    fetch_whole: Option<Function>,
    whole: Whole,
    /// The first is the live one.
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

/// Once the promise of `fetch_whole` is kept, `new_worker` gives workers that have the whole solver.
pub fn start(new_worker: Function, fetch_whole: Function) {
    let slots = (0..=shared_workers()).map(|_| Slot::default()).collect();
    POOL.set(Pool { new_worker: Some(new_worker), fetch_whole: Some(fetch_whole), slots, ..Pool::default() });
}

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
        if self.whole == Whole::Absent && self.queue.iter().any(|task| !task.core) {
            self.fetch_whole();
        }
        let has_whole = self.whole == Whole::Here;
        for (index, slot) in self.slots.iter_mut().enumerate().filter(|(_, slot)| slot.task.is_none()) {
            let is_outgrown = slot.worker.is_some() && slot.has_whole != has_whole;
            let ready = self.queue.iter().map(|task| (task.core || has_whole).then_some(task.priority));
            let task = next_task(ready, index == 0).and_then(|next| self.queue.remove(next));
            if is_outgrown || (slot.worker.is_none() && task.is_some()) {
                slot.stop();
                slot.worker = self.new_worker.as_ref().and_then(|new_worker| spawn(new_worker, index));
                slot.has_whole = has_whole;
            }
            slot.task = task.filter(|task| {
                let request = Uint8Array::from(&task.request[..]);
                slot.worker.as_ref().is_some_and(|(worker, _)| worker.post_message(&request).is_ok())
            });
            slot.start_deadline(index);
        }
    }

    /// If it fails, the tasks that wait for it fail too, and the next one tries again.
    fn fetch_whole(&mut self) {
        self.whole = Whole::Coming;
        let promise = self.fetch_whole.as_ref().and_then(|fetch| fetch.call0(&JsValue::NULL).ok());
        spawn_local(async {
            let has_come = match promise {
                Some(promise) => JsFuture::from(promise.unchecked_into::<Promise>()).await.is_ok(),
                None => false,
            };
            POOL.with_borrow_mut(|pool| {
                pool.whole = if has_come { Whole::Here } else { Whole::Absent };
                pool.queue.retain(|task| has_come || task.core);
                pool.dispatch();
            });
        });
    }
}

impl Slot {
    fn start_deadline(&mut self, index: usize) {
        let overrun = move || finish(index, Err(WorkerError::Overran { seconds: DEADLINE_SECONDS }));
        self.deadline = (self.is_ready && self.task.is_some()).then(|| Timeout::new(1000 * DEADLINE_SECONDS, overrun));
    }

    fn stop(&mut self) {
        self.is_ready = false;
        self.worker.take().inspect(|(worker, _)| worker.terminate());
    }
}

/// The place of the oldest among the most urgent tasks that a worker may take. One that must wait is `None`.
fn next_task(queue: impl Iterator<Item = Option<Priority>>, is_live: bool) -> Option<usize> {
    let own = queue.enumerate().filter(|(_, priority)| priority.is_some_and(|own| (own == Priority::Live) == is_live));
    own.min_by_key(|(_, priority)| *priority).map(|(place, _)| place)
}

fn spawn(new_worker: &Function, index: usize) -> Option<(Worker, [EventListener; 2])> {
    let worker: Worker = new_worker.call0(&JsValue::NULL).ok()?.unchecked_into();
    let answered = EventListener::new(&worker, "message", move |event| {
        let data = event.unchecked_ref::<MessageEvent>().data();
        if data.is_null() {
            POOL.with_borrow_mut(|pool| {
                pool.slots[index].is_ready = true;
                pool.slots[index].start_deadline(index);
            });
        } else {
            finish(index, Ok(data.unchecked_into::<Uint8Array>().to_vec()));
        }
    });
    let failed = EventListener::new(&worker, "error", move |_| {
        finish(index, Err(WorkerError::Crashed));
    });
    Some((worker, [answered, failed]))
}

fn finish(index: usize, reply: Reply) {
    POOL.with_borrow_mut(|pool| {
        let slot = &mut pool.slots[index];
        slot.deadline = None;
        if reply.is_err() {
            slot.stop();
        }
        match slot.task.take() {
            Some(task) if reply.as_deref().is_ok_and(is_passed_on) => {
                pool.queue.push_front(Task { core: false, ..task })
            }
            // The asker may have lost interest.
            Some(task) => _ = task.reply.send(reply),
            None => {}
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
        assert_eq!(next_task([Bulk, Live, Prompt, Prompt].into_iter().map(Some), false), Some(2));
        assert_eq!(next_task([Bulk, Live, Bulk].into_iter().map(Some), false), Some(0));
    }

    #[test]
    fn the_live_worker_is_kept_free() {
        assert_eq!(next_task([Bulk, Prompt, Live].into_iter().map(Some), true), Some(2));
        assert_eq!(next_task([Bulk, Prompt].into_iter().map(Some), true), None);
    }

    #[test]
    fn a_task_that_waits_for_the_whole_solver_is_passed_over() {
        assert_eq!(next_task([None, Some(Bulk)].into_iter(), false), Some(1));
    }
}
