//! What a load worked with, kept so that more can be loaded in the same way.

use std::fmt;

use super::rewrite::Translate;
use super::{Context, Loader, State};
use crate::input::{Input, Settings};
use crate::library::InheritableTagLibrary;

/// A load's library, translations, resolver and limits. With it, a tag library reads more XML after the load
/// has ended, as the document itself was read.
///
/// ```
/// use cookxml::{Environment, Input, MemoryResolver};
///
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.common();
/// tags.tag_with("page", |cx| Ok(cx.environment()));
/// let files = MemoryResolver::new().file("a.txt", "Hello");
/// let page: Environment = tags.build()?.load(Input::text("<page/>").resolver(files))?;
///
/// let later = page.loader().load::<String>(page.input(r#"<text src="a.txt"/>"#))?;
/// assert_eq!(later.value, "Hello");
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone)]
pub struct Environment {
    library: InheritableTagLibrary,
    translate: Option<Translate>,
    settings: Settings,
}

impl Environment {
    /// A strict loader with the library and the translations. [`Loader::names_from`] adds the ids and variables.
    pub fn loader(&self) -> Loader {
        let mut state = State::new(self.library.clone());
        state.rewriting.translate.clone_from(&self.translate);
        Loader(state)
    }

    /// XML text with the resolver and the limits. It is not validated.
    pub fn input<'a>(&self, xml: &'a str) -> Input<'a> {
        Input::text(xml).with_settings(self.settings.clone()).validate(false)
    }

    /// What `@key` stands for.
    pub fn translation(&self, key: &str) -> Option<String> {
        self.translate.as_ref()?(key)
    }
}

impl Context<'_> {
    /// What this load works with at present, to keep beyond its end.
    pub fn environment(&self) -> Environment {
        Environment {
            library: self.state.scope.library.clone(),
            translate: self.state.rewriting.translate.clone(),
            settings: self.element.source.settings.clone(),
        }
    }
}

impl fmt::Debug for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Environment").field("limits", &self.settings.limits).finish_non_exhaustive()
    }
}
