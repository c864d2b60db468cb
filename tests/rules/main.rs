//! Tests of `cookxml-digester`, one module for each feature.

mod calls;
mod checks;
mod composing;
mod engine;
mod files;
mod matching;
mod namespaces;
mod ownership;
mod plugins;
mod stock;
mod streams;
mod support;
