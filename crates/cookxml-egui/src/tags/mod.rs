//! CookSwing's vocabulary as a tag library. It uses only cookxml's public API.

mod accelerators;
mod borders;
mod buttons;
mod choices;
mod component;
mod containers;
mod inputs;
mod layouts;
mod stock_items;
mod tables;
mod template;
mod trees;
mod unsupported;
mod value_tags;
mod windows;

use std::sync::LazyLock;

use cookxml::{
    BoxError, Context, Converter, Diagnostic, DiagnosticKind, InheritableTagLibrary, LibraryBuilder, Severity,
    TagBuilder,
};
use cookxml_gui::{EventName, Setup, warn_once};
use egui::Align;

pub(crate) use self::component::Popup;
pub(crate) use self::containers::check_place;
pub(crate) use self::windows::implied_pane;
use crate::event::Listener;
use crate::layout::{Axis, Place};
use crate::{Control, EventKind, Widget};

/// CookSwing's namespace, which the tags are in. A document need not declare it.
pub const NAMESPACE: &str = cookxml_gui::NAMESPACE;

/// The tag library, with the common library on. A document's root is a [`Widget`].
///
/// [Extend](LibraryBuilder::extend) it to add [widgets of your own](widget_tag).
pub fn library() -> &'static InheritableTagLibrary {
    static LIBRARY: LazyLock<InheritableTagLibrary> = LazyLock::new(|| {
        let mut tags: LibraryBuilder = InheritableTagLibrary::builder();
        tags.common().namespace(NAMESPACE);
        crate::values::register(&mut tags);
        let parts: &[fn(&mut LibraryBuilder)] = &[
            component::register,
            windows::register,
            containers::register,
            buttons::register,
            stock_items::register,
            inputs::register,
            choices::register,
            tables::register,
            trees::register,
            layouts::register,
            borders::register,
            template::register,
            value_tags::register,
            unsupported::register,
        ];
        parts.iter().for_each(|register| register(&mut tags));
        tags.build().expect("the widget library is sound")
    });
    &LIBRARY
}

/// Registers a tag for a new kind of widget, which every container accepts.
///
/// It inherits from `component`, and so has `enabled`, `font`, borders, a popup menu and the rest.
///
/// ```
/// use cookxml_egui::egui::{Color32, Response, Sense, Vec2};
/// use cookxml_egui::{Control, Gui, Size, View, WidgetTag, widget_tag};
///
/// #[derive(Default)]
/// struct Lamp { color: Color32 }
///
/// impl Control for Lamp {
///     fn size(&self, _: &mut View<'_>) -> Size {
///         Size::fixed(Vec2::splat(16.0))
///     }
///
///     fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
///         view.ui.painter().circle_filled(view.rect().center(), 8.0, self.color);
///         Some(view.ui.interact(view.rect(), view.id(), Sense::hover()))
///     }
/// }
///
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.extend(cookxml_egui::library());
/// widget_tag(&mut tags, "lamp", Lamp::default).control_setter("color", |lamp: &mut Lamp, color| lamp.color = color);
///
/// let xml = r#"<toolbar><lamp id="power" color="green" tooltiptext="Power"/></toolbar>"#;
/// let gui = Gui::from(tags.build()?.loader().load(xml)?);
/// assert_eq!(gui.get::<Lamp>("power")?.color, Color32::GREEN);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub fn widget_tag<'b, C: Control>(
    tags: &'b mut LibraryBuilder,
    name: &str,
    make: impl Fn() -> C + Send + Sync + 'static,
) -> TagBuilder<'b, Widget> {
    heir(tags, name, "component", make)
}

/// A widget's tag that inherits from `base`.
fn heir<'b, C: Control>(
    tags: &'b mut LibraryBuilder,
    name: &str,
    base: &str,
    make: impl Fn() -> C + Send + Sync + 'static,
) -> TagBuilder<'b, Widget> {
    let local: String = name.rsplit('}').next().unwrap_or(name).to_owned();
    tags.tag_with(name, move |cx| Ok(Widget::new(&local, cx.location(), make())))
        .handle()
        .inherit(&format!("{{{NAMESPACE}}}{base}"), |widget| widget)
}

/// An abstract tag for widgets.
fn family<'b>(tags: &'b mut LibraryBuilder, name: &str, base: &str) -> TagBuilder<'b, Widget> {
    tags.abstract_tag::<Widget>(name).inherit(base, |widget| widget)
}

/// More methods for the tag of a widget. [`widget_tag`] has an example.
pub trait WidgetTag: sealed::Sealed + Sized {
    /// Adds a setter that works on the widget's control.
    fn control_setter<C: Control, V: 'static>(
        self,
        name: &str,
        set: impl Fn(&mut C, V) + Send + Sync + 'static,
    ) -> Self;

    /// Like [`control_setter`](Self::control_setter), with a converter of its own.
    fn control_setter_via<C: Control, V: 'static>(
        self,
        name: &str,
        converter: impl Converter<V>,
        set: impl Fn(&mut C, V) + Send + Sync + 'static,
    ) -> Self;

    /// Adds the listener attribute for a kind of event, which the control [sends](crate::View::emit).
    fn listener(self, kind: EventKind) -> Self;
}

mod sealed {
    #[allow(unnameable_types, reason = "that is what seals it")]
    pub trait Sealed {}

    impl Sealed for cookxml::TagBuilder<'_, crate::Widget> {}
}

impl WidgetTag for TagBuilder<'_, Widget> {
    fn control_setter<C: Control, V: 'static>(
        self,
        name: &str,
        set: impl Fn(&mut C, V) + Send + Sync + 'static,
    ) -> Self {
        self.setter_with(name, move |widget, value, _| with_control(widget, |control| set(control, value)))
    }

    fn control_setter_via<C: Control, V: 'static>(
        self,
        name: &str,
        converter: impl Converter<V>,
        set: impl Fn(&mut C, V) + Send + Sync + 'static,
    ) -> Self {
        self.setter_via_with(name, converter, move |widget, value, _| {
            with_control(widget, |control| set(control, value))
        })
    }

    fn listener(self, kind: EventKind) -> Self {
        listener_named(self, kind.listener(), kind)
    }
}

/// For a widget whose attribute Swing names otherwise than the kind's usual one.
fn listener_named<'b>(tag: TagBuilder<'b, Widget>, attribute: &'static str, kind: EventKind) -> TagBuilder<'b, Widget> {
    let add = move |widget: &mut Widget, EventName(name)| {
        widget.state_mut().listeners.push(Listener { attribute, kind, name })
    };
    tag.setter(attribute, add).setter_doc(attribute, "The name of its events.")
}

/// A start hook for the tags that were placeholders in version 0.1.0, and took anything. Typed events are newer
/// than those documents, so with them a mistake is an error as anywhere.
fn forgive<T>(_: &mut T, cx: &mut Context<'_>) -> Result<(), BoxError> {
    if !Setup::of(cx).has_typed_events() {
        cx.forgive_mistakes();
    }
    Ok(())
}

/// With `tag` or `idref`, a document can apply one widget's setters to another kind.
pub(crate) fn with_control<C: Control, R>(widget: &Widget, work: impl FnOnce(&mut C) -> R) -> Result<R, BoxError> {
    Ok(work(&mut *widget.control().ok_or_else(|| format!("a <{}> does not take this", widget.tag()))?))
}

/// Warns, once all is loaded, if `index` is beyond what `count` then finds. A widget with nothing in it is left for the
/// application to fill.
fn check_selected_index(cx: &mut Context<'_>, widget: &Widget, index: usize, count: fn(&Widget) -> usize) {
    let widget: Widget = widget.clone();
    cx.defer(move |_| match count(&widget).checked_sub(1) {
        Some(last) if index > last => {
            let message: String = format!("there is nothing at {index} to select; the indexes go from 0 to {last}");
            Err(Diagnostic::new(DiagnosticKind::InvalidValue, message).with_severity(Severity::Warning).into())
        }
        _ => Ok(()),
    });
}

/// An end hook for the widgets whose text Swing would render as HTML.
fn warn_of_html(widget: &mut Widget, cx: &mut Context<'_>) -> Result<(), BoxError> {
    if widget.text().is_some_and(|text| text.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("<html>"))) {
        warn_once(cx, "egui shows HTML in a text as it is written".to_owned());
    }
    Ok(())
}

/// Adds attributes that Swing has and egui cannot honour. Each is accepted with a warning.
fn unhonoured<'b, T: 'static>(tag: TagBuilder<'b, T>, names: &'static str) -> TagBuilder<'b, T> {
    cookxml_gui::unhonoured(tag, "egui", names)
}

/// A widget on its way from a constraint, through a layout, to its container.
struct Placed(Widget, Place);

fn horizontal() -> cookxml::Constants<Align> {
    cookxml::Constants::new([
        ("LEFT", Align::Min),
        ("CENTER", Align::Center),
        ("RIGHT", Align::Max),
        ("LEADING", Align::Min),
        ("TRAILING", Align::Max),
    ])
}

fn orientation() -> cookxml::Constants<Axis> {
    cookxml::Constants::new([("HORIZONTAL", 0), ("VERTICAL", 1)])
}
