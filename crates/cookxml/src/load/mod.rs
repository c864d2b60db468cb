//! One load: the walk of a document with a library, and what callbacks see of it.

mod adding;
mod attributes;
mod by_name;
mod coerce;
mod content;
mod context;
mod dispatch;
mod frame;
mod instance;
mod loader;
mod log;
pub(crate) mod mistakes;
mod scope;
mod state;
mod walk;

pub(crate) use coerce::{Coercion, mismatch};
pub use context::Context;
pub(crate) use frame::{Bits, Frame, Lend, Taken};
pub use instance::{Arguments, Instance};
pub use loader::{Loaded, Loader};
pub use scope::Scope;
pub(crate) use scope::{Binding, Held, Kind};
pub(crate) use state::State;
pub(crate) use walk::{Destination, Verdict, Walk};
