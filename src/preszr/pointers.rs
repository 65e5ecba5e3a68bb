//! Pointers that keep their identity through preszr.

use std::fmt::{self, Debug};
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::{self, Arc};

use serde::de::{Deserialize, Deserializer, IgnoredAny, Visitor};
use serde::ser::{Serialize, Serializer};

use super::encode::Target;
use super::shared::{Link, Offer, Ticket};
use crate::marker;

/// An [`Arc`] whose clones are one JavaScript object in preszr, and are clones again when read.
///
/// Other formats write each clone in full. So does preszr for numbers, booleans and nulls, which
/// have no identity in JavaScript. Under `flatten`, `untagged` and `tag`, serde buffers what it
/// reads, and each clone becomes a copy. A chain of `Shared` values counts against the depth limit
/// as if it were spelled out.
///
/// ```
/// use polywire::preszr::{self, Shared};
///
/// let tags = Shared::new(vec![1, 2]);
/// let text = preszr::to_string(&[tags.clone(), tags])?;
/// assert_eq!(text, r#"[["2",[],{},{},1],["2","2"],[1,2]]"#);
///
/// let [first, second]: [Shared<Vec<u8>>; 2] = preszr::from_str(&text)?;
/// assert!(Shared::ptr_eq(&first, &second));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shared<T>(Arc<T>);

impl<T> Shared<T> {
    /// Moves `value` behind a new pointer.
    pub fn new(value: T) -> Self {
        Shared(Arc::new(value))
    }

    /// Builds a value that holds [`Weak`] pointers to itself, as [`Arc::new_cyclic`] does.
    pub fn new_cyclic(build: impl FnOnce(&Weak<T>) -> T) -> Self {
        Shared(Arc::new_cyclic(|weak| build(&weak.clone().into())))
    }

    /// A pointer that does not keep the value alive.
    pub fn downgrade(this: &Self) -> Weak<T> {
        Arc::downgrade(&this.0).into()
    }

    /// Whether both point to the same value.
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        Arc::ptr_eq(&this.0, &other.0)
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared(Arc::clone(&self.0))
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> From<Arc<T>> for Shared<T> {
    fn from(arc: Arc<T>) -> Self {
        Shared(arc)
    }
}

impl<T> From<Shared<T>> for Arc<T> {
    fn from(shared: Shared<T>) -> Self {
        shared.0
    }
}

/// A back reference to a [`Shared`], such as a child's to its parent.
///
/// In preszr it is an ordinary reference, so JavaScript sees the cycle. Once the document has been
/// read it points to the `Shared<T>` read from the same object, or to nothing if there was none; so
/// the parent must be a `Shared` too, even at the root. Other formats write it as `None` and read
/// it as pointing to nothing. Under `flatten`, `untagged` and `tag` it cannot be read from preszr.
///
/// ```
/// use polywire::preszr::{self, Shared, Weak};
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Node {
///     parent: Weak<Node>,
///     kids: Vec<Shared<Node>>,
/// }
///
/// let root = Shared::new_cyclic(|root| Node {
///     parent: Weak::new(),
///     kids: vec![Shared::new(Node { parent: root.clone(), kids: vec![] })],
/// });
///
/// let copy: Shared<Node> = preszr::from_str(&preszr::to_string(&root)?)?;
/// assert!(Shared::ptr_eq(&copy.kids[0].parent.upgrade().unwrap(), &copy));
/// # Ok::<(), polywire::Error>(())
/// ```
pub struct Weak<T>(Link<T>);

impl<T> Weak<T> {
    /// A pointer to nothing.
    pub fn new() -> Self {
        Weak(Link::default())
    }

    /// The value, if it is still alive.
    pub fn upgrade(&self) -> Option<Shared<T>> {
        self.0.get()?.upgrade().map(Shared)
    }
}

impl<T> Default for Weak<T> {
    fn default() -> Self {
        Weak::new()
    }
}

impl<T> Clone for Weak<T> {
    fn clone(&self) -> Self {
        Weak(Arc::clone(&self.0))
    }
}

/// Equal when both point to the same value, or both to nothing. Comparing the values themselves
/// would go round the cycle for ever, so a pointer into a copy differs from one into the original.
impl<T> PartialEq for Weak<T> {
    fn eq(&self, other: &Self) -> bool {
        let address = |weak: &Self| weak.upgrade().map(|target| Arc::as_ptr(&target.0));
        address(self) == address(other)
    }
}

impl<T> Eq for Weak<T> {}

impl<T> Debug for Weak<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("(Weak)")
    }
}

impl<T> From<sync::Weak<T>> for Weak<T> {
    fn from(weak: sync::Weak<T>) -> Self {
        Weak(Arc::new(weak.into()))
    }
}

impl<T> From<Weak<T>> for sync::Weak<T> {
    fn from(weak: Weak<T>) -> Self {
        weak.0.get().cloned().unwrap_or_default()
    }
}

impl<T: Serialize + 'static> Serialize for Shared<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Offer::make(&self.0, None, || serializer.serialize_newtype_struct(marker::SHARED, &*self.0))
    }
}

impl<T: Serialize + 'static> Serialize for Weak<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.upgrade() {
            Some(target) => Offer::make(&target.0, Some(Target::of(target.clone())), || {
                serializer.serialize_newtype_struct(marker::WEAK, &IfTaken(&*target))
            }),
            None => serializer.serialize_none(),
        }
    }
}

/// Shows its value only to a serializer that has taken the offer, and so will stop at a cycle.
struct IfTaken<'v, T>(&'v T);

impl<T: Serialize> Serialize for IfTaken<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if Offer::is_waiting() { serializer.serialize_none() } else { self.0.serialize(serializer) }
    }
}

impl<'de, T: Deserialize<'de> + 'static> Deserialize<'de> for Shared<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(marker::SHARED, Pointer(PhantomData::<Self>))
    }
}

impl<'de, T: 'static> Deserialize<'de> for Weak<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(marker::WEAK, Pointer(PhantomData::<Self>))
    }
}

struct Pointer<P>(PhantomData<P>);

impl<'de, T: Deserialize<'de> + 'static> Visitor<'de> for Pointer<Shared<T>> {
    type Value = Shared<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a shared value")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<Shared<T>, D::Error> {
        let Some(ticket) = Ticket::take() else { return T::deserialize(content).map(Shared::new) };
        if let Some(known) = ticket.find() {
            return IgnoredAny::deserialize(content).map(|_| Shared(known));
        }
        let value = Arc::new(T::deserialize(content)?);
        ticket.register(&value);
        Ok(Shared(value))
    }
}

impl<'de, T: 'static> Visitor<'de> for Pointer<Weak<T>> {
    type Value = Weak<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a back reference")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<Weak<T>, D::Error> {
        match Ticket::take() {
            Some(ticket) => IgnoredAny::deserialize(content).map(|_| Weak(ticket.link())),
            // Anything but null is a buffered copy of the target, and dropping it would lose a link.
            None => Option::<NoTarget>::deserialize(content).map(|_| Weak::new()),
        }
    }
}

enum NoTarget {}

impl<'de> Deserialize<'de> for NoTarget {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Err(serde::de::Error::custom(
            "a `Weak` must be null, or a reference in preszr outside `flatten`, `untagged` and `tag`",
        ))
    }
}
