//! Moves the diagram's boxes, by pointer and by keyboard. Their places are a part of the scenario.

use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::prelude::*;
use rnought_api::protocol::Diagram;
use rnought_api::scenario::FURTHEST_PLACE;
use web_sys::Element;

use crate::jobs::Resource;
use crate::state::{Gesture, Store};

type Point = (f64, f64);

/// In pixels of the screen. A press that moves less is a click.
const SLACK: f64 = 4.0;
/// A box this near to being in line with another is drawn into line.
const MAGNET: f64 = 1.5 * Diagram::STEP;
/// How many steps a key takes with Shift.
const STRIDE: f64 = 5.0;

#[derive(Clone, Copy)]
struct Drag {
    class: usize,
    pointer: i32,
    /// Where the pointer and the box were at the start.
    pressed_at: Point,
    start: Point,
    /// Pixels of the screen to one of the diagram's.
    scale: f64,
    /// The corner and the size of the view, which holds still under the pointer.
    frame: (Point, Point),
}

#[derive(Clone, Copy)]
pub struct Mover {
    store: Store,
    diagram: Resource<Diagram>,
    drag: RwSignal<Option<Drag>>,
    /// Otherwise a finger scrolls, as it does elsewhere.
    pub by_touch: RwSignal<bool>,
}

impl Mover {
    pub fn new(store: Store, diagram: Resource<Diagram>) -> Self {
        Self { store, diagram, drag: RwSignal::new(None), by_touch: RwSignal::new(false) }
    }

    pub fn is_dragging(self) -> bool {
        self.drag.read().is_some()
    }

    /// The corner and the size of what is shown.
    pub fn frame(self) -> (Point, Point) {
        let whole = || self.diagram.answer().map(|diagram| (diagram.corner, diagram.size));
        self.drag.get().map(|drag| drag.frame).or_else(whole).unwrap_or_default()
    }

    /// A box does not wait for its arrows.
    pub fn centre(self, class: usize) -> Point {
        let Some(diagram) = self.diagram.answer() else { return Point::default() };
        let own = &diagram.boxes[class];
        let asked =
            self.store.with(|now| now.options.places.iter().find(|place| place.0 == own.name).map(|place| place.1));
        asked.filter(|_| self.diagram.stale.get()).unwrap_or(own.centre)
    }

    fn centres(self) -> Vec<Point> {
        let count = self.diagram.answer().map_or(0, |diagram| diagram.boxes.len());
        (0..count).map(|class| self.centre(class)).collect()
    }

    /// Says whether there was room. All the boxes are pinned, so that no other moves.
    fn put(self, class: usize, place: Point) -> bool {
        let (Some(diagram), mut centres) = (self.diagram.answer(), self.centres()) else { return false };
        let is_clear = |other: usize| other == class || Diagram::are_apart(diagram.box_size, place, centres[other]);
        let is_free = (0..centres.len()).all(is_clear);
        if is_free && place != centres[class] {
            centres[class] = place;
            let places = diagram.boxes.iter().map(|own| own.name.clone()).zip(centres).collect();
            // No value changes, so the charts need not treat it as a drag.
            self.store.adjust(Gesture::Typing, &format!("box {class}"), |scenario| scenario.options.places = places);
        }
        is_free
    }

    pub fn press(self, class: usize, event: &PointerEvent) {
        let target = event_target::<Element>(event);
        let (Ok(Some(own)), Ok(Some(picture))) = (target.closest(".class"), target.closest("svg")) else { return };
        if event.button() != 0 || (event.pointer_type() == "touch" && !self.by_touch.get()) {
            return;
        }
        _ = own.set_pointer_capture(event.pointer_id());
        let (frame, area) = (self.frame(), picture.get_bounding_client_rect());
        let scale = (area.width() / frame.1.0).min(area.height() / frame.1.1);
        let (pointer, pressed_at) = (event.pointer_id(), (event.client_x().into(), event.client_y().into()));
        self.store.release();
        self.drag.set(Some(Drag { class, pointer, pressed_at, start: self.centre(class), scale, frame }));
    }

    pub fn follow(self, event: &PointerEvent) {
        let Some(drag) = self.drag.get().filter(|drag| drag.pointer == event.pointer_id()) else { return };
        let across = f64::from(event.client_x()) - drag.pressed_at.0;
        let down = f64::from(event.client_y()) - drag.pressed_at.1;
        if across.abs().max(down.abs()) < SLACK && self.centre(drag.class) == drag.start {
            return;
        }
        let mut others = self.centres();
        others.remove(drag.class);
        let in_line = |own: f64, axis: fn(&Point) -> f64| {
            others.iter().map(axis).find(|other| (other - own).abs() <= MAGNET).unwrap_or(own)
        };
        let x = in_line(drag.start.0 + across / drag.scale, |other| other.0);
        let y = in_line(drag.start.1 + down / drag.scale, |other| other.1);
        self.put(drag.class, Diagram::snapped((x, y)));
    }

    pub fn let_go(self) {
        if self.drag.try_update(Option::take).flatten().is_some() {
            self.store.release();
        }
    }

    /// A box jumps over any that is in its way.
    pub fn key(self, class: usize, event: &KeyboardEvent) {
        let (across, down) = match event.key().as_str() {
            _ if event.alt_key() || event.ctrl_key() || event.meta_key() => return,
            "ArrowLeft" => (-1.0, 0.0),
            "ArrowRight" => (1.0, 0.0),
            "ArrowUp" => (0.0, -1.0),
            "ArrowDown" => (0.0, 1.0),
            _ => return,
        };
        event.prevent_default();
        let ((x, y), first) = (self.centre(class), if event.shift_key() { STRIDE } else { 1.0 });
        let lengths =
            (0..(2.0 * FURTHEST_PLACE / Diagram::STEP) as u32).map(|more| Diagram::STEP * (first + f64::from(more)));
        _ = lengths.map(|by| Diagram::snapped((x + by * across, y + by * down))).any(|place| self.put(class, place));
    }
}
