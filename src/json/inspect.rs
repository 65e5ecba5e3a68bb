//! A text's values with their offsets.

use super::Options;
use crate::de::check_end;
use crate::error::{Result, clip};
use crate::inspect::{Outline, Outliner};
use crate::limits::Nesting;
use crate::text::json::Cursor;

/// Lists every value. Of a damaged text, the outline has all that came before the error.
///
/// ```
/// let outline = polywire::json::inspect(br#"{"a": [1, "#, &Default::default());
/// let kinds: Vec<_> = outline.entries.iter().map(|entry| &entry.kind).collect();
/// assert_eq!(kinds, ["object", "array", "number"]);
/// assert!(outline.error.is_some_and(|error| error.is_eof()));
/// ```
pub fn inspect(bytes: &[u8], options: &Options) -> Outline {
    Outline::of_text(bytes, |text, outliner| {
        let mut cursor = Cursor::new(text, 0);
        walk(&mut cursor, String::new(), Nesting::new(options.limits), outliner)?;
        check_end::<Options>(text.as_bytes(), cursor.at)
    })
}

fn walk(
    cursor: &mut Cursor<'_>,
    label: String,
    mut nesting: Nesting,
    outliner: &mut Outliner,
) -> Result<()> {
    let kind = match cursor.skip_blank() {
        Some(b'{') => "object",
        Some(b'[') => "array",
        Some(b'"') => "string",
        Some(b't' | b'f') => "boolean",
        Some(b'n') => "null",
        _ => "number",
    };
    let start = cursor.at;
    if cursor.eat_word("{") || cursor.eat_word("[") {
        nesting.enter().map_err(|error| error.at_offset(start))?;
        outliner.open(start, kind).label = label;
        for index in 0_usize.. {
            let label = if kind == "array" && cursor.next_element(index == 0)? {
                index.to_string()
            } else if kind == "object" && cursor.next_key(index == 0)? {
                let key = clip(&cursor.string(&mut String::new())?).into_owned();
                cursor.colon().map(|()| key)?
            } else {
                break;
            };
            walk(cursor, label, nesting, outliner)?;
        }
    } else {
        cursor.skip_scalar()?;
        let entry = outliner.open(start, kind);
        entry.label = label;
        if kind != "null" {
            entry.detail = clip(&cursor.text[start..cursor.at]).into_owned();
        }
    }
    outliner.close(cursor.at);
    Ok(())
}
