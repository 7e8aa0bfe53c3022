//! Tells whether a CFF glyph is short enough for ttf-parser, which has no cap on how often subroutines are called.

use skrifa::raw::ps::cff::CffFontRef;
use skrifa::raw::ps::cff::index::Index;

use super::GlyphId;

/// Bytes of charstrings, with the subroutines that they call. Real glyphs have a few thousand at most.
const MOST_BYTES: usize = 1 << 16;
const MOST_DEPTH: usize = 10;

#[derive(Clone)]
pub(super) struct Charstrings<'a> {
    font: CffFontRef<'a>,
    /// The subroutines of each subfont.
    locals: Vec<Index<'a>>,
}

/// What decides where a charstring's next byte comes from.
struct Run<'r, 'a> {
    local: &'r Index<'a>,
    global: &'r Index<'a>,
    /// Where each operand begins. Only those that number a subroutine are decoded.
    stack: [&'a [u8]; 48],
    height: usize,
    stems: usize,
    room: usize,
}

impl<'a> Charstrings<'a> {
    pub fn new(font: CffFontRef<'a>) -> Self {
        let local = |index| {
            let offset =
                Some(font.subfont(index, &[]).ok()?.subrs_offset() as usize).filter(|&offset| offset > 0)?;
            Index::new(font.data().get(offset..)?, false).ok()
        };
        Self {
            locals: (0..font.num_subfonts()).map(|index| local(index).unwrap_or(Index::Empty)).collect(),
            font,
        }
    }

    /// Whether a glyph ends soon, and in an ordinary way.
    pub fn is_plain(&self, id: GlyphId) -> bool {
        let ends = || {
            let local = self.locals.get(usize::from(self.font.subfont_index(id.into())?))?;
            let global = self.font.global_subrs();
            let mut run = Run { local, global, stack: [&[]; 48], height: 0, stems: 0, room: MOST_BYTES };
            run.follow(self.font.charstrings().get(id as usize)?, 0)
        };
        ends() == Some(true)
    }
}

impl<'a> Run<'_, 'a> {
    /// Whether the glyph ends in this charstring, or `None` for anything out of the ordinary.
    fn follow(&mut self, mut code: &'a [u8], depth: usize) -> Option<bool> {
        self.room = self.room.checked_sub(code.len() + 1).filter(|_| depth <= MOST_DEPTH)?;
        while let Some(&byte) = code.first() {
            let mut length = 1;
            if byte >= 32 || byte == 28 {
                *self.stack.get_mut(self.height)? = code;
                self.height += 1;
                length +=
                    usize::from(byte >= 247) + 2 * usize::from(byte == 28) + 3 * usize::from(byte == 255);
            } else if byte == 10 || byte == 29 {
                let subroutines = if byte == 10 { self.local } else { self.global };
                self.height = self.height.checked_sub(1)?;
                let number = integer(self.stack[self.height])? + subroutines.subr_bias();
                if self.follow(subroutines.get(number.try_into().ok()?)?, depth + 1)? {
                    return Some(true);
                }
            } else {
                match byte {
                    11 => break,
                    // With four operands, `endchar` draws two more glyphs.
                    14 => return (self.height < 4).then_some(true),
                    12 => length = 2,
                    1 | 3 | 18 | 23 => self.stems += self.height / 2,
                    19 | 20 => {
                        self.stems += self.height / 2;
                        length += self.stems.div_ceil(8);
                    }
                    _ => {}
                }
                self.height = 0;
            }
            code = code.get(length..)?;
        }
        Some(false)
    }
}

fn integer(operand: &[u8]) -> Option<i32> {
    Some(match *operand {
        [28, high, low, ..] => i16::from_be_bytes([high, low]).into(),
        [first @ 32..=246, ..] => i32::from(first) - 139,
        [first @ 247..=250, low, ..] => (i32::from(first) - 247) * 256 + i32::from(low) + 108,
        [first @ 251..=254, low, ..] => (251 - i32::from(first)) * 256 - i32::from(low) - 108,
        _ => return None,
    })
}
