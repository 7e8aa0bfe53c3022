//! The reasons that are given for a broken glyph.

/// Words one of skrifa's errors, and names its limits where it doesn't.
pub(super) fn describe(error: skrifa::font::Error) -> String {
    match error {
        skrifa::font::Error::LimitExceeded => {
            "it passes a limit: 2048 components, 64 levels of them, 65536 points or a million CFF operations"
                .into()
        }
        other => other.to_string(),
    }
}

pub(super) const MISSING: &str = "its data is missing or out of bounds";
