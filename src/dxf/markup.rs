//! Removes the formatting codes from the strings of `TEXT` and `MTEXT`.

const NO_BREAK_SPACE: char = '\u{a0}';

/// Returns the plain text of a `TEXT`.
///
/// `%%d`, `%%p` and `%%c` become the signs for degrees, plus or minus, and diameter. `%%065`
/// becomes the character with that number. The codes that switch lines under, over and through the
/// text are dropped.
pub(super) fn of_text(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("%%") {
        plain += before;
        let numbered = after.get(..3).and_then(|digits| digits.parse::<u8>().ok());
        let (sign, used) = match (
            numbered,
            after.bytes().next().map(|byte| byte.to_ascii_lowercase()),
        ) {
            (Some(number), _) => (Some(char::from(number)), 3),
            (_, Some(b'd')) => (Some('°'), 1),
            (_, Some(b'p')) => (Some('±'), 1),
            (_, Some(b'c')) => (Some('Ø'), 1),
            (_, Some(b'%')) => (Some('%'), 1),
            (_, Some(b'u' | b'o' | b'k')) => (None, 1),
            _ => (Some('%'), 0),
        };
        plain.extend(sign);
        rest = &after[used..];
    }
    (plain + rest)
        .replace("^I", " ")
        .replace("^J", "\n")
        .replace("^ ", "^")
}

/// Returns the plain text of an `MTEXT`.
///
/// Paragraphs become lines. A stack, which is one text set above another as in a fraction, becomes
/// `a/b` and is kept apart from digits beside it. Changes of font, height and colour are dropped.
pub(super) fn of_mtext(text: &str) -> String {
    let mut plain = String::new();
    let mut characters = text.chars();
    // Where the latest stack ends.
    let mut stack_end = None;
    while let Some(character) = characters.next() {
        match (
            character,
            if character == '\\' {
                characters.next()
            } else {
                None
            },
        ) {
            ('{' | '}', _) | (_, Some('L' | 'l' | 'O' | 'o' | 'K' | 'k')) => {}
            (_, Some('P' | 'X' | 'N')) => plain.push('\n'),
            (_, Some('~')) => plain.push(NO_BREAK_SPACE),
            (_, Some('S')) => {
                push_stack(read_stack(&mut characters), &mut plain);
                stack_end = Some(plain.len());
            }
            // These codes have an argument, which ends at a semicolon.
            (_, Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'Q' | 'T' | 'W' | 'p')) => {
                _ = characters.find(|&character| character == ';')
            }
            (_, Some(escaped)) | (escaped, None) => {
                if stack_end == Some(plain.len()) && escaped.is_numeric() {
                    plain.push(NO_BREAK_SPACE);
                }
                plain.push(escaped);
            }
        }
    }
    of_text(&plain)
}

/// Reads the upper and the lower text of a stack, up to its `;`. They are separated by `/`, `#` or
/// `^`. Without a separator there is no lower text.
fn read_stack(characters: &mut std::str::Chars<'_>) -> (String, Option<String>) {
    let mut upper = String::new();
    let mut lower = None;
    while let Some(character) = characters.next() {
        match character {
            ';' => break,
            '/' | '#' | '^' if lower.is_none() => lower = Some(String::new()),
            '\\' => lower
                .as_mut()
                .unwrap_or(&mut upper)
                .extend(characters.next()),
            _ => lower.as_mut().unwrap_or(&mut upper).push(character),
        }
    }
    (upper, lower)
}

/// Appends a stack on one line. It must not run into the number before it, or 1½ would read as
/// 11/2, and 10² as 102.
fn push_stack((upper, lower): (String, Option<String>), plain: &mut String) {
    let mut before = plain.chars();
    let last = before.next_back();
    let follows_digit = last.is_some_and(char::is_numeric);
    // The letter of a code such as `%%c` stands for a sign.
    let follows_letter = last.is_some_and(char::is_alphabetic) && !before.as_str().ends_with("%%");
    let Some(lower) = lower else {
        return plain.push_str(&upper);
    };
    match (upper.trim(), lower.trim()) {
        ("", "") => {}
        (raised, "") => {
            plain.extend(follows_digit.then_some('^'));
            plain.push_str(raised);
        }
        ("", lowered) => {
            plain.extend(follows_digit.then_some('_'));
            plain.push_str(lowered);
        }
        (upper, lower) => {
            plain.extend((follows_digit || follows_letter).then_some(NO_BREAK_SPACE));
            plain.extend([upper, "/", lower]);
        }
    }
}
