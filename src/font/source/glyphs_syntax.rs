//! Checks the syntax of a Glyphs file, and finds where each glyph is defined.
//!
//! The file is a property list in the OpenStep text format: `{key = value;}`, `(a, b)`, `<data>`,
//! quoted strings and bare words. glyphs-reader names no line in its errors, and recurses as deep
//! as a file nests, so `glyphs.rs` runs this recursive-descent scanner first.

use std::ops::Range;

const MAX_DEPTH: usize = 64;

/// Where a glyph's record lies in the file.
pub(super) struct Record {
    pub name: String,
    pub bytes: Range<usize>,
    /// The line of its name.
    pub line: usize,
}

/// The line of an error, and its cause.
type SyntaxError = (usize, String);

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    line: usize,
    records: Vec<Record>,
}

/// Checks a whole file, and returns its glyphs' records in the file's order.
pub(super) fn scan(text: &str) -> Result<Vec<Record>, SyntaxError> {
    let mut scanner = Scanner {
        text,
        at: 0,
        line: 1,
        records: Vec::new(),
    };
    scanner.value(0)?;
    match scanner.peek() {
        Some(_) => Err(scanner.expected("the end of the file")),
        None => Ok(scanner.records),
    }
}

impl<'a> Scanner<'a> {
    fn advance(&mut self) -> Option<u8> {
        let byte = *self.text.as_bytes().get(self.at)?;
        self.at += 1;
        self.line += usize::from(byte == b'\n');
        Some(byte)
    }

    fn skip(&mut self, is_skipped: impl Fn(u8) -> bool) {
        while self
            .text
            .as_bytes()
            .get(self.at)
            .is_some_and(|&byte| is_skipped(byte))
        {
            self.advance();
        }
    }

    /// Skips white space, and returns the next byte without consuming it.
    fn peek(&mut self) -> Option<u8> {
        self.skip(|byte| byte.is_ascii_whitespace());
        self.text.as_bytes().get(self.at).copied()
    }

    /// Consumes the next byte after any white space, if it is `wanted`.
    fn take(&mut self, wanted: u8) -> bool {
        self.peek() == Some(wanted) && self.advance().is_some()
    }

    fn require(&mut self, wanted: u8) -> Result<(), SyntaxError> {
        match self.take(wanted) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{}`", char::from(wanted)))),
        }
    }

    fn expected(&self, wanted: &str) -> SyntaxError {
        let next = self
            .text
            .get(self.at..)
            .and_then(|rest| rest.chars().next());
        let found = next.map_or("the file ends".into(), |found| {
            format!("there is {found:?}")
        });
        (self.line, format!("{wanted} should come here, but {found}"))
    }

    /// Consumes one value. It returns the text of a word or a string, and an empty string for any
    /// other.
    fn value(&mut self, depth: usize) -> Result<&'a str, SyntaxError> {
        if depth > MAX_DEPTH {
            return Err((
                self.line,
                format!("it nests deeper than the limit of {MAX_DEPTH}"),
            ));
        }
        match self.peek() {
            Some(b'{') => self.dictionary(depth)?,
            Some(b'(') => self.list(depth)?,
            Some(b'<') => {
                self.skip(|byte| byte != b'>');
                self.require(b'>')?;
            }
            Some(b'"') => return self.string(),
            _ => {
                let start = self.at;
                self.skip(|byte| !byte.is_ascii_whitespace() && !b"{}()<>=;,\"".contains(&byte));
                let word = Some(&self.text[start..self.at]).filter(|word| !word.is_empty());
                return word.ok_or_else(|| self.expected("a value"));
            }
        }
        Ok("")
    }

    fn string(&mut self) -> Result<&'a str, SyntaxError> {
        let line = self.line;
        self.advance();
        let start = self.at;
        loop {
            match self.advance() {
                Some(b'"') => return Ok(&self.text[start..self.at - 1]),
                Some(b'\\') => drop(self.advance()),
                Some(_) => {}
                None => return Err((line, "a string starts here and never ends".into())),
            }
        }
    }

    fn list(&mut self, depth: usize) -> Result<(), SyntaxError> {
        self.advance();
        while !self.take(b')') {
            self.value(depth + 1)?;
            if !self.take(b',') {
                return self.require(b')');
            }
        }
        Ok(())
    }

    fn dictionary(&mut self, depth: usize) -> Result<(), SyntaxError> {
        let start = self.at;
        let mut glyph = None;
        self.advance();
        while !self.take(b'}') {
            let key = self.value(depth + 1)?;
            self.require(b'=')?;
            let value = self.value(depth + 1)?;
            // A record is a package's whole file, or an item of the list at the top.
            if key == "glyphname" && depth <= 2 {
                glyph = Some((value.to_owned(), self.line));
            }
            self.require(b';')?;
        }
        self.records.extend(glyph.map(|(name, line)| Record {
            name,
            bytes: start..self.at,
            line,
        }));
        Ok(())
    }
}
