//! What has happened to an open object so far. It borrows nothing, so it can outlive a parsed document.

use std::any::{Any, TypeId};
use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::cmp::Ordering;

use foldhash::{HashMap, HashSet};

use super::BitSet;
use crate::input::Element;
use crate::library::{AnySetter, Tag};
use crate::report::Location;

/// From best to worst.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) enum Status {
    #[default]
    Sound,
    /// It has lost a value or a child to a mistake, so a failed check of the whole would be a follow-on error.
    Damaged,
    /// It lacks something required, or a hook refused it. No end hook, finish step or parent may see it.
    Incomplete,
    /// A handle that it received early has turned out incomplete, and cannot be taken back.
    HoldsIncomplete,
}

/// Which of the elements that fill one object a value comes from. The default is the object's own.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Origin {
    /// How many includes out from the object's own element.
    pub(super) include: usize,
    /// Numbers each `<base>` from 1.
    pub(super) splice: usize,
    /// How many includes out from that `<base>`.
    pub(super) splice_include: usize,
}

/// What becomes of a second value where there is room for one.
#[derive(PartialEq)]
pub(super) enum Repeat {
    Refused,
    ReplacesWithWarning,
    /// It is an include's, and the first was the included element's.
    Replaces,
    /// The other way round.
    Overridden,
}

impl Origin {
    pub(super) fn after(self, first: Origin) -> Repeat {
        if self.include == first.include && self.splice != first.splice {
            return Repeat::ReplacesWithWarning;
        }
        match (self.include, self.splice_include).cmp(&(first.include, first.splice_include)) {
            Ordering::Equal => Repeat::Refused,
            Ordering::Greater => Repeat::Replaces,
            Ordering::Less => Repeat::Overridden,
        }
    }
}

#[derive(Default)]
pub(super) struct Progress {
    /// The setters that have been given a value, good or bad; and after them, some adders that have been given a child.
    given: BitSet,
    status: Cell<Status>,
    /// Most objects never need these.
    details: OnceCell<Box<RefCell<Details>>>,
}

#[derive(Default)]
pub(super) struct Details {
    /// The setters that have been given only bad values.
    lost: HashSet<usize>,
    /// The setters that have been given only empty elements. They are noted only for a coverage.
    pub(super) blank: HashSet<usize>,
    /// Where values come from at present.
    pub(super) origin: Origin,
    splices: usize,
    /// The name of the child that is going to a setter for any name.
    pub(super) entry_name: String,
    /// Where a setter's value came from, unless that is the object's own element.
    pub(super) origins: HashMap<usize, (Origin, Location)>,
    /// A `KeySet` for each map that has been given an entry.
    pub(super) keys: HashMap<(TypeId, usize), Box<dyn Any>>,
}

impl Details {
    #[cold]
    fn note_value(&mut self, setter: &AnySetter, place: impl FnOnce() -> Location) {
        self.lost.remove(&setter.index);
        self.blank.remove(&setter.index);
        if self.origin == Origin::default() || setter.is_repeatable {
            self.origins.remove(&setter.index);
        } else {
            self.origins.insert(setter.index, (self.origin, place()));
        }
    }

    /// The origin of values that are merged into the object from here.
    pub(super) fn next_splice(&mut self) -> Origin {
        self.splices += 1;
        Origin { splice: self.splices, splice_include: 0, ..self.origin }
    }
}

impl Progress {
    pub(super) fn details(&self) -> RefMut<'_, Details> {
        self.details.get_or_init(Box::default).borrow_mut()
    }

    /// Notes the name under which a child of `holder` goes to a setter for any name.
    pub(super) fn name_entry(&self, child: &Element<'_>, holder: &Element<'_>) {
        self.details().entry_name = match child.namespace().filter(|&uri| Some(uri) != holder.namespace()) {
            Some(uri) => format!("{{{uri}}}{}", child.name()),
            None => child.name().to_owned(),
        };
    }

    pub(super) fn status(&self) -> Status {
        self.status.get()
    }

    pub(super) fn worsen(&self, status: Status) {
        if status > self.status() {
            self.status.set(status);
        }
    }

    pub(super) fn is_incomplete(&self) -> bool {
        self.status() >= Status::Incomplete
    }

    /// For a no-add object, whose children may have gone on to its own parent. Those of a `<noadd>` have not.
    pub(super) fn has_passed_on_incomplete(&self, tag: &Tag) -> bool {
        self.status() == Status::HoldsIncomplete && !tag.is_noadd_tag()
    }

    #[inline]
    pub(super) fn is_given(&self, setter: &AnySetter) -> bool {
        self.given.contains(setter.index)
    }

    #[inline]
    pub(super) fn has_value(&self, setter: &AnySetter) -> bool {
        self.is_given(setter) && self.details.get().is_none_or(|it| !it.borrow().lost.contains(&setter.index))
    }

    /// Whether a setter has been given more than empty elements.
    pub(super) fn is_filled(&self, setter: &AnySetter) -> bool {
        self.has_value(setter) && self.details.get().is_none_or(|it| !it.borrow().blank.contains(&setter.index))
    }

    /// Whether it is plain that the setters with these bits have values.
    #[inline]
    pub(super) fn has_values(&self, bits: u64) -> bool {
        self.given.contains_all(bits) && self.details.get().is_none()
    }

    /// Notes that a setter has taken the value at `place`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn note_value(&self, setter: &AnySetter, place: impl FnOnce() -> Location) {
        self.given.insert(setter.index);
        if let Some(details) = self.details.get() {
            details.borrow_mut().note_value(setter, place);
        }
    }

    /// Notes that the adder at `index` among those of `tag` has been given a child, and says whether it had one.
    pub(super) fn note_child(&self, tag: &Tag, index: usize) -> bool {
        let bit = tag.setters.len() + index;
        let had_one = self.given.contains(bit);
        self.given.insert(bit);
        had_one
    }

    /// Makes room for another value.
    pub(super) fn forget(&self, setter: &AnySetter) {
        self.given.remove(setter.index);
    }

    /// Notes that a value meant for a setter has been reported and will not arrive.
    #[cold]
    pub(super) fn note_lost(&self, setter: &AnySetter) {
        if !self.is_given(setter) {
            self.given.insert(setter.index);
            self.details().lost.insert(setter.index);
        }
        self.worsen(Status::Damaged);
    }

    /// Does `work` with the values that it sets counted as coming from `origin`.
    pub(super) fn with_origin(&self, origin: Origin, work: impl FnOnce()) {
        let outer = std::mem::replace(&mut self.details().origin, origin);
        work();
        self.details().origin = outer;
    }
}
