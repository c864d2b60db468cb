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
mod layer;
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

use self::adding::{Destination, Target, Unwanted};
use self::bit_set::BitSet;
use self::coerce::{can_coerce, coerce};
use self::context::Focus;
use self::context::convert::Conversion;
use self::frame::{Frame, Lend, ObjectRef};
use self::layer::{Layer, Reserved, Taken, is_directed, uses_references};
use self::log::{Log, MOST_DIAGNOSTICS};
use self::progress::{Origin, Progress, Repeat, Status};
use self::references::{Budget, Includes, Nesting, Tracking};
use self::scope::{Binding, Held, NameKind};
use self::setting::Value;
use self::state::{Deferred, State};
use self::walk::{Change, ObjectSource, Plan, Walk};
