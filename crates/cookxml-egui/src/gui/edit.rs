//! Changes to a loaded tree. Each is a small load, so it is checked as the document was.

use std::collections::HashSet;
use std::ops::Range;

use cookxml::{Context, Diagnostic, Element, Error, Instance, Loaded, Loader};
use cookxml_gui::Setup;

use super::names::{Names, assign_keys, name_widgets};
use super::{Gui, WidgetRef};
use crate::border::Border;
use crate::controls::{Items, Windows};
use crate::fragment::{Part, Source};
use crate::layout::Layout;
use crate::tags::Popup;
use crate::{Choice, Fragment, Table, Tabs, Tree, Widget};

/// What a fragment can change in its container, to put back if it has a mistake.
struct Snapshot {
    widget: Widget,
    children: Vec<Widget>,
    popup: Option<Widget>,
    border: Option<Border>,
    layout: (Option<Layout>, bool),
}

impl Snapshot {
    fn of(widget: &Widget) -> Snapshot {
        let state = widget.state();
        Snapshot {
            widget: widget.clone(),
            children: state.children.clone(),
            popup: state.popup.clone(),
            border: state.border.clone(),
            layout: (state.layout, state.has_own_layout),
        }
    }

    fn restore(self) {
        self.widget.set_children(self.children);
        let state = &mut *self.widget.state_mut();
        (state.popup, state.border, (state.layout, state.has_own_layout)) = (self.popup, self.border, self.layout);
    }
}

/// What a change has brought so far. The tree takes it only if all of it is sound.
struct Staged {
    names: Names,
    windows: Vec<Widget>,
    warnings: Vec<Diagnostic>,
}

pub(super) fn reopen(cx: &Context<'_>, widget: &Widget) -> Result<Instance, Diagnostic> {
    cx.reopen(widget.tag(), widget.clone())
        .or_else(|error| cx.reopen(widget.tag(), Popup(widget.clone())).or(Err(error)))
}

/// # Changing the tree
impl<A: 'static> Gui<A> {
    /// Adds to the end of a container, and gives the new children.
    ///
    /// The XML is read as if it stood in the container's element, with the document's library, translations and
    /// resolver. It may name the document's ids, and its own can be looked up afterwards.
    ///
    /// ```
    /// let mut gui = cookxml_egui::Gui::load(r#"<tabbedpane id="pages"/>"#)?;
    /// gui.append("pages", r#"<tab title="Notes"><textarea id="notes"/></tab>"#)?;
    /// assert_eq!(gui.root().children(), [gui.widget("notes")?.clone()]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// With all of the fragment's mistakes. The container then has the children that it had.
    pub fn append<'w>(
        &mut self,
        container: impl Into<WidgetRef<'w>>,
        new: impl Into<Fragment>,
    ) -> Result<Vec<Widget>, Error> {
        self.insert(container, usize::MAX, new)
    }

    /// Like [`append`](Self::append), before the child at `index`, or at the end if there are fewer.
    ///
    /// # Errors
    /// As for `append`.
    pub fn insert<'w>(
        &mut self,
        container: impl Into<WidgetRef<'w>>,
        index: usize,
        new: impl Into<Fragment>,
    ) -> Result<Vec<Widget>, Error> {
        let container: Widget = self.unborrowed(container.into())?;
        let index: usize = index.min(container.children().len());
        self.splice(&container, index..index, false, &new.into())
    }

    /// Like [`append`](Self::append), in place of all the widgets and dialogs that the container has, or of a
    /// list's or combo box's items. [`Fragment`]
    /// has an example.
    ///
    /// # Errors
    /// As for `append`.
    pub fn replace_children<'w>(
        &mut self,
        container: impl Into<WidgetRef<'w>>,
        new: impl Into<Fragment>,
    ) -> Result<Vec<Widget>, Error> {
        let container: Widget = self.unborrowed(container.into())?;
        if container.is::<Table>() || container.is::<Tree>() {
            return Err(container
                .location()
                .error("its rows are no children; call `set_rows` or `set_nodes` on its control")
                .into());
        }
        let old: Option<Items> = container.control::<Choice>().map(|mut choice| choice.take_items());
        let added = self.splice(&container, 0..container.children().len(), true, &new.into());
        if let Some((mut choice, old)) = container.control::<Choice>().zip(old) {
            if added.is_ok() { choice.follow_values(&old) } else { choice.put_back(old) }
        }
        added
    }

    /// Like [`append`](Self::append), in place of one widget. The XML gives its own constraint or `<tab>`.
    ///
    /// # Errors
    /// As for `append`, or if the widget is no container's child.
    pub fn replace<'w>(
        &mut self,
        widget: impl Into<WidgetRef<'w>>,
        new: impl Into<Fragment>,
    ) -> Result<Vec<Widget>, Error> {
        let widget: Widget = self.names.resolve(widget.into())?;
        let place = widget.parent().and_then(|it| Some((it.children().iter().position(|child| *child == widget)?, it)));
        let (index, container) = place.ok_or_else(|| widget.location().error("this widget is no container's child"))?;
        self.splice(&self.unborrowed((&container).into())?, index..index + 1, false, &new.into())
    }

    /// Takes a widget, a popup menu or a dialog out of the tree. Its names, and those inside it, are free again.
    ///
    /// # Errors
    /// If there is no such widget, or it is the root.
    pub fn remove<'w>(&mut self, widget: impl Into<WidgetRef<'w>>) -> Result<(), Error> {
        let widget: Widget = self.names.resolve(widget.into())?;
        match widget.parent() {
            Some(owner) if owner.popup().as_ref() == Some(&widget) => owner.state_mut().popup = None,
            None if self.windows.contains(&widget) => {}
            _ => return self.replace(&widget, Fragment::default()).map(drop),
        }
        widget.orphan();
        let (staged, leaving) = self.without(vec![widget]);
        self.take(staged, &leaving);
        Ok(())
    }

    pub(super) fn unborrowed(&self, widget: WidgetRef<'_>) -> Result<Widget, Diagnostic> {
        let widget: Widget = self.names.resolve(widget)?;
        if widget.any_control().is_none() {
            return Err(widget.location().error("this widget is borrowed already"));
        }
        Ok(widget)
    }

    pub(super) fn setup(&self, widget: &Widget) -> Result<&Setup, Diagnostic> {
        self.setup
            .as_ref()
            .ok_or_else(|| widget.location().error("a tree that was built by another load cannot be changed"))
    }

    pub(super) fn loader(&self, setup: &Setup) -> Loader {
        setup.loader().names_from(&self.scope)
    }

    fn splice(
        &mut self,
        container: &Widget,
        range: Range<usize>,
        takes_dialogs: bool,
        new: &Fragment,
    ) -> Result<Vec<Widget>, Error> {
        let mut kept: Vec<Widget> = container.children();
        // A window passes constraints on to its content.
        let snapshots: Vec<Snapshot> = [container].into_iter().chain(kept.iter().take(2)).map(Snapshot::of).collect();
        let shown_page: Option<Widget> = container.control::<Tabs>().and_then(|tabs| kept.get(tabs.selected).cloned());
        let mut removed: Vec<Widget> = kept.drain(range.clone()).collect();
        removed
            .extend(self.windows.iter().filter(|it| takes_dialogs && owner(it).as_ref() == Some(container)).cloned());
        let (mut staged, leaving) = self.without(removed);

        container.set_children(kept.clone());
        if let Err(error) = self.load_into(container, new, &mut staged) {
            snapshots.into_iter().for_each(Snapshot::restore);
            return Err(error);
        }
        let added: Vec<Widget> = container.children().split_off(kept.len());
        kept.splice(range.start..range.start, added.iter().cloned());
        if let Some((mut tabs, shown)) = container.control::<Tabs>().zip(shown_page) {
            let nearest: usize = range.start.min(kept.len().saturating_sub(1));
            tabs.selected = kept.iter().position(|page| *page == shown).unwrap_or(nearest);
        }
        container.set_children(kept);
        self.take(staged, &leaving);
        Ok(added)
    }

    /// The names and windows that are left without these widgets, and all that goes with them.
    fn without(&self, mut removed: Vec<Widget>) -> (Staged, Vec<Widget>) {
        let (mut leaving, mut addresses) = (Vec::<Widget>::new(), HashSet::<usize>::new());
        while let Some(top) = removed.pop() {
            let inside: Vec<Widget> = top.descendants(|widget| !addresses.contains(&widget.address()));
            addresses.extend(inside.iter().map(Widget::address));
            removed.extend(
                self.windows.iter().filter(|it| owner(it).is_some_and(|owner| inside.contains(&owner))).cloned(),
            );
            leaving.extend(inside);
        }
        let mut names: Names = self.names.clone();
        names.remove(&addresses);
        let windows: Vec<Widget> =
            self.windows.iter().filter(|it| !addresses.contains(&it.address())).cloned().collect();
        (Staged { names, windows, warnings: Vec::new() }, leaving)
    }

    fn load_into(&self, container: &Widget, new: &Fragment, staged: &mut Staged) -> Result<(), Error> {
        // The copies of one template share its parse.
        for parts in new.parts.chunk_by(|a, b| a.source == b.source) {
            let setup: &Setup = self.setup(container)?;
            parts[0].source.with_elements(setup, &self.scope, |root, elements| {
                parts.iter().try_for_each(|part| self.load_part(container, part, (root, elements), staged))
            })?;
        }
        Ok(())
    }

    fn load_part(
        &self,
        container: &Widget,
        part: &Part,
        (root, elements): (Element<'_>, &[Element<'_>]),
        staged: &mut Staged,
    ) -> Result<(), Error> {
        let has_variables: bool = matches!(part.source, Source::Template(_)) || !part.vars.is_empty();
        let loader: Loader = self.loader(self.setup(container)?).interpolate(has_variables);
        let loader: Loader = part.vars.iter().fold(loader, |loader, (name, value)| loader.var(name, value.clone()));
        let before: usize = container.state().children.len();
        let Loaded { diagnostics, mut scope, .. } = loader.run(root, |cx| {
            let mut instance: Instance = reopen(cx, container)?;
            elements.iter().try_for_each(|element| cx.add_element(&mut instance, *element))?;
            cx.finish(instance).map(drop)
        })?;

        // The scope has the document's names too. Those count only for a widget that is put back by `idref`.
        let added: Vec<Widget> =
            container.state().children[before..].iter().flat_map(|it| it.descendants(|_| true)).collect();
        let is_new = |name: &str, widget: &Widget| {
            let is_known = |found: Result<Widget, Diagnostic>| found.is_ok_and(|known| known == *widget);
            added.contains(widget) || !(is_known(self.scope.id(name)) || is_known(self.scope.var(name)))
        };
        for (name, widget) in name_widgets(&scope).iter().filter(|(name, widget)| is_new(name, widget)) {
            staged.names.check(name, widget)?;
            staged.names.add(name, widget);
        }
        staged.windows.extend(scope.take_value::<Windows>().unwrap_or_default().0);
        staged.warnings.extend(diagnostics);
        Ok(())
    }

    fn take(&mut self, Staged { names, windows, warnings }: Staged, leaving: &[Widget]) {
        (self.names, self.windows) = (names, windows);
        for mut state in leaving.iter().map(Widget::state_mut) {
            (state.key, state.rect, state.has_focus) = (String::new(), None, false);
        }
        assign_keys(&self.widgets(), "+");
        self.take_former_input();
        self.add_warnings(warnings);
    }

    /// A change that is made in each frame must not make them grow without end.
    pub(super) fn add_warnings(&mut self, warnings: impl IntoIterator<Item = Diagnostic>) {
        for warning in warnings {
            let is_same =
                |known: &Diagnostic| (known.location(), known.message()) == (warning.location(), warning.message());
            if self.diagnostics.len() < MOST_WARNINGS && !self.diagnostics.iter().any(is_same) {
                self.diagnostics = self.diagnostics.iter().cloned().chain([warning]).collect();
            }
        }
    }
}

const MOST_WARNINGS: usize = 200;

fn owner(window: &Widget) -> Option<Widget> {
    window.state().owner.as_ref()?.upgrade()
}
