//! Tags that are chosen by something other than their name.

use super::TagBuilder;
use crate::builder::LibraryBuilder;
use crate::name::Name;
use crate::report::wording::quoted;

impl LibraryBuilder {
    /// Registers a tag whose elements are built as one of its [cases](TagBuilder::case), picked by the value of
    /// `attribute`. That matches as [constants](crate::Constants) do, and a prefix in an `xsi:type` is passed over.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.switch_tag::<u32>("size", "unit");
    /// tags.tag::<u32>("bytes").case("size", "B").text(|size, n| *size = n);
    /// tags.tag::<u32>("kibibytes").case("size", "KiB").text(|size, n: u16| *size = u32::from(n) * 1024);
    /// assert_eq!(tags.build()?.load_str::<u32>(r#"<size unit="KiB">2</size>"#)?, 2048);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn switch_tag<T: 'static>(&mut self, name: &str, attribute: &str) -> TagBuilder<'_, T> {
        let spelt = attribute.to_owned();
        // An element that has the attribute never gets here.
        let tag = self.tag_with(name, move |cx| {
            cx.require_string(&spelt)?;
            Err(format!("only an element of its own can be built by its {}", quoted(&spelt)).into())
        });
        tag.edit(|tag| tag.switch = Some(Name::expanded(attribute)))
    }
}

/// # Choices
impl<T: ?Sized + 'static> TagBuilder<'_, T> {
    /// Makes this tag the one that `value` picks for the [switch tag](LibraryBuilder::switch_tag) `switch`. Call
    /// it again for another value. Documents then cannot write this tag's own name.
    pub fn case(self, switch: &str, value: &str) -> Self {
        self.edit(|tag| tag.case.get_or_insert_with(|| (switch.to_owned(), Vec::new())).1.push(value.to_owned()))
    }

    /// Makes this the tag for each element that means nothing else, wherever its object is taken; or, if it is a
    /// [case](Self::case), for each unknown value. Documents then cannot write its own name.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag_with("unknown", |cx| Ok(cx.take_element()?.name().to_owned())).otherwise();
    /// tags.tag::<Vec<String>>("names").adder(Vec::push);
    /// assert_eq!(tags.build()?.load_str::<Vec<String>>("<names><a/><b x='1'/></names>")?, ["a", "b"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn otherwise(self) -> Self {
        self.edit(|tag| tag.otherwise = true)
    }
}
