//! A stack of objects of any types, read with types.

use std::any::type_name;
use std::fmt;

use cookxml::roxmltree::NodeId;
use cookxml::{Diagnostic, DiagnosticKind, Instance};

use crate::context::{Promise, Required};

pub(crate) struct Entry {
    pub(crate) object: Instance,
    /// The element whose rule created it.
    pub(crate) owner: Option<NodeId>,
    /// Those that it is promised to: the first, which will get the object itself, and any later ones.
    pub(crate) promises: Option<(Promise, Vec<Promise>)>,
    /// Whether it, or a copy, has gone somewhere already.
    pub(crate) is_linked: bool,
    pub(crate) required: Required,
}

impl Entry {
    #[inline]
    pub(crate) fn new(object: Instance, owner: Option<NodeId>) -> Entry {
        Entry { object, owner, promises: None, is_linked: false, required: Required::default() }
    }
}

/// The object stack, or a named one. Reading the wrong type or past the bottom is an error, which
/// a rule returns with `?` and the load places at the element.
///
/// ```
/// let mut stack = cookxml_digester::Stack::default();
/// stack.push(1u8);
/// stack.push("two");
///
/// assert_eq!(stack.peek::<u8>(1)?, &1);
/// assert_eq!(stack.top::<u8>().unwrap_err().to_string(), "the top of the stack is a `&str`, not a `u8`");
/// assert_eq!(stack.pop::<&str>()?, "two");
/// # Ok::<(), cookxml::Diagnostic>(())
/// ```
#[derive(Default)]
pub struct Stack {
    pub(crate) entries: Vec<Entry>,
}

pub(crate) fn misuse(message: impl fmt::Display) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Library, message)
}

fn place(depth: usize) -> String {
    if depth == 0 {
        "the top of the stack".to_owned()
    } else {
        format!("the object {depth} below the top of the stack")
    }
}

/// An instance's value, where `depth` says in an error which one it is.
pub(crate) fn typed<T: 'static>(object: &mut Instance, depth: usize) -> Result<&mut T, Diagnostic> {
    if object.get_mut::<T>().is_none() {
        let wanted: String = short_name::<T>();
        return Err(misuse(format_args!("{} is a `{}`, not a `{wanted}`", place(depth), object.type_name())));
    }
    object.get_mut().ok_or_else(|| misuse("the object is gone"))
}

/// A type's name without module paths.
pub(crate) fn short_name<T: ?Sized>() -> String {
    let paths = type_name::<T>().split_inclusive(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
    paths.map(|path| path.rsplit("::").next().unwrap_or(path)).collect()
}

impl Stack {
    /// How many objects it holds.
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether it holds none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Puts a value on top.
    pub fn push<T: 'static>(&mut self, value: T) {
        self.entries.push(Entry::new(Instance::new(value), None));
    }

    /// Takes the top off.
    ///
    /// # Errors
    /// If the stack is empty, the top is no `T`, or a create rule pushed it and so will close it.
    pub fn pop<T: 'static>(&mut self) -> Result<T, Diagnostic> {
        self.top::<T>()?;
        let entry: Entry = self
            .entries
            .pop_if(|entry| entry.owner.is_none())
            .ok_or_else(|| misuse("the top of the stack belongs to the rule that created it"))?;
        entry.object.downcast().map_err(|_| misuse("the object is gone"))
    }

    /// The top.
    ///
    /// # Errors
    /// If the stack is empty, or the top is no `T`.
    pub fn top<T: 'static>(&mut self) -> Result<&mut T, Diagnostic> {
        self.peek(0)
    }

    /// The object `depth` below the top.
    ///
    /// # Errors
    /// If the stack is not so deep, or that object is no `T`.
    pub fn peek<T: 'static>(&mut self, depth: usize) -> Result<&mut T, Diagnostic> {
        typed(self.instance(depth)?, depth)
    }

    /// The object `depth` below the top, whatever its type.
    ///
    /// # Errors
    /// If the stack is not so deep.
    #[inline]
    pub fn instance(&mut self, depth: usize) -> Result<&mut Instance, Diagnostic> {
        let entry: &mut Entry = self.entry(depth)?;
        // The caller may set anything.
        entry.required.clear();
        Ok(&mut entry.object)
    }

    #[inline]
    pub(crate) fn entry(&mut self, depth: usize) -> Result<&mut Entry, Diagnostic> {
        let index: usize = self.index(depth)?;
        Ok(&mut self.entries[index])
    }

    #[inline]
    pub(crate) fn index(&self, depth: usize) -> Result<usize, Diagnostic> {
        self.len().checked_sub(depth).and_then(|above| above.checked_sub(1)).ok_or_else(|| self.too_shallow(depth))
    }

    #[cold]
    fn too_shallow(&self, depth: usize) -> Diagnostic {
        match self.len() {
            0 => misuse("the stack is empty"),
            length => misuse(format_args!("{} is wanted, but the stack holds only {length}", place(depth))),
        }
    }
}

impl fmt::Debug for Stack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.entries.iter().map(|entry| &entry.object)).finish()
    }
}
