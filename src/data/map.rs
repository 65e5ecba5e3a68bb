//! The map inside [`Data`].

use std::fmt::{self, Debug};
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::LazyLock;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::Data;

/// Up to this many entries, a search through them beats hashing and saves an allocation.
const SEARCHED_LEN: usize = 48;

static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::default);

/// A map that keeps its order and takes keys of any type. A repeated key keeps its first place and
/// its last value.
///
/// ```
/// #[derive(serde::Deserialize)]
/// struct Route {
///     port: u16,
///     #[serde(flatten)]
///     rest: polywire::data::DataMap,
/// }
///
/// let route: Route = polywire::json::from_str(r#"{"port": 80, "tls": false}"#)?;
/// assert_eq!((route.port, route.rest.get("tls")), (80, Some(&false.into())));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct DataMap {
    entries: Vec<(Data, Data)>,
    /// Absent while a search is cheap and no key was repeated.
    index: Option<Box<Index>>,
}

#[derive(Clone)]
struct Index {
    positions: HashTable<usize>,
    repeated: Option<Data>,
}

impl DataMap {
    /// An empty map.
    pub fn new() -> Self {
        DataMap::default()
    }

    /// An empty map with room for `capacity` entries.
    pub fn with_capacity(capacity: usize) -> Self {
        DataMap { entries: Vec::with_capacity(capacity), index: None }
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The value at `key`, which is a `&str` or a `&Data`.
    pub fn get<K: Key + ?Sized>(&self, key: &K) -> Option<&Data> {
        self.position(key).map(|position| &self.entries[position].1)
    }

    /// The value at `key`, for changing it.
    pub fn get_mut<K: Key + ?Sized>(&mut self, key: &K) -> Option<&mut Data> {
        self.position(key).map(|position| &mut self.entries[position].1)
    }

    /// Whether `key` is present.
    pub fn contains_key<K: Key + ?Sized>(&self, key: &K) -> bool {
        self.position(key).is_some()
    }

    /// Sets the value at `key`, and returns the one it replaces.
    #[inline]
    pub fn insert(&mut self, key: impl Into<Data>, value: impl Into<Data>) -> Option<Data> {
        let (key, value) = (key.into(), value.into());
        match self.position(&key) {
            Some(position) => Some(std::mem::replace(&mut self.entries[position].1, value)),
            None => {
                self.push(key, value);
                None
            }
        }
    }

    /// Removes `key` and keeps the order of the rest, in time linear in their number.
    pub fn remove<K: Key + ?Sized>(&mut self, key: &K) -> Option<Data> {
        let removed = self.position(key)?;
        if let Some(Index { positions: index, .. }) = self.index.as_deref_mut() {
            index.retain(|position| *position != removed);
            index
                .iter_mut()
                .filter(|position| **position > removed)
                .for_each(|position| *position -= 1);
        }
        Some(self.entries.remove(removed).1)
    }

    /// The entries, in order.
    pub fn iter(&self) -> std::slice::Iter<'_, (Data, Data)> {
        self.entries.iter()
    }

    /// The entries, with values that can be changed.
    pub fn iter_mut(
        &mut self,
    ) -> impl DoubleEndedIterator<Item = (&Data, &mut Data)> + ExactSizeIterator {
        self.entries.iter_mut().map(|(key, value)| (&*key, value))
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl DoubleEndedIterator<Item = &Data> + ExactSizeIterator {
        self.iter().map(|(key, _)| key)
    }

    /// The values, in order.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Data> + ExactSizeIterator {
        self.iter().map(|(_, value)| value)
    }

    /// The first key that the document gave more than once, if this map was read from one.
    pub fn repeated_key(&self) -> Option<&Data> {
        self.index.as_ref()?.repeated.as_ref()
    }

    /// [`insert`](Self::insert), noting a repeated key.
    #[inline]
    fn insert_read(&mut self, key: Data, value: Data) {
        match self.position(&key) {
            Some(position) => {
                self.entries[position].1 = value;
                self.extend_index().repeated.get_or_insert(key);
            }
            None => self.push(key, value),
        }
    }

    pub(super) fn get_or_insert_null(&mut self, key: Data) -> &mut Data {
        let position = self.position(&key).unwrap_or_else(|| {
            self.push(key, Data::Null);
            self.entries.len() - 1
        });
        &mut self.entries[position].1
    }

    #[inline]
    fn position<K: Key + ?Sized>(&self, key: &K) -> Option<usize> {
        match &self.index {
            None => self.entries.iter().position(|(candidate, _)| key.matches(candidate)),
            Some(index) => index
                .positions
                .find(HASHER.hash_one(key), |&position| key.matches(&self.entries[position].0))
                .copied(),
        }
    }

    #[inline]
    fn push(&mut self, key: Data, value: Data) {
        // Searching among keys that hold keys would cost more than linear time.
        let is_container = matches!(key, Data::Seq(_) | Data::Set(_) | Data::Map(_));
        self.entries.push((key, value));
        if self.index.is_some() || is_container || self.entries.len() > SEARCHED_LEN {
            self.extend_index();
        }
    }

    fn extend_index(&mut self) -> &mut Index {
        let new = || {
            Box::new(Index {
                positions: HashTable::with_capacity(self.entries.capacity()),
                repeated: None,
            })
        };
        let index = self.index.get_or_insert_with(new);
        let hash = |&position: &usize| HASHER.hash_one(&self.entries[position].0);
        for position in index.positions.len()..self.entries.len() {
            index.positions.insert_unique(hash(&position), position, hash);
        }
        index
    }
}

/// A map while it is read, when nearly every key is new and searching for it is wasted.
pub(super) struct Filling {
    map: DataMap,
    /// A bit for each string key so far. A key whose bit is clear is new.
    marks: [u64; 4],
}

impl Filling {
    #[inline]
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Filling { map: DataMap::with_capacity(capacity), marks: [0; 4] }
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, key: Data, value: Data) {
        if self.map.index.is_none()
            && self.map.len() < SEARCHED_LEN
            && key.as_str().is_some_and(|key| self.mark(key))
        {
            self.map.entries.push((key, value));
        } else {
            self.map.insert_read(key, value);
        }
    }

    /// Sets the bit of `key`, and returns whether it was clear.
    #[inline(always)]
    fn mark(&mut self, key: &str) -> bool {
        let byte = |index: usize| usize::from(key.as_bytes().get(index).copied().unwrap_or(0));
        let len = key.len();
        let bit = len % 256 * 37 + byte(0) * 11 + byte(len / 2) * 5 + byte(len.wrapping_sub(1));
        let (word, mark) = (&mut self.marks[bit / 64 % 4], 1 << (bit % 64));
        std::mem::replace(word, *word | mark) & mark == 0
    }

    #[inline]
    pub(super) fn finish(self) -> DataMap {
        self.map
    }
}

/// What a [`DataMap`] can be searched by.
pub trait Key: Hash {
    fn matches(&self, key: &Data) -> bool;
}

impl Key for Data {
    #[inline]
    fn matches(&self, key: &Data) -> bool {
        match self {
            Data::String(text) => text.matches(key),
            _ => self == key,
        }
    }
}

impl Key for str {
    #[inline]
    fn matches(&self, key: &Data) -> bool {
        key.as_str() == Some(self)
    }
}

impl Key for String {
    #[inline]
    fn matches(&self, key: &Data) -> bool {
        Key::matches(self.as_str(), key)
    }
}

impl PartialEq for DataMap {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl Eq for DataMap {}

impl Hash for DataMap {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // A sum, so that order does not matter.
        state.write_u64(self.iter().fold(0, |sum, entry| HASHER.hash_one(entry).wrapping_add(sum)));
    }
}

impl Debug for DataMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter().map(|(key, value)| (key, value))).finish()
    }
}

impl<K: Into<Data>, V: Into<Data>> Extend<(K, V)> for DataMap {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Into<Data>, V: Into<Data>> FromIterator<(K, V)> for DataMap {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = DataMap::new();
        map.extend(entries);
        map
    }
}

impl IntoIterator for DataMap {
    type Item = (Data, Data);
    type IntoIter = std::vec::IntoIter<(Data, Data)>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

impl<'a> IntoIterator for &'a DataMap {
    type Item = &'a (Data, Data);
    type IntoIter = std::slice::Iter<'a, (Data, Data)>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
