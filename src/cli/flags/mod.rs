//! The flags that several commands share.

pub mod cutting;
pub mod device;
pub mod font;
pub mod layers;
pub mod numbers;
pub mod output;
pub mod plot;
pub mod reports;
