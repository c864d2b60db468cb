//! The open objects around the one in hand.

use std::cell::RefMut;

use super::Context;
use crate::input::Element;
use crate::library::Addition;
use crate::load::{Frame, mistakes};
use crate::report::BoxError;

/// # Ancestors
impl<'a> Context<'a> {
    pub(super) fn around(&self) -> Option<&'a Frame<'a>> {
        self.in_hand.map_or(self.above, |frame| frame.parent)
    }

    /// The object of the element directly around the object in hand, if it is a `T`.
    /// A [shared](crate::TagBuilder::shared) one is a `Shared<T>`.
    ///
    /// This is none, too, while that object is borrowed.
    pub fn parent<T: 'static>(&self) -> Option<RefMut<'a, T>> {
        self.around()?.object.typed()
    }

    /// The nearest open object of type `T` around the object in hand, as [`parent`](Self::parent) gives it.
    ///
    /// ```
    /// #[derive(Default)]
    /// struct Page { title: String, links: Vec<String> }
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<Page>("page").setter("title", |page, title| page.title = title);
    /// tags.tag::<()>("div").no_add();
    /// tags.tag::<()>("a").no_add().setter_with("href", |_, href, cx| {
    ///     cx.ancestor::<Page>().ok_or("a link needs a page")?.links.push(href);
    ///     Ok(())
    /// });
    /// let page: Page = tags.build()?.load_str(r#"<page><div><a href="x.html"/></div></page>"#)?;
    /// assert_eq!(page.links, ["x.html"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn ancestor<T: 'static>(&self) -> Option<RefMut<'a, T>> {
        self.around()?.upwards().find(|frame| frame.tag.object.is::<T>())?.object.typed()
    }

    /// Offers `child` to the adders of the element around the object in hand, and on up through
    /// any [no-add](crate::TagBuilder::no_add) elements that do not take it.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<char>("letter").text(|letter, text| *letter = text);
    /// tags.tag::<u8>("row")
    ///     .no_add()
    ///     .setter("at", |row, at| *row = at)
    ///     .adder_with(|row, letter: char, cx| cx.add_to_ancestor((*row, letter)));
    /// tags.tag::<Vec<(u8, char)>>("grid").adder(Vec::push);
    ///
    /// let xml = r#"<grid><row at="2"><letter>x</letter></row></grid>"#;
    /// assert_eq!(tags.build()?.load_str::<Vec<(u8, char)>>(xml)?, [(2, 'x')]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If none of them takes it, or an adder fails.
    pub fn add_to_ancestor<C: 'static>(&mut self, child: C) -> Result<(), BoxError> {
        let mut child = self.pool().object(child);
        self.state.additions += 1;
        let mut refuser: Option<&Element<'_>> = None;
        for frame in self.around().into_iter().flat_map(Frame::upwards) {
            let Some(unwanted) = self.offer(frame, child, None)? else { return Ok(()) };
            (child, refuser) = (unwanted.child, Some(frame.element));
            if frame.tag.addition != Addition::Never {
                break;
            }
        }
        Err(mistakes::no_ancestor_takes(self.element, refuser).into())
    }
}
