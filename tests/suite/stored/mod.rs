//! Index files that cannot be trusted to be new or whole.

mod damage;
mod exercise;
mod golden;
mod inputs;
