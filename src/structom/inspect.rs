//! The outline of a binary document.

use super::wire::{Cursor, Part};
use super::{Options, model};
use crate::error::clip;
use crate::inspect::{Outline, Outliner};

/// The structure of a document, as far as it can be read.
///
/// The entry of a field or of a map's value includes its header or key.
///
/// ```
/// use polywire::structom::{self, Options};
///
/// let outline = structom::inspect(&structom::to_vec(&[7_u16, 8])?, &Options::new());
/// let kinds: Vec<_> = outline.entries.iter().map(|entry| &*entry.kind).collect();
/// assert_eq!(kinds, ["header", "arr<u16>", "u16", "u16"]);
/// assert_eq!((outline.entries[3].offset, &*outline.entries[3].detail), (6, "8"));
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn inspect(bytes: &[u8], options: &Options) -> Outline {
    let mut outliner = Outliner::default();
    if options.has_header() {
        outline_header(&mut outliner, bytes);
    }
    let error = model::read::document(bytes, options, Some(&mut outliner)).err();
    outliner.finish(error)
}

fn outline_header(outliner: &mut Outliner, bytes: &[u8]) -> Option<()> {
    let (entry, mut cursor) = (outliner.open(0, "header"), Cursor::new(bytes, 0));
    entry.detail = match cursor.counted(Part::Header).ok()? {
        [] => "schemaless".to_owned(),
        file => {
            let id = cursor.vuint(Part::Header).ok()?;
            format!("type {id} of {}", clip(&String::from_utf8_lossy(file)))
        }
    };
    outliner.close(cursor.offset()).map(drop)
}
