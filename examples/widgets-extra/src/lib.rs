//! Extends `example-widgets` from outside: a new tag, a setter on its abstract tag, and a converter.

use std::sync::LazyLock;

use cookxml::{InheritableTagLibrary, LibraryBuilder};
use example_widgets::{Style, Widget};

/// The namespace of these tags.
pub const NAMESPACE: &str = "urn:example:widgets-extra";

/// A share of a whole, written `40%`.
#[derive(Clone, Copy, Default)]
pub struct Percent(usize);

fn percent(text: &str) -> Result<Percent, &'static str> {
    let number: Option<usize> = text.strip_suffix('%').and_then(|number| number.parse().ok());
    number.filter(|number| *number <= 100).map(Percent).ok_or("expected a share from 0% to 100%")
}

/// A bar that is filled in part.
#[derive(Default)]
pub struct Gauge {
    style: Style,
    level: Percent,
}

impl Widget for Gauge {
    fn draw(&self) -> String {
        self.style.apply(&"#".repeat(self.style.width.min(200) * self.level.0 / 100))
    }
}

/// The widget library with these additions.
pub fn library() -> &'static InheritableTagLibrary {
    static LIBRARY: LazyLock<InheritableTagLibrary> = LazyLock::new(|| {
        let mut tags: LibraryBuilder = InheritableTagLibrary::builder();
        tags.extend(example_widgets::library()).namespace(NAMESPACE);
        tags.converter(percent);
        tags.extend_tag::<Style>("styled").setter("share", |style, Percent(share)| style.width = 80 * share / 100);
        tags.tag::<Gauge>("gauge")
            .inherit("styled", |gauge| &mut gauge.style)
            .setter("level", |gauge, level| gauge.level = level);
        tags.upcast(|gauge: Gauge| Box::new(gauge) as Box<dyn Widget>);
        tags.build().expect("the extra widgets are sound")
    });
    &LIBRARY
}

#[cfg(test)]
mod tests {
    use example_widgets::{Panel, Widget};

    const PLAIN: &str = r#"<panel><label share="10%">Fuel</label><gauge width="5" level="40%"/></panel>"#;

    #[test]
    fn the_old_container_takes_the_new_tag_and_old_tags_take_the_new_setter() {
        assert_eq!(super::library().load_str::<Panel>(PLAIN).unwrap().draw(), "[Fuel....|##...]");
    }

    #[test]
    fn each_tag_is_in_its_own_crates_namespace() {
        let xml =
            r#"<panel xmlns="urn:example:widgets" xmlns:x="urn:example:widgets-extra"><x:gauge width="2"/></panel>"#;
        assert_eq!(super::library().load_str::<Panel>(xml).unwrap().draw(), "[..]");
        let error = super::library().load_str::<Panel>(&xml.replace("x:gauge", "gauge")).err().unwrap();
        assert_eq!(error.diagnostics()[0].message(), "unknown tag <gauge> in the namespace `urn:example:widgets`");
    }

    #[test]
    fn the_first_library_is_untouched() {
        super::library();
        assert_eq!(example_widgets::library().load_str::<Panel>(PLAIN).err().unwrap().diagnostics().len(), 2);
    }
}
