//! The stock handle.

use std::cell::{Ref, RefCell, RefMut};
use std::fmt;
use std::rc::Rc;

/// A cloneable handle to one object: an `Rc<RefCell<T>>`.
///
/// A tag marked [`shared`](crate::TagBuilder::shared) makes one. Its setters and adders still
/// receive `&mut T`; its parent receives the handle.
///
/// ```
/// use cookxml::Shared;
///
/// let first = Shared::new(1);
/// let second = first.clone();
/// *second.borrow_mut() += 1;
/// assert_eq!(*first.borrow(), 2);
/// assert!(first.ptr_eq(&second));
/// ```
#[derive(Default)]
pub struct Shared<T: ?Sized>(Rc<RefCell<T>>);

impl<T> Shared<T> {
    /// A handle to a new object.
    pub fn new(value: T) -> Shared<T> {
        Shared(Rc::new(RefCell::new(value)))
    }
}

impl<T: ?Sized> Shared<T> {
    /// Borrows the object.
    ///
    /// # Panics
    /// If it is mutably borrowed, as it is while one of its own setters or adders runs.
    pub fn borrow(&self) -> Ref<'_, T> {
        self.0.borrow()
    }

    /// Borrows the object mutably.
    ///
    /// # Panics
    /// If it is borrowed, as it is while one of its own setters or adders runs.
    pub fn borrow_mut(&self) -> RefMut<'_, T> {
        self.0.borrow_mut()
    }

    /// Whether both handles lead to the same object. `==` compares the objects.
    pub fn ptr_eq(&self, other: &Shared<T>) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// The `Rc` inside, for `try_borrow`, `Rc::downgrade` or a cast to a trait object.
    ///
    /// ```
    /// # use std::{cell::RefCell, fmt::Display, rc::Rc};
    /// # use cookxml::Shared;
    /// let number = Shared::new(7);
    /// let shown = Shared::from(number.as_rc().clone() as Rc<RefCell<dyn Display>>);
    /// assert_eq!(shown.borrow().to_string(), "7");
    /// ```
    pub fn as_rc(&self) -> &Rc<RefCell<T>> {
        &self.0
    }
}

impl<T: ?Sized> Clone for Shared<T> {
    fn clone(&self) -> Shared<T> {
        Shared(Rc::clone(&self.0))
    }
}

impl<T: ?Sized> From<Rc<RefCell<T>>> for Shared<T> {
    fn from(cell: Rc<RefCell<T>>) -> Shared<T> {
        Shared(cell)
    }
}

impl<T: ?Sized + PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Shared<T>) -> bool {
        self.0 == other.0
    }
}

impl<T: ?Sized + Eq> Eq for Shared<T> {}

impl<T: ?Sized + fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.try_borrow() {
            Ok(object) => f.debug_tuple("Shared").field(&&*object).finish(),
            Err(_) => f.write_str("Shared(<borrowed>)"),
        }
    }
}
