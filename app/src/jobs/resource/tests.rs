use std::cell::RefCell;

use any_spawner::Executor;
use futures::channel::oneshot;
use rnought_api::error::PageError;

use super::*;

thread_local! {
    /// Each piece of work that has started, and the way to end it.
    static STARTED: RefCell<Vec<(u32, oneshot::Sender<()>)>> = RefCell::default();
}

/// Doubles its input once it is let go, and fails on 0.
fn doubling(first: u32) -> (Owner, RwSignal<Option<u32>>, Resource<u32>) {
    _ = Executor::init_futures_executor();
    let owner = Owner::new();
    owner.set();
    provide_context(Activity::default());
    let input = RwSignal::new(Some(first));
    let resource = Resource::new(
        move || input.get(),
        async |number: u32, reporter: Reporter<u32>| {
            let (sender, let_go) = oneshot::channel();
            STARTED.with_borrow_mut(|started| started.push((number, sender)));
            _ = let_go.await;
            if number == 0 {
                return Err(PageError::EmptyRange.into());
            }
            reporter.show(2 * number, 1.0);
            Ok(())
        },
    );
    Executor::poll_local();
    (owner, input, resource)
}

fn change(input: RwSignal<Option<u32>>, to: Option<u32>) {
    input.set(to);
    Executor::poll_local();
}

/// Ends the work under way, and gives its inputs.
fn finish() -> Vec<u32> {
    let inputs = STARTED.take().into_iter().map(|(input, _)| input).collect();
    Executor::poll_local();
    inputs
}

#[test]
fn it_loads_and_then_is_ready_or_failed() {
    let (_owner, input, resource) = doubling(1);
    assert_eq!(resource.result(), Err(Absence::Loading));
    finish();
    assert_eq!((resource.current(), resource.stale.get()), (Ok(2.into()), false));
    change(input, Some(0));
    finish();
    assert_eq!((resource.current(), resource.stale.get()), (Err(PageError::EmptyRange.into()), false));
}

#[test]
fn an_answer_to_an_earlier_input_is_shown_but_is_not_current() {
    let (_owner, input, resource) = doubling(1);
    change(input, Some(2));
    finish();
    assert_eq!(
        (resource.result(), resource.current(), resource.stale.get()),
        (Ok(2.into()), Err(Absence::Loading), true)
    );
    finish();
    assert_eq!(resource.current(), Ok(4.into()));
    change(input, None);
    assert_eq!((resource.current(), resource.progress.running.get()), (Err(Absence::Loading), false));
}

#[test]
fn only_the_newest_input_waits() {
    let (_owner, input, resource) = doubling(1);
    (2..=5).for_each(|number| change(input, Some(number)));
    assert_eq!([finish(), finish(), finish()], [vec![1], vec![5], vec![]]);
    change(input, Some(5));
    assert_eq!(finish(), [0; 0]);
    resource.progress.restart();
    Executor::poll_local();
    assert_eq!(finish(), [5]);
}

#[test]
fn work_that_outlives_its_view_ends_quietly() {
    let (owner, input, _) = doubling(1);
    change(input, Some(2));
    owner.cleanup();
    assert_eq!([finish(), finish()], [vec![1], vec![]]);
}
