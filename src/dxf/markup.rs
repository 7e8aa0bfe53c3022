//! The plain text of `TEXT` and `MTEXT`, without their codes.

/// `%%d`, `%%p` and `%%c` are signs, `%%065` is a character, and the others switch lines above and
/// below.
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

/// Paragraphs become lines and a stacked fraction `a/b`. Changes of font, height and colour are
/// left out.
pub(super) fn of_mtext(text: &str) -> String {
    let mut plain = String::new();
    let mut characters = text.chars();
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
            (_, Some('~')) => plain.push('\u{a0}'),
            (_, Some('S')) => {
                let stacked = String::from_iter(
                    characters
                        .by_ref()
                        .take_while(|&character| character != ';'),
                );
                plain += stacked
                    .replace("^ ", "/")
                    .replace(['^', '#'], "/")
                    .trim_matches('/');
            }
            (_, Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'Q' | 'T' | 'W' | 'p')) => {
                _ = characters.find(|&character| character == ';')
            }
            (_, Some(escaped)) | (escaped, None) => plain.push(escaped),
        }
    }
    of_text(&plain)
}
