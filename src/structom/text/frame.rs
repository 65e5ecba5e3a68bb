//! Finding the end of a document in a stream.

use super::lex::{continues_number, is_name_part, is_name_start, is_space};
use crate::codec::{self, Frame};
use crate::structom::conventions::NULL_WORD;
use crate::text::scan::find_special;

/// Counts brackets outside strings and comments, and follows the grammar outside all brackets.
#[derive(Default)]
pub struct Framer {
    /// The first byte not looked at yet.
    at: usize,
    depth: usize,
    within: Within,
    stage: Stage,
    has_items: bool,
}

/// The token that is being passed.
#[derive(Clone, Copy, Default)]
enum Within {
    #[default]
    Nothing,
    /// With its quote.
    String(u8),
    Escape,
    Slash,
    LineComment,
    BlockComment {
        after_star: bool,
    },
    /// Outside all brackets, with its start.
    Word(usize),
    /// The whole value. Only the byte after it shows its end.
    Number,
}

/// What has come outside all brackets.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    /// Whole items and metadata only.
    #[default]
    Start,
    /// `import`, before its string.
    Import,
    /// `as`, before its name.
    As,
    /// `struct` or `enum`, before its closing brace.
    Definition,
    /// `@`, before its closing parenthesis.
    Metadata,
    /// A word that needs a string or type arguments.
    Keyword,
    /// `<`, before the container.
    Prefix,
    /// A name that ends at this offset. It is a whole variant unless `.` or `{` follows.
    Name(usize),
    Dot,
    /// The value's own string or brackets.
    Value,
}

/// The document's length, once it is known.
type Ending = Option<usize>;

impl codec::Framer for Framer {
    fn advance(&mut self, received: &[u8]) -> Frame {
        loop {
            match self.within {
                Within::String(b'"') => self.at = find_special(received, self.at),
                Within::Nothing if self.depth > 0 => self.pass_content(received),
                _ => {}
            }
            let Some(&byte) = received.get(self.at) else {
                let in_string = matches!(self.within, Within::String(_) | Within::Escape);
                return Frame::Need((self.depth + usize::from(in_string)).max(1));
            };
            if let Some(len) = self.step(byte, received) {
                return Frame::Whole(len);
            }
        }
    }
}

impl Framer {
    fn pass_content(&mut self, received: &[u8]) {
        let matters = |byte: &u8| matches!(byte, b'"' | b'\'' | b'/' | b'[' | b']' | b'{' | b'}');
        let rest = received.get(self.at..).unwrap_or_default();
        self.at += rest.iter().position(matters).unwrap_or(rest.len());
    }

    fn step(&mut self, byte: u8, received: &[u8]) -> Ending {
        self.within = match (self.within, byte) {
            (Within::Word(start), _) if !is_name_part(byte) => {
                self.within = Within::Nothing;
                return self.word(&received[start..self.at], byte);
            }
            (Within::Number, _) if !continues_number(byte) && byte != b'+' => {
                return Some(end_before(self.at, byte));
            }
            (Within::Nothing, b'/') => Within::Slash,
            (Within::Nothing, _) if !is_space(byte) => return self.token(byte),
            (Within::String(quote), _) if byte == quote => return self.end_string(),
            (Within::String(b'"'), b'\\') => Within::Escape,
            (Within::Escape, _) => Within::String(b'"'),
            (Within::Slash, b'/') => Within::LineComment,
            (Within::Slash, b'*') => Within::BlockComment { after_star: false },
            (Within::Slash, _) => return Some(self.at + 1),
            (Within::LineComment, b'\n' | b'\r')
            | (Within::BlockComment { after_star: true }, b'/') => Within::Nothing,
            (Within::BlockComment { .. }, _) => Within::BlockComment { after_star: byte == b'*' },
            (within, _) => within,
        };
        self.at += 1;
        None
    }

    /// Takes the first byte of a token.
    fn token(&mut self, byte: u8) -> Ending {
        let start = self.at;
        self.at += 1;
        if self.depth == 0 {
            self.stage = match (self.stage, byte) {
                (Stage::Name(_) | Stage::Keyword, b'.') => Stage::Dot,
                (Stage::Name(_), b'{') => Stage::Value,
                (Stage::Name(end), _) => {
                    return Some(if start > end { end + 1 } else { end_before(end, byte) });
                }
                (Stage::Start | Stage::Keyword, b'"' | b'\'' | b'{')
                | (Stage::Start | Stage::Prefix, b'[' | b'{') => Stage::Value,
                (Stage::Start, b'@') => Stage::Metadata,
                (Stage::Metadata, b')') => Stage::Start,
                (Stage::Keyword, b'<') => Stage::Prefix,
                (Stage::Start, b'0'..=b'9' | b'-' | b'+' | b'.') => {
                    self.within = Within::Number;
                    Stage::Value
                }
                (stage, _) if is_name_start(byte) => {
                    self.within = Within::Word(start);
                    stage
                }
                (stage @ Stage::Import, b'"' | b'\'')
                | (stage @ Stage::Definition, b'[' | b'{')
                | (stage @ Stage::Metadata, b'(' | b'"' | b'\'')
                | (stage @ Stage::Prefix, b'<' | b'>' | b',' | b'.' | b'@' | b'(' | b')')
                | (stage @ Stage::Prefix, b'"' | b'\'') => stage,
                _ => return Some(self.at),
            };
        }
        match byte {
            b'"' | b'\'' => self.within = Within::String(byte),
            b'[' | b'{' => self.depth += 1,
            b']' | b'}' => {
                self.depth -= 1;
                match self.stage {
                    Stage::Value if self.depth == 0 => return Some(self.at),
                    Stage::Definition if self.depth == 0 && byte == b'}' => {
                        self.stage = Stage::Start
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        None
    }

    fn end_string(&mut self) -> Ending {
        self.at += 1;
        self.within = Within::Nothing;
        match self.stage {
            Stage::Value if self.depth == 0 => return Some(self.at),
            Stage::Import => self.stage = Stage::Start,
            _ => {}
        }
        None
    }

    /// Takes a word outside all brackets, which `next` follows.
    fn word(&mut self, word: &[u8], next: u8) -> Ending {
        let whole = Some(end_before(self.at, next));
        self.stage = match (self.stage, word) {
            (Stage::Start, b"import") => Stage::Import,
            (Stage::Start, b"struct" | b"enum") => Stage::Definition,
            (Stage::Start, b"as") if self.has_items => Stage::As,
            (Stage::Start, b"true" | b"false" | b"nan" | b"inf") => return whole,
            (Stage::Start, _) if word == NULL_WORD.as_bytes() && !self.has_items => return whole,
            (Stage::Start, b"inst" | b"instN" | b"dur" | b"uuid" | b"arr" | b"map") => {
                Stage::Keyword
            }
            (Stage::Start | Stage::Dot, _) => Stage::Name(self.at),
            (Stage::As, _) => Stage::Start,
            (stage @ (Stage::Definition | Stage::Metadata | Stage::Prefix), _) => stage,
            _ => return Some(self.at + 1),
        };
        self.has_items |= matches!(self.stage, Stage::Import | Stage::Definition);
        None
    }
}

/// The length of a document that ends in a number or a word at `end`. It takes in the `next` byte
/// unless that may begin another, so that the decoder can tell a bad token from one cut short.
fn end_before(end: usize, next: u8) -> usize {
    end + usize::from(!matches!(next, b'[' | b'{' | b'"' | b'\'' | b'@' | b'/'))
}
