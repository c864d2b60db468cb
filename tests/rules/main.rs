//! Tests of `cookxml-digester`, one module for each feature.

mod engine;
mod files;
mod matching;
mod plugins;
mod stock;
mod support;
