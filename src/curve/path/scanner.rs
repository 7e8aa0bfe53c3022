//! The tokenizer for path data: it reads command letters, numbers and flags.

/// Powers of ten, for numbers of up to 15 digits. `f64` holds all of them exactly.
const POWERS_OF_TEN: [f64; 16] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

/// A cursor in path data, which always stands at the start of the next token. A method that reads a
/// token also skips the separators after it. If the token is of another kind, the method returns
/// `None` and the cursor stays.
pub(super) struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut scanner = Self { text, at: 0 };
        scanner.skip_spaces();
        scanner
    }

    pub fn offset(&self) -> usize {
        self.at
    }

    pub fn is_done(&self) -> bool {
        self.at == self.text.len()
    }

    pub fn is_at_number(&self) -> bool {
        matches!(self.byte(self.at), b'0'..=b'9' | b'.' | b'-' | b'+')
    }

    /// Reads a letter, if it is one of `choices`.
    #[inline]
    pub fn letter(&mut self, choices: &[u8]) -> Option<u8> {
        let letter = Some(self.byte(self.at))
            .filter(|byte| byte.is_ascii_alphabetic() && choices.contains(byte))?;
        self.at += 1;
        self.skip_spaces();
        Some(letter)
    }

    /// Reads an arc's flag. It is one digit, and needs no separator after it.
    pub fn flag(&mut self) -> Option<bool> {
        let digit = Some(self.byte(self.at)).filter(|byte| matches!(byte, b'0' | b'1'))?;
        self.move_past(self.at + 1);
        Some(digit == b'1')
    }

    /// Reads a number as the nearest `f64`. It returns `None` if that is not finite.
    #[inline]
    pub fn number(&mut self) -> Option<f64> {
        let sign = self.byte(self.at);
        let first = self.at + usize::from(matches!(sign, b'-' | b'+'));
        let mut whole = 0;
        let point = self.digits(first, &mut whole);
        let has_point = self.byte(point) == b'.';
        let mut end = if has_point {
            self.digits(point + 1, &mut whole)
        } else {
            point
        };
        let count = end - first - usize::from(has_point);
        let has_exponent = matches!(self.byte(end), b'e' | b'E');
        let value = if (1..POWERS_OF_TEN.len()).contains(&count) && !has_exponent {
            // Clinger's fast path: the digits and the power of ten are both exact in `f64`, so
            // their quotient is correctly rounded. Other numbers go to the standard parser.
            let size = whole as f64 / POWERS_OF_TEN[count - (point - first)];
            if sign == b'-' { -size } else { size }
        } else {
            if has_exponent {
                end = self.digits(
                    end + 1 + usize::from(matches!(self.byte(end + 1), b'-' | b'+')),
                    &mut 0,
                );
            }
            self.text[self.at..end]
                .parse()
                .ok()
                .filter(|value: &f64| value.is_finite())?
        };
        self.move_past(end);
        Some(value)
    }

    /// Appends the digits from `at` on to `value`, and returns where they end. The value wraps on
    /// overflow, and is only used if there were few digits.
    #[inline]
    fn digits(&self, mut at: usize, value: &mut i64) -> usize {
        while let digit @ b'0'..=b'9' = self.byte(at) {
            *value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
            at += 1;
        }
        at
    }

    /// Moves to `end`, and on past white space and at most one comma.
    #[inline]
    fn move_past(&mut self, end: usize) {
        self.at = end;
        self.skip_spaces();
        if self.byte(self.at) == b',' {
            self.at += 1;
            self.skip_spaces();
        }
    }

    #[inline]
    fn skip_spaces(&mut self) {
        while self.byte(self.at).is_ascii_whitespace() {
            self.at += 1;
        }
    }

    /// The byte at `at`, or zero past the end.
    #[inline]
    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }
}
