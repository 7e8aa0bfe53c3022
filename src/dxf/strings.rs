//! Decodes a file's strings to Unicode, and compares its names.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};

/// Returns the form in which a name or a handle is looked up. DXF ignores their letter case.
pub(super) fn key(name: &[u8]) -> Vec<u8> {
    name.trim_ascii().to_ascii_uppercase()
}

/// The encoding that `$DWGCODEPAGE` names, as `ANSI_1251`.
pub(super) fn code_page(name: &[u8]) -> &'static Encoding {
    let name = String::from_utf8_lossy(name);
    match name
        .trim()
        .trim_start_matches(|character: char| !character.is_ascii_digit())
    {
        "932" => SHIFT_JIS,
        "936" => GBK,
        "949" => EUC_KR,
        "950" => BIG5,
        number => ["windows-", "cp", "iso-"]
            .iter()
            .find_map(|prefix| Encoding::for_label(format!("{prefix}{number}").as_bytes()))
            .unwrap_or(WINDOWS_1252),
    }
}

/// Decodes a string. Valid UTF-8 is taken as such, since many programs don't set the code page.
///
/// The escape `\U+00E9` gives a UTF-16 unit. `\M+1955C` gives two bytes in the Asian code page that
/// its first digit selects.
pub(super) fn decode(bytes: &[u8], code_page: &'static Encoding) -> String {
    let text = std::str::from_utf8(bytes).map_or_else(
        |_| code_page.decode_without_bom_handling(bytes).0,
        Into::into,
    );
    let mut units = Vec::new();
    let mut rest = &*text;
    while let Some(first) = rest.chars().next() {
        let hex = |at: usize| u16::from_str_radix(rest.get(at..at + 4)?, 16).ok();
        let page = || {
            *[SHIFT_JIS, BIG5, EUC_KR, EUC_KR, GBK]
                .get(usize::from(rest.as_bytes()[3].wrapping_sub(b'1')))
                .unwrap_or(&code_page)
        };
        let used = match (rest.get(..3), hex(3), hex(4)) {
            (Some("\\U+"), Some(unit), _) => {
                units.push(unit);
                7
            }
            (Some("\\M+"), _, Some(pair)) => {
                units.extend(
                    page()
                        .decode_without_bom_handling(&pair.to_be_bytes())
                        .0
                        .encode_utf16(),
                );
                8
            }
            _ => {
                units.extend_from_slice(first.encode_utf16(&mut [0; 2]));
                first.len_utf8()
            }
        };
        rest = &rest[used..];
    }
    String::from_utf16_lossy(&units)
}
