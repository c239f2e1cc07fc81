//! Whether the page is busy.

use leptos::prelude::*;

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
                self.0.0.try_update(|count| *count -= 1);
            }
        }
        self.0.update(|count| *count += 1);
        let _counted = Counted(self);
        work.await
    }
}
