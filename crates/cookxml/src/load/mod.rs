//! One load: the walk of a document with a library, and what callbacks see of it. Start at `walk`.

mod adding;
mod attributes;
mod bit_set;
mod children;
mod coerce;
mod context;
mod entry;
mod frame;
mod instance;
mod keys;
mod loader;
mod log;
pub(crate) mod mistakes;
mod progress;
mod references;
mod scope;
mod setter_elements;
mod setting;
mod state;
mod walk;

pub use context::Context;
pub use instance::Instance;
pub(crate) use keys::KeyPlace;
pub use keys::NewKey;
pub use loader::{Loaded, Loader};
pub use scope::Scope;
