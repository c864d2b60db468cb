//! A tag library as a crate. It makes public its types, the trait that its containers take, and one library.

use std::sync::LazyLock;

use cookxml::{Cook, InheritableTagLibrary, LibraryBuilder};

/// The namespace of these tags.
pub const NAMESPACE: &str = "urn:example:widgets";

/// Anything that a panel can hold.
pub trait Widget {
    /// The widget as one line of text.
    fn draw(&self) -> String;
}

/// What every widget has.
#[derive(Default, Cook)]
#[cook(abstract, rename = "styled")]
pub struct Style {
    /// The least width, in characters.
    pub width: usize,
}

impl Style {
    /// Pads `text` to the width.
    pub fn apply(&self, text: &str) -> String {
        let padding: usize = self.width.min(200).saturating_sub(text.chars().count());
        format!("{text}{}", ".".repeat(padding))
    }
}

/// A line of text.
#[derive(Default, Cook)]
#[cook(upcast = Box<dyn Widget>)]
pub struct Label {
    #[cook(inherit)]
    style: Style,
    #[cook(text)]
    text: String,
}

impl Widget for Label {
    fn draw(&self) -> String {
        self.style.apply(&self.text)
    }
}

/// Widgets side by side.
#[derive(Default, Cook)]
#[cook(upcast = Box<dyn Widget>)]
pub struct Panel {
    #[cook(inherit)]
    style: Style,
    #[cook(children)]
    children: Vec<Box<dyn Widget>>,
}

impl Widget for Panel {
    fn draw(&self) -> String {
        let children: Vec<String> = self.children.iter().map(|child| child.draw()).collect();
        self.style.apply(&format!("[{}]", children.join("|")))
    }
}

/// The library. There is only one, so that a program which gets it by two routes counts it once.
pub fn library() -> &'static InheritableTagLibrary {
    static LIBRARY: LazyLock<InheritableTagLibrary> = LazyLock::new(|| {
        let mut tags: LibraryBuilder = InheritableTagLibrary::builder();
        tags.namespace(NAMESPACE).register::<Panel>().register::<Label>();
        tags.build().expect("the widget library is sound")
    });
    &LIBRARY
}
