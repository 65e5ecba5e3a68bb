//! How a field of a rich scalar, or a container of them, is written and read.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer};
use serde::ser::{Serialize, Serializer};

/// A field type that is written as the rich scalar `R`, or as a container of it.
pub trait WritesAs<R> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

/// The same for reading. It stands apart because a map's keys may do only one of the two.
pub trait ReadsAs<'de, R>: Sized {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
}

/// A container's item.
struct Item<R, T>(T, PhantomData<R>);

fn item<R, T>(value: &T) -> Item<R, &T> {
    Item(value, PhantomData)
}

impl<R, T: WritesAs<R>> Serialize for Item<R, &T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(serializer)
    }
}

impl<'de, R, T: ReadsAs<'de, R>> Deserialize<'de> for Item<R, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::read(deserializer).map(|value| Item(value, PhantomData))
    }
}

impl<R, T: WritesAs<R>> WritesAs<R> for Option<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().map(item::<R, T>).serialize(serializer)
    }
}

impl<'de, R, T: ReadsAs<'de, R>> ReadsAs<'de, R> for Option<T> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Option::<Item<R, T>>::deserialize(deserializer)?.map(|item| item.0))
    }
}

impl<R, T: WritesAs<R>> WritesAs<R> for Vec<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(item::<R, T>))
    }
}

impl<'de, R, T: ReadsAs<'de, R>> ReadsAs<'de, R> for Vec<T> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Vec::<Item<R, T>>::deserialize(deserializer)?.into_iter().map(|item| item.0).collect())
    }
}

macro_rules! map_values {
    ($($map:ident<K, T $(, $hasher:ident)?> where K: $($bound:path),+;)*) => {$(
        impl<R, K: Serialize, T: WritesAs<R> $(, $hasher)?> WritesAs<R> for $map<K, T $(, $hasher)?> {
            fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_map(self.iter().map(|(key, value)| (key, item::<R, T>(value))))
            }
        }

        impl<'de, R, K, T $(, $hasher: BuildHasher + Default)?> ReadsAs<'de, R> for $map<K, T $(, $hasher)?>
        where
            K: Deserialize<'de> $(+ $bound)+,
            T: ReadsAs<'de, R>,
        {
            fn read<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let items = $map::<K, Item<R, T> $(, $hasher)?>::deserialize(deserializer)?;
                Ok(items.into_iter().map(|(key, item)| (key, item.0)).collect())
            }
        }
    )*};
}

map_values! {
    BTreeMap<K, T> where K: Ord;
    HashMap<K, T, H> where K: Eq, Hash;
}
