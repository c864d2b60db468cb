//! The only place where Rust types are erased: objects, the callbacks that work on them, and what is known of types.

mod draft;
mod erased;
mod field;
mod handler;
mod pool;
mod receiver;
mod shape;
mod shared;
mod types;
mod untyped;

pub use draft::Slots;
pub use erased::Object;
pub(crate) use erased::Type;
pub use field::{Accessor, Boxing};
pub(crate) use field::{AnyMap, Edit, Edits, FieldId, Insert, Pairs, Place, Store, Stored, slot};
pub(crate) use handler::{Argument, AsAny, Callback, Eraser, Handler, Projection, as_any, handler};
pub(crate) use pool::Pool;
pub(crate) use receiver::Receiver;
pub(crate) use shape::{Shape, Shaped, WrapOption, Wrappers, wrap_option};
pub use shared::Shared;
pub(crate) use types::{Copier, Types, Upcast};
pub(crate) use untyped::{Anything, Item, List, Map, Null};
