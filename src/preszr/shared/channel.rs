//! How the pointers and the codec tell each other what serde cannot carry.
//!
//! One side leaves a note with the thread just before it calls the other, which takes it at once.
//! The note is withdrawn when that call returns or unwinds. All that lasts longer belongs to the
//! encoder or decoder, so it ends with the document.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, OnceLock, Weak};
use std::thread::LocalKey;

use foldhash::HashMap;

use crate::preszr::wire::CellNumber;

/// What a `Weak` holds. A child is read before its parent exists, so the target is filled in afterwards.
pub(crate) type Link<T> = Arc<OnceLock<Weak<T>>>;

type Mailbox<N> = LocalKey<Cell<Option<N>>>;

thread_local! {
    static OFFER: Cell<Option<Offer>> = const { Cell::new(None) };
    static TICKET: Cell<Option<Ticket>> = const { Cell::new(None) };
}

/// `try_with` fails only while the thread is ending, and then there is no note.
fn swap<N>(mailbox: &'static Mailbox<N>, note: Option<N>) -> Option<N> {
    mailbox.try_with(|held| held.replace(note)).ok().flatten()
}

/// A note in a mailbox. Dropping this puts back what was there before.
pub(crate) struct Posted<N: 'static>(&'static Mailbox<N>, Option<N>);

fn post<N>(mailbox: &'static Mailbox<N>, note: Option<N>) -> Posted<N> {
    Posted(mailbox, swap(mailbox, note))
}

impl<N> Drop for Posted<N> {
    fn drop(&mut self) {
        swap(self.0, self.1.take());
    }
}

/// From a pointer to the encoder: which value is about to be written.
pub(crate) struct Offer {
    address: usize,
    /// Keeps the address from being used again, should the pointer be a temporary.
    _allocation: Box<dyn Any>,
    /// From a `Weak`, the encoder's means to write the value later.
    pub(crate) target: Option<Box<dyn Any>>,
}

impl Offer {
    pub(crate) fn make<T: 'static, R>(
        value: &Arc<T>,
        target: Option<Box<dyn Any>>,
        call: impl FnOnce() -> R,
    ) -> R {
        let (address, weak) = (Arc::as_ptr(value).addr(), Arc::downgrade(value));
        let _posted = post(&OFFER, Some(Offer { address, _allocation: Box::new(weak), target }));
        call()
    }

    pub(crate) fn is_waiting() -> bool {
        let offer = Offer::take();
        let is_waiting = offer.is_some();
        swap(&OFFER, offer);
        is_waiting
    }

    pub(crate) fn take() -> Option<Offer> {
        swap(&OFFER, None)
    }

    pub(crate) fn identity(&self) -> usize {
        self.address
    }
}

/// The cell of a shared value in the document being written.
#[derive(Clone, Copy)]
pub(crate) struct Written {
    pub(crate) cell: CellNumber,
    /// It is a struct or a map, or has not ended yet.
    pub(crate) may_be_object: bool,
}

/// The shared values of the document being written.
#[derive(Default)]
pub(crate) struct Identities(Option<HashMap<usize, (Written, Offer)>>);

impl Identities {
    pub(crate) fn clear(&mut self) {
        self.0 = None;
    }

    pub(crate) fn find(&self, identity: usize) -> Option<Written> {
        self.0.as_ref()?.get(&identity).map(|(written, _)| *written)
    }

    pub(crate) fn insert(&mut self, offer: Offer, written: Written) {
        self.0.get_or_insert_default().insert(offer.address, (written, offer));
    }

    /// Records where a value ended up. A scalar has no cell, and is forgotten.
    pub(crate) fn settle(&mut self, identity: usize, written: Option<Written>) {
        let known = self.0.as_mut().and_then(|values| values.remove(&identity));
        if let (Some((_, offer)), Some(written)) = (known, written) {
            self.insert(offer, written);
        }
    }
}

/// The shared values of the document being read.
#[derive(Clone, Default)]
pub(crate) struct Registry(Rc<RefCell<Targets>>);

impl Registry {
    /// The cells that a pointer has asked for.
    pub(crate) fn cells(&self) -> Vec<CellNumber> {
        self.0.borrow().keys().map(|&(cell, _)| cell).collect()
    }
}

/// Each is a [`Pointers`] of its type.
type Targets = HashMap<(CellNumber, TypeId), Box<dyn Any>>;

/// The value of one cell, and what its `Weak`s hold.
struct Pointers<T> {
    value: Option<Arc<T>>,
    link: Link<T>,
}

/// From the decoder to a pointer: which cell is about to be read.
pub(crate) struct Ticket {
    pub(crate) registry: Registry,
    pub(crate) cell: CellNumber,
}

impl Ticket {
    pub(crate) fn issue(ticket: Option<Ticket>) -> Posted<Ticket> {
        post(&TICKET, ticket)
    }

    pub(crate) fn take() -> Option<Ticket> {
        swap(&TICKET, None)
    }

    pub(crate) fn find<T: 'static>(&self) -> Option<Arc<T>> {
        self.with_target(|target| target.value.clone())?
    }

    pub(crate) fn register<T: 'static>(&self, value: &Arc<T>) {
        self.with_target(|target| {
            target.link.get_or_init(|| Arc::downgrade(value));
            target.value.get_or_insert_with(|| Arc::clone(value));
        });
    }

    pub(crate) fn link<T: 'static>(&self) -> Link<T> {
        self.with_target(|target| Arc::clone(&target.link)).unwrap_or_default()
    }

    fn with_target<T: 'static, R>(&self, work: impl FnOnce(&mut Pointers<T>) -> R) -> Option<R> {
        let mut targets = self.registry.0.borrow_mut();
        let target = targets
            .entry((self.cell, TypeId::of::<T>()))
            .or_insert_with(|| Box::new(Pointers::<T> { value: None, link: Link::default() }));
        target.downcast_mut().map(work)
    }
}
