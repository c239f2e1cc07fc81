//! The worker that writes a chapter. It is started for one file, and then ended.

use std::cell::RefCell;
use std::rc::Rc;

use futures::channel::oneshot;
use gloo::events::EventListener;
use js_sys::{Function, Promise, Uint8Array};
use rnought_api::error::WorkerError;
use rnought_api::protocol::{Question, Response, Standalone, WriteChapter};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{MessageEvent, Worker};

thread_local! {
    static NEW_WRITER: RefCell<Option<Function>> = RefCell::default();
}

/// It gives the promise of a worker.
pub fn set_writer(new_writer: Function) {
    NEW_WRITER.set(Some(new_writer));
}

struct Running(Worker);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.terminate();
    }
}

/// Dropping the future ends the worker.
pub async fn write(question: WriteChapter) -> Response<WriteChapter> {
    let promise = NEW_WRITER.with_borrow(|new_writer| new_writer.as_ref()?.call0(&JsValue::NULL).ok());
    let promise: Promise = promise.ok_or(WorkerError::NoWriter)?.unchecked_into();
    let worker = Running(JsFuture::from(promise).await.map_err(|_| WorkerError::NoWriter)?.unchecked_into());
    let (sender, reply) = oneshot::channel();
    let sender = Rc::new(RefCell::new(Some(sender)));
    let _listeners = ["message", "error"].map(|kind| {
        let sender = sender.clone();
        EventListener::new(&worker.0, kind, move |event| {
            let data = event.dyn_ref::<MessageEvent>().map(MessageEvent::data);
            // Its first message only says that it has started.
            if !data.as_ref().is_some_and(JsValue::is_null) {
                sender.take().map(|sender| sender.send(data));
            }
        })
    });
    worker.0.post_message(&Uint8Array::from(&question.request_alone()[..])).map_err(|_| WorkerError::NotWritten)?;
    let response = reply.await.ok().flatten().ok_or(WorkerError::NotWritten)?;
    WriteChapter::response(&response.unchecked_into::<Uint8Array>().to_vec())
}
