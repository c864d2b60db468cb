//! Taking over an element's content, and building parts of it.

use super::Context;
use crate::input::{Element, Limit};
use crate::load::{Destination, Target, Walk};
use crate::object::{Object, Type};
use crate::report::BoxError;

/// # Content
impl<'a> Context<'a> {
    /// Takes over the element's text and children, which the load then does not visit. This is
    /// for creators and start hooks.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag_with("count", |cx| Ok(cx.take_content()?.children().count()));
    /// assert_eq!(tags.build()?.load_str::<usize>("<count><any/><thing/></count>")?, 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the content goes over the depth limit. What is returned is therefore safe to walk recursively.
    pub fn take_content(&mut self) -> Result<Element<'a>, BoxError> {
        if self.state.trial.stops_at_content(self.element) {
            return Err("the content belongs to the element around this one".into());
        }
        let (element, limits) = (self.element.whole(), self.element.limits());
        let room: usize = limits.get(Limit::Depth).saturating_sub(self.state.depth);
        if let Some(too_deep) = element.deeper_than(room) {
            return Err(limits.refusal(Limit::Depth).at(too_deep.location()).into());
        }
        if let Some(taken) = self.taken {
            taken.content.set(true);
        }
        Ok(element)
    }

    /// Like [`take_content`](Self::take_content), and takes all the attributes too.
    ///
    /// # Errors
    /// If the content goes over the depth limit.
    pub fn take_element(&mut self) -> Result<Element<'a>, BoxError> {
        if let Some(taken) = self.taken {
            for index in 0..self.element.node().attributes().len() {
                taken.attributes.insert(index);
            }
        }
        self.take_content()
    }

    /// Counts bytes that a callback copies from outside the element in hand, such as its path or the namespaces in
    /// scope. A document could make each of many elements copy one long name.
    ///
    /// # Errors
    /// If the load has copied more than its [limits](crate::Limits) allow.
    pub fn count_copy(&mut self, bytes: usize) -> Result<(), BoxError> {
        Ok(self.state.budget.copy(bytes, self.element.source.whole().body().len(), self.element.limits())?)
    }

    /// Builds an element with the library, as part of this load, and returns its object. This is
    /// how a creator that has taken its content builds some of it.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u32>("n").text(|n, value| *n = value);
    /// tags.tag_with("last", |cx| {
    ///     let last = cx.take_content()?.children().last().ok_or("it is empty")?;
    ///     cx.build::<u32>(last)
    /// });
    /// assert_eq!(tags.build()?.load_str::<u32>("<last><n>bad</n><n>2</n></last>")?, 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no `T` came of it. The reasons have been reported, and returning this error adds no other.
    pub fn build<T: 'static>(&mut self, element: Element<'_>) -> Result<T, BoxError> {
        self.build_below(element, |walk, target| walk.visit(&element, target, None), 1)
    }

    /// Like [`build`](Self::build), for the element that `reference` names: `file`, `file#id` or
    /// `#id`. It is read as an `<include>` reads it, within the same limits.
    ///
    /// ```
    /// use cookxml::{Input, MemoryResolver};
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u32>("n").text(|n, value| *n = value).setter_with("from", |n, file: String, cx| {
    ///     *n = cx.build_file(&file)?;
    ///     Ok(())
    /// });
    /// let input = Input::text(r#"<n from="n.xml"/>"#).resolver(MemoryResolver::new().file("n.xml", "<n>4</n>"));
    /// assert_eq!(tags.build()?.load::<u32>(input)?, 4);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `build`.
    pub fn build_file<T: 'static>(&mut self, reference: &str) -> Result<T, BoxError> {
        let (element, place) = (self.element, self.location());
        let include = |walk: &mut Walk<'_>, target: Target<'_>| {
            walk.with_included(element, reference, place, |walk, included| walk.visit(&included, target, None))?
        };
        self.build_below(*element, include, 0)
    }

    /// Like [`build_file`](Self::build_file), for a name as on Java's class path. `/a/b.xml` is sought from the
    /// resolver's root, and then beside this file. `a/b.xml` is sought in the other order.
    ///
    /// # Errors
    /// As for `build`.
    pub fn build_resource<T: 'static>(&mut self, name: &str) -> Result<T, BoxError> {
        self.state.includes.find_resource(self.element, name);
        self.build_file(name)
    }

    /// Runs a walk from `element`, which counts `own` levels itself. Those above it that no walk has counted count too.
    fn build_below<T: 'static>(
        &mut self,
        element: Element<'_>,
        work: impl FnOnce(&mut Walk<'_>, Target<'_>) -> Option<Object>,
        own: usize,
    ) -> Result<T, BoxError> {
        let levels =
            element.node().ancestors().skip(own).take_while(|node| node.id().get() > self.counted.get()).count();
        let target = Target { parent: self.around(), to: Destination::Caller(&Type::of::<T>()) };
        self.state.depth += levels;
        let object = work(&mut Walk { library: self.library, state: self.state, feed: None }, target);
        self.state.depth -= levels;
        let failure = || element.location().error(format!("{} could not be built", element.shown())).into_follow_on();
        Ok(object.ok_or_else(failure)?.take())
    }
}
