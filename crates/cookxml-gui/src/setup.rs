//! How a load was set up, kept for the XML that is read later.

use cookxml::{Context, Environment, Loader};

use crate::Locale;
use crate::events::Check;

/// A load's [`Environment`], with its [`Locale`] and its [check of event names](crate::EventType::check).
#[derive(Clone, Debug)]
pub struct Setup {
    environment: Environment,
    locale: Locale,
    check: Option<Check>,
}

impl Setup {
    /// That of this load, at present.
    pub fn of(cx: &Context<'_>) -> Setup {
        let (locale, check) = (cx.scope().value().cloned().unwrap_or_default(), cx.scope().value().cloned());
        Setup { environment: cx.environment(), locale, check }
    }

    /// The library, translations and resolver.
    pub fn environment(&self) -> &Environment {
        &self.environment
    }

    /// A strict loader with all of it.
    pub fn loader(&self) -> Loader {
        self.check.clone().into_iter().fold(self.environment.loader().value(self.locale.clone()), Loader::value)
    }

    /// Whether event names are checked.
    pub fn has_typed_events(&self) -> bool {
        self.check.is_some()
    }
}
