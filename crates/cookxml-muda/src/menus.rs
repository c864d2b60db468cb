//! A loaded menu with its names and events, as the application uses it.

use std::any::{Any, type_name};
use std::fmt;

use cookxml::{Cook, Diagnostic, DiagnosticKind, Diagnostics, Error, Input, Loaded, Loader, Scope};
use cookxml_gui::EventType;
use muda::accelerator::KeyAccelerator;
use muda::{CheckMenuItem, Menu, MenuEvent, MenuItemKind};

use crate::library;
use crate::wiring::{Source, Wiring};

/// A [`Menu`] that was loaded from XML, with its items by `id` and its events by name.
///
/// `A` is the type of those names: the application's enum, or else a `String`.
///
/// ```
/// use cookxml_muda::Menus;
/// use cookxml_muda::muda::{MenuEvent, MenuItem};
///
/// #[derive(Debug, PartialEq, cookxml::Cook)]
/// enum Action { Save }
///
/// let menus = Menus::<Action>::load_typed(r#"<popupmenu><menuitem id="save" text="Save" actionlistener="save"/></popupmenu>"#)?;
/// menus.get::<MenuItem>("save")?.set_enabled(false);
///
/// // muda sends this when the item is chosen.
/// let chosen = MenuEvent { id: "save".into() };
/// assert_eq!(menus.handle(&chosen)[0].name, Action::Save);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Menus<A = String> {
    root: Menu,
    diagnostics: Diagnostics,
    scope: Scope,
    wiring: Wiring,
    events: EventType<A>,
}

/// What the user chose. [`Menus::handle`] makes it from muda's event.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event<A = String> {
    /// The listener attribute's value, or that variant of the application's enum.
    pub name: A,
    /// The item's `actioncommand`, or else its text. None if items with different texts share a listener.
    pub command: Option<String>,
    /// Whether it is now ticked, if it is a check or radio item.
    pub selected: Option<bool>,
}

/// For a load with options, or with a library that extends this one.
impl From<Loaded<Menu>> for Menus {
    fn from(loaded: Loaded<Menu>) -> Menus {
        Menus::new(loaded, EventType::default())
    }
}

impl Menus {
    /// Loads a `<menubar>` or `<popupmenu>` strictly. Its events are named by strings.
    ///
    /// # Errors
    /// With all of the document's mistakes. What muda cannot honour is no error, but a [warning](Self::diagnostics).
    pub fn load<'a>(input: impl Into<Input<'a>>) -> Result<Menus, Error> {
        library().loader().load(input).map(Menus::from)
    }
}

impl<A: Cook> Menus<A> {
    /// Like [`load`](Menus::load), for events that are the variants of an enum. `save-as`, `save_as` and `saveAs`
    /// all name `SaveAs`.
    ///
    /// # Errors
    /// With all of the document's mistakes, among them each listener's name that is no variant.
    pub fn load_typed<'a>(input: impl Into<Input<'a>>) -> Result<Menus<A>, Error> {
        Menus::load_typed_with(library().loader(), input)
    }

    /// Like [`load_typed`](Self::load_typed), with a loader that has options, such as a [`Locale`](crate::Locale).
    ///
    /// # Errors
    /// As for `load_typed`.
    pub fn load_typed_with<'a>(loader: Loader, input: impl Into<Input<'a>>) -> Result<Menus<A>, Error> {
        let events: EventType<A> = EventType::new()?;
        Ok(Menus::new(events.check(loader).load(input)?, events))
    }
}

impl<A: 'static> Menus<A> {
    fn new(Loaded { value: root, diagnostics, mut scope, .. }: Loaded<Menu>, events: EventType<A>) -> Menus<A> {
        Menus { root, diagnostics, wiring: scope.take_value().unwrap_or_default(), scope, events }
    }

    /// The document's root, to put into a window or a tray icon.
    pub fn root(&self) -> &Menu {
        &self.root
    }

    /// The load's warnings and, if it was lenient, its errors.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// The object with this `id`, or else this `var`.
    ///
    /// | Tag | `T` |
    /// |---|---|
    /// | `menubar`, `popupmenu` | `Menu` |
    /// | `menu` | `Submenu` |
    /// | `menuitem` | `MenuItem`, or with an icon `IconMenuItem` |
    /// | `checkboxmenuitem`, `radiobuttonmenuitem` | `CheckMenuItem` |
    /// | `separator`, `copy` and the other stock items | `PredefinedMenuItem` |
    /// | any but the first row's | `MenuItemKind` |
    ///
    /// # Errors
    /// If nothing has that name, or it is no `T`.
    pub fn get<T: Clone + 'static>(&self, name: &str) -> Result<T, Diagnostic> {
        self.named::<T>(name).or_else(|error| {
            let (item, its_type): (Box<dyn Any>, &str) = match self.named(name) {
                Ok(MenuItemKind::MenuItem(item)) => (Box::new(item), "MenuItem"),
                Ok(MenuItemKind::Icon(item)) => (Box::new(item), "IconMenuItem"),
                _ => return Err(error),
            };
            item.downcast_ref().cloned().ok_or_else(|| {
                let wanted: &str = type_name::<T>().rsplit("::").next().unwrap_or_default();
                Diagnostic::new(
                    DiagnosticKind::Reference,
                    format_args!("the item `{name}` is of type `{its_type}`, not `{wanted}`"),
                )
            })
        })
    }

    fn named<T: 'static>(&self, name: &str) -> Result<T, Diagnostic> {
        let is_var: bool = !self.scope.ids().any(|id| id == name) && self.scope.vars().any(|var| var == name);
        if is_var { self.scope.var(name) } else { self.scope.id(name) }
    }

    /// Ticks or unticks the item with this `id`. Unlike muda's `set_checked`, this unticks the rest of its group.
    ///
    /// # Errors
    /// If there is no check or radio item of that name.
    pub fn set_selected(&self, name: &str, selected: bool) -> Result<(), Diagnostic> {
        let item: CheckMenuItem = self.get(name)?;
        match self.wiring.sources.get(item.id()) {
            Some(source) => source.set_checked(selected),
            None => item.set_checked(selected),
        }
        Ok(())
    }

    /// Each item that the document gave an accelerator, with it. muda itself cannot tell them.
    pub fn accelerators(&self) -> impl Iterator<Item = (&MenuItemKind, &KeyAccelerator)> {
        self.wiring.accelerators.iter().map(|(item, keys)| (item, keys))
    }

    /// Gives the events for one of muda's, and keeps the item's group to one tick. Call it for each, as they come.
    ///
    /// There is one for each listener of the item, in the order `itemlistener`, `changelistener`, `actionlistener`.
    /// There is none for an id that this document does not have.
    pub fn handle(&self, event: &MenuEvent) -> Vec<Event<A>> {
        let Some(source @ Source { action, text, check, .. }) = self.wiring.sources.get(event.id()) else {
            return Vec::new();
        };
        // muda has already turned the tick over. A radio item that has lost its own was the chosen one before.
        let stays_on: bool = source.is_in_group() && check.as_ref().is_some_and(|item| !item.is_checked());
        if source.is_in_group() {
            source.set_checked(true);
        }
        let (command, selected) =
            (action.command.as_ref().or(text.as_ref()), check.as_ref().map(CheckMenuItem::is_checked));
        let changes = [&action.on_item, &action.on_change].into_iter().filter(|_| !stays_on);
        let names = changes.chain([&action.on_action]).flatten().filter_map(|name| self.events.read(name));
        names.map(|name| Event { name, command: command.cloned(), selected }).collect()
    }
}

impl<A> fmt::Debug for Menus<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Menus").field("root", self.root.id()).field("scope", &self.scope).finish_non_exhaustive()
    }
}
