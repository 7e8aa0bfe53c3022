//! Tells whether a CFF glyph is short enough for ttf-parser, which has no cap on how often
//! subroutines are called.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use skrifa::raw::ps::cff::CffFontRef;
use skrifa::raw::ps::cff::index::Index;

use super::GlyphId;

/// Bytes of charstrings, with the subroutines that they call. Real glyphs have a few thousand at
/// most.
const MOST_BYTES: usize = 1 << 16;
const MOST_DEPTH: usize = 10;
const MOST_OPERANDS: usize = 48;

/// For each first byte, whether it is an operand of one or two bytes, or an operator that only
/// empties the stack.
const IS_ORDINARY: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = !matches!(byte, 1 | 3 | 10..=12 | 14 | 18..=20 | 23 | 28 | 29 | 255);
        byte += 1;
    }
    table
};

#[derive(Clone)]
pub(super) struct Charstrings<'a> {
    font: CffFontRef<'a>,
    /// The global subroutines, and then those of each subfont.
    subroutines: Arc<[Subroutines<'a>]>,
}

struct Subroutines<'a> {
    index: Index<'a>,
    bias: i32,
    /// For each that has run and does the same wherever it is called, its packed [`Summary`]; else
    /// zero.
    summaries: Vec<AtomicU32>,
}

/// What a subroutine did.
#[derive(Clone, Copy)]
struct Summary {
    bytes: usize,
    /// Whether it emptied the stack.
    clears: bool,
    /// The operands that it left.
    pushes: usize,
}

impl Summary {
    fn pack(self) -> u32 {
        (self.bytes << 8 | self.pushes << 1 | usize::from(self.clears)) as u32
    }

    fn unpack(bits: u32) -> Option<Self> {
        (bits != 0).then_some(Self {
            bytes: bits as usize >> 8,
            clears: bits & 1 == 1,
            pushes: bits as usize >> 1 & 127,
        })
    }
}

/// What decides where a charstring's next byte comes from.
struct Run<'r, 'a> {
    local: &'r Subroutines<'a>,
    global: &'r Subroutines<'a>,
    height: usize,
    stems: usize,
    room: usize,
    /// Count the operators that emptied the stack, and two kinds whose effect depends on the glyph.
    clearings: usize,
    hints: usize,
    local_calls: usize,
}

impl<'a> Charstrings<'a> {
    pub fn new(font: CffFontRef<'a>) -> Self {
        let local = |index| {
            let offset = Some(font.subfont(index, &[]).ok()?.subrs_offset() as usize)
                .filter(|&offset| offset > 0)?;
            Index::new(font.data().get(offset..)?, false).ok()
        };
        // A glyph can't choose among more subfonts than these.
        let locals =
            (0..font.num_subfonts().min(256)).map(|index| local(index).unwrap_or(Index::Empty));
        let subroutines = [font.global_subrs().clone()]
            .into_iter()
            .chain(locals)
            .map(|index| Subroutines {
                bias: index.subr_bias(),
                summaries: (0..index.count()).map(|_| AtomicU32::new(0)).collect(),
                index,
            });
        Self {
            subroutines: subroutines.collect(),
            font,
        }
    }

    /// Whether a glyph ends soon, and in an ordinary way.
    pub fn is_plain(&self, id: GlyphId) -> bool {
        let ends = || {
            let local = self
                .subroutines
                .get(1 + usize::from(self.font.subfont_index(id.into())?))?;
            let global = &self.subroutines[0];
            let mut run = Run {
                local,
                global,
                height: 0,
                stems: 0,
                room: MOST_BYTES,
                clearings: 0,
                hints: 0,
                local_calls: 0,
            };
            run.follow(self.font.charstrings().get(id as usize)?, 0)
        };
        ends() == Some(true)
    }
}

impl Run<'_, '_> {
    /// Whether the glyph ends in this charstring, or `None` for anything out of the ordinary.
    fn follow(&mut self, code: &[u8], depth: usize) -> Option<bool> {
        self.room = self
            .room
            .checked_sub(code.len() + 1)
            .filter(|_| depth <= MOST_DEPTH)?;
        // Only an operand right before its call may number a subroutine.
        let mut at = 0;
        let mut operand = code.len();
        loop {
            // Short operands and drawing operators are nearly all there is. They take no branch,
            // which would often be guessed wrong.
            let mut height = self.height;
            let mut clearings = self.clearings;
            while let Some(&byte) = code.get(at).filter(|&&byte| IS_ORDINARY[usize::from(byte)]) {
                let keep = usize::from(byte >= 32);
                (height, clearings) = ((height + 1) * keep, clearings + 1 - keep);
                (operand, at) = (at, at + 1 + usize::from(byte >= 247));
            }
            (self.height, self.clearings) = (height, clearings);
            let Some(&byte) = code.get(at) else { break };
            if byte == 28 || byte == 255 {
                (operand, self.height) = (at, self.height + 1);
                at += if byte == 28 { 3 } else { 5 };
                continue;
            }
            at += 1;
            let last = std::mem::replace(&mut operand, code.len());
            match byte {
                10 | 29 => {
                    self.local_calls += usize::from(byte == 10);
                    if self.call(integer(&code[last..])?, byte == 29, depth)? {
                        return Some(true);
                    }
                    continue;
                }
                11 => break,
                // With four operands, `endchar` draws two more glyphs.
                14 => return (self.height < 4).then_some(true),
                12 => at += 1,
                // Stems, and masks with a bit for each.
                _ => {
                    (self.stems, self.hints) = (self.stems + self.height / 2, self.hints + 1);
                    at += if matches!(byte, 19 | 20) {
                        self.stems.div_ceil(8)
                    } else {
                        0
                    };
                }
            }
            (self.height, self.clearings) = (0, self.clearings + 1);
        }
        Some(false)
    }

    #[inline]
    fn call(&mut self, number: i32, is_global: bool, depth: usize) -> Option<bool> {
        let subroutines = if is_global { self.global } else { self.local };
        let number = usize::try_from(number + subroutines.bias).ok()?;
        let known = subroutines.summaries.get(number)?;
        self.height -= 1;
        if let Some(Summary {
            bytes,
            clears,
            pushes,
        }) = Summary::unpack(known.load(Ordering::Relaxed))
        {
            self.room = self.room.checked_sub(bytes)?;
            self.height = pushes + if clears { 0 } else { self.height };
            self.clearings += usize::from(clears);
            return Some(false);
        }
        let Self {
            height,
            room,
            clearings,
            hints,
            local_calls,
            ..
        } = *self;
        let ends = self.follow(subroutines.index.get(number)?, depth + 1)?;
        let is_particular = self.hints > hints || (is_global && self.local_calls > local_calls);
        if !ends && !is_particular && self.height <= MOST_OPERANDS {
            let clears = self.clearings > clearings;
            let pushes = self.height - if clears { 0 } else { height };
            known.store(
                Summary {
                    bytes: room - self.room,
                    clears,
                    pushes,
                }
                .pack(),
                Ordering::Relaxed,
            );
        }
        Some(ends)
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
