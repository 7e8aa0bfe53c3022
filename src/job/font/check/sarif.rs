//! Findings as SARIF 2.1, within the rules of GitHub's code scanning.

use std::collections::{BTreeSet, HashMap};

use crate::font::{Rule, Severity};
use serde_json::{Value, json};

use super::annotations::{Annotation, UNREADABLE};
use crate::job::message::Message;
use crate::job::phrase::Phrase;

/// Code scanning rejects a run with more results.
const MAX_RESULTS: usize = 25_000;

pub(super) fn log(annotations: &[Annotation], messages: &mut Vec<Message>) -> String {
    if annotations.len() > MAX_RESULTS {
        let count = annotations.len();
        let text = format!(
            "SARIF has the worst {MAX_RESULTS} of {count} findings, since code scanning takes no more"
        );
        messages.push(Message::warning(None, Phrase::plain(text)));
    }
    let annotations = &annotations[..annotations.len().min(MAX_RESULTS)];
    let rules = BTreeSet::from_iter(annotations.iter().map(|annotation| annotation.rule));
    let mut occurrences = HashMap::<_, usize>::new();
    let results = annotations.iter().map(|annotation| {
        let hash = fnv1a(&annotation.identity);
        let occurrence = occurrences.entry(hash).or_default();
        *occurrence += 1;
        result(annotation, &format!("{hash:016x}:{occurrence}"))
    });
    let driver = json!({
        "name": "loftsman",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": Value::from_iter(rules.into_iter().map(descriptor)),
    });
    let run = json!({ "tool": { "driver": driver }, "results": Value::from_iter(results) });
    let log = json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [run],
    });
    format!("{log}\n")
}

fn descriptor(rule: Option<Rule>) -> Value {
    let [id, summary, description, help] = match rule {
        Some(rule) => [rule.name(), rule.summary(), rule.description(), rule.help()],
        None => [
            UNREADABLE,
            "A font or a glyph can't be read",
            "The file is missing, damaged or of a kind that is not known, so it was not checked.",
            "Mend the fault that the message names, or build the font again.",
        ],
    };
    json!({
        "id": id,
        "shortDescription": { "text": summary },
        "fullDescription": { "text": description },
        "help": { "text": help },
    })
}

fn result(annotation: &Annotation, fingerprint: &str) -> Value {
    let level = match annotation.severity {
        Severity::Info => "note".into(),
        severity => severity.to_string(),
    };
    // Braces would be placeholders, and brackets links.
    let text = annotation
        .message
        .replace('{', "{{")
        .replace('}', "}}")
        .replace('[', "\\[")
        .replace(']', "\\]");
    let place = json!({
        "artifactLocation": { "uri": uri(&annotation.file) },
        "region": { "startLine": annotation.line },
    });
    json!({
        "ruleId": annotation.rule.map_or(UNREADABLE, Rule::name),
        "level": level,
        "message": { "text": text },
        "locations": [{ "physicalLocation": place }],
        // Code scanning reads this key alone. Left to itself it hashes the line, and so merges all
        // findings of one glyph or of one compiled font.
        "partialFingerprints": { "primaryLocationLineHash": fingerprint },
    })
}

fn uri(path: &str) -> String {
    let encoded = path.bytes().map(|byte| {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    });
    encoded.collect()
}

/// The 64-bit FNV-1a hash. Unlike the standard library's, it is the same in every release.
fn fnv1a(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
