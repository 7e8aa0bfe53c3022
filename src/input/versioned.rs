//! The TOML files that users edit, each of which says its version.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::TextError;

/// Reads a file of this version. `kind` names such files, in the plural. An unknown key is an
/// error, which suggests the nearest known one.
pub(crate) fn parse_versioned<T: DeserializeOwned>(
    text: &str,
    kind: &str,
    version: u32,
) -> Result<T, TextError> {
    #[derive(Deserialize)]
    struct Header {
        version: toml::Spanned<u32>,
    }
    let describe = |error: toml::de::Error| {
        at_offset(
            text,
            error.span().map_or(0, |span| span.start),
            with_suggestion(error.message()),
        )
    };
    // The version comes first, since a later format's keys would only be called unknown.
    let found = toml::from_str::<Header>(text).map_err(describe)?.version;
    if *found.get_ref() != version {
        let cause = format!(
            "this loftsman reads {kind} of version {version}, not {}",
            found.get_ref()
        );
        return Err(at_offset(text, found.span().start, cause));
    }
    toml::from_str(text).map_err(describe)
}

/// Makes an error for the line that holds the byte at `offset`.
pub(crate) fn at_offset(text: &str, offset: usize, cause: String) -> TextError {
    let breaks = text.bytes().take(offset).filter(|&byte| byte == b'\n');
    TextError::new(1 + breaks.count(), cause)
}

/// Rewrites serde's message about an unknown name to suggest the nearest known one. serde quotes
/// the unknown name in backticks, and then the known ones.
fn with_suggestion(message: &str) -> String {
    let mut quoted = message.split('`').skip(1).step_by(2);
    let unknown = quoted.next().filter(|_| message.starts_with("unknown "));
    match unknown.and_then(|unknown| Some((unknown, crate::suggest::nearest(unknown, quoted)?))) {
        Some((unknown, nearest)) => {
            format!("`{unknown}` is not known here; did you mean `{nearest}`?")
        }
        None => message.trim().replace("missing field", "missing key"),
    }
}
