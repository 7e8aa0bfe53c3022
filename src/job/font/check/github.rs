//! Findings as the workflow commands of GitHub Actions.

use crate::font::Severity;

use super::annotations::Annotation;
use crate::job::words::{counted, printable};

/// A step shows this many annotations of each level, and drops the rest with no word.
const SHOWN: usize = 10;

/// Where a level has too many findings, its last annotation counts those that are only in the log.
pub(super) fn commands(annotations: &[Annotation]) -> String {
    let mut text = String::new();
    for same in annotations.chunk_by(|a, b| a.severity == b.severity) {
        let level = match same[0].severity {
            Severity::Info => "notice".into(),
            severity => severity.to_string(),
        };
        let (shown, rest) = same.split_at(if same.len() > SHOWN {
            SHOWN - 1
        } else {
            same.len()
        });
        for Annotation {
            file,
            line,
            title,
            message,
            ..
        } in shown
        {
            let [file, title] = [file, title].map(|value| property(value));
            text += &format!(
                "::{level} file={file},line={line},title={title}::{}\n",
                escaped(message)
            );
        }
        if !rest.is_empty() {
            let more = counted(rest.len(), &format!("more {level}"));
            text += &format!("::{level} title={more}::{more}; this step's log lists them\n");
        }
        for Annotation {
            file,
            line,
            title,
            message,
            ..
        } in rest
        {
            // The runner takes `##[` for a command anywhere in a line.
            let plain =
                format!("{level}: {file}:{line}: {title}: {message}").replace("##[", "## [");
            text += &(printable(&plain) + "\n");
        }
    }
    text
}

/// A line break in a name would start a command of its own.
fn escaped(text: &str) -> String {
    printable(text).replace('%', "%25")
}

fn property(value: &str) -> String {
    escaped(value).replace(':', "%3A").replace(',', "%2C")
}
