//! The workers. One serves the sliders, the others take long jobs, and one that overruns is replaced.

use std::cell::RefCell;
use std::collections::VecDeque;

use futures::channel::oneshot;
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use js_sys::{Function, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{MessageEvent, Worker};

/// Long jobs come in pieces, and the solver has budgets, so only a runaway request takes this long.
const DEADLINE_SECONDS: u32 = 20;
const MOST_BACKGROUND_WORKERS: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Lane {
    Live,
    Background,
}

type Reply = Result<Vec<u8>, String>;

struct Task {
    lane: Lane,
    core: bool,
    request: Vec<u8>,
    reply: oneshot::Sender<Reply>,
}

struct Slot {
    lane: Lane,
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

impl Lane {
    pub fn workers(self) -> usize {
        match self {
            Self::Live => 1,
            Self::Background => (leptos::prelude::window().navigator().hardware_concurrency() as usize)
                .clamp(1, MOST_BACKGROUND_WORKERS),
        }
    }
}

pub fn start(new_worker: Function) {
    let lanes = [Lane::Live, Lane::Background].into_iter().flat_map(|lane| vec![lane; lane.workers()]);
    let slots = lanes.map(|lane| Slot { lane, worker: None, core: true, busy: None }).collect();
    POOL.set(Pool { new_worker: Some(new_worker), slots, queue: VecDeque::new() });
}

/// `core` says whether the small solver can answer it.
pub fn send(lane: Lane, core: bool, request: Vec<u8>) -> impl Future<Output = Reply> {
    let (reply, answer) = oneshot::channel();
    POOL.with_borrow_mut(|pool| {
        pool.queue.push_back(Task { lane, core, request, reply });
        pool.dispatch();
    });
    async {
        answer.await.unwrap_or_else(|_| Err("This browser would not start the worker that Rnought computes on.".into()))
    }
}

impl Pool {
    fn dispatch(&mut self) {
        self.queue.retain(|task| !task.reply.is_canceled());
        for (index, slot) in self.slots.iter_mut().enumerate().filter(|(_, slot)| slot.busy.is_none()) {
            let next = self.queue.iter().position(|task| task.lane == slot.lane);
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
                let overrun = move || {
                    finish(
                        index,
                        Err(format!(
                            "This took more than {DEADLINE_SECONDS} seconds and was stopped. The model may be too large for this device."
                        )),
                    );
                };
                slot.busy = Some((task.reply, Timeout::new(1000 * DEADLINE_SECONDS, overrun)));
            }
        }
    }
}

fn spawn(new_worker: &Function, core: bool, index: usize) -> Option<(Worker, [EventListener; 2])> {
    let worker: Worker = new_worker.call1(&JsValue::NULL, &core.into()).ok()?.unchecked_into();
    let answered = EventListener::new(&worker, "message", move |event| {
        finish(index, Ok(event.unchecked_ref::<MessageEvent>().data().unchecked_into::<Uint8Array>().to_vec()));
    });
    let failed = EventListener::new(&worker, "error", move |_| {
        finish(
            index,
            Err("The solver stopped, or could not be loaded. Change a value to try again, or reload the page.".into()),
        );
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
