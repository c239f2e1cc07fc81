//! Plays a share from 0 to 1 over some seconds.

use gloo::timers::callback::Interval;
use leptos::prelude::*;

use super::Button;

const FRAME_MILLISECONDS: u32 = 33;
/// Where motion is to be reduced, it moves in so many jumps.
const JUMPS: f64 = 8.0;

#[derive(Clone, Copy)]
pub struct Player {
    pub share: RwSignal<f64>,
    pub playing: RwSignal<bool>,
}

impl Player {
    pub fn new(seconds: f64, share: RwSignal<f64>) -> Self {
        let player = Self { share, playing: RwSignal::new(false) };
        // The effect keeps the timer, and drops it when it runs again or goes.
        Effect::new(move |_: Option<Option<Interval>>| {
            player.playing.get().then(|| {
                let (from, start) = (
                    Some(player.share.get_untracked()).filter(|share| *share < 1.0).unwrap_or(0.0),
                    js_sys::Date::now(),
                );
                let calm = window()
                    .match_media("(prefers-reduced-motion: reduce)")
                    .is_ok_and(|query| query.is_some_and(|query| query.matches()));
                Interval::new(FRAME_MILLISECONDS, move || {
                    let share = (from + (js_sys::Date::now() - start) / 1000.0 / seconds).min(1.0);
                    player.share.try_set(if calm { (share * JUMPS).floor() / JUMPS } else { share });
                    if share == 1.0 {
                        player.playing.try_set(false);
                    }
                })
            })
        });
        player
    }

    pub fn button(self, label: &'static str) -> impl IntoView {
        view! { <Button class="play" run=move || self.playing.update(|playing| *playing = !*playing)>{move || if self.playing.get() { "Pause" } else { label }}</Button> }
    }

    /// The button, and a slider to scrub with. `text` says what the share stands for.
    pub fn controls(self, text: Signal<String>) -> impl IntoView {
        let scrub = move |share| {
            self.playing.set(false);
            self.share.set(share);
        };
        view! {
            <div class="player">
                {self.button("Play the run")}
                <input type="range" aria-label="Time" aria-valuetext=text min="0" max="1" step="0.005" prop:value=self.share on:input:target=move |event| scrub(event.target().value_as_number()) />
                <span>{text}</span>
            </div>
        }
    }
}
