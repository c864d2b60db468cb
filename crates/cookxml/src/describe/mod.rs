//! A library's account of itself: as values, as an XML Schema, and as Markdown.

mod info;
mod markdown;
mod notes;
mod parameter;
mod schema;
mod simple_types;

pub use info::{SetterInfo, TagInfo};
pub use parameter::Parameter;

use crate::library::InheritableTagLibrary;
use crate::load::Instance;
use crate::object::Type;

/// # Self-description
impl InheritableTagLibrary {
    /// All the tags, abstract and scoped ones too, in the order of registration.
    ///
    /// ```
    /// #[derive(Debug, Default, cookxml::Cook)]
    /// struct Server { port: u16 }
    ///
    /// let library = cookxml::library_for::<Server>()?;
    /// assert_eq!(Vec::from_iter(library.tags().map(|tag| tag.name())), ["server"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn tags(&self) -> impl Iterator<Item = TagInfo<'_>> {
        self.inner.tags.iter().map(|tag| TagInfo::new(&self.inner, tag))
    }

    /// The tag that documents write as `name`, or else the one registered under it.
    pub fn tag(&self, name: &str) -> Option<TagInfo<'_>> {
        self.inner.tag(name).map(|tag| TagInfo::new(&self.inner, tag))
    }

    /// The tag whose setters and methods work on an [`Instance::new`] of this type: the first that is registered for it.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u8>("level");
    /// let library = tags.build()?;
    /// assert_eq!(library.tag_for::<u8>().unwrap().name(), "level");
    /// assert_eq!(library.tag_of(&cookxml::Instance::new(3_u8)), library.tag("level"));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn tag_for<T: 'static>(&self) -> Option<TagInfo<'_>> {
        self.inner.tag_for_object(Type::of::<T>(), None).map(|tag| TagInfo::new(&self.inner, tag))
    }

    /// The tag whose setters and methods work on an instance: the one that created it, or else the one
    /// [for its type](Self::tag_for).
    pub fn tag_of(&self, instance: &Instance) -> Option<TagInfo<'_>> {
        instance.tag(&self.inner).map(|tag| TagInfo::new(&self.inner, tag))
    }

    /// An XML Schema for documents without namespaces, for completion and checks in editors.
    ///
    /// The [manual](crate::guide::tag_libraries) lists where it differs from a load.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<String>("label").setter("text", |label, text| *label = text);
    /// assert!(tags.build()?.xml_schema().contains(r#"<xs:attribute name="text" type="xs:string"/>"#));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn xml_schema(&self) -> String {
        schema::write(&self.inner, None)
    }

    /// Like [`xml_schema`](Self::xml_schema), for the tags of one namespace. Elements of other
    /// namespaces may stand anywhere.
    pub fn xml_schema_for(&self, namespace: &str) -> String {
        schema::write(&self.inner, Some(namespace))
    }

    /// A Markdown reference with a second-level heading for each tag. Inherited setters are
    /// listed where they are defined, and the common tags are left out.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u8>("volume").doc("How loud.").setter("level", |volume, level| *volume = level);
    /// assert!(tags.build()?.markdown().contains("| `level` | a whole number from 0 to 255 |"));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn markdown(&self) -> String {
        markdown::write(self)
    }
}
