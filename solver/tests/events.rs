//! Conditions, schedules, events and totals.
