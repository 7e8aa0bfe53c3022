//! A JSON Schema for stored settings.

use serde_json::{Map, Value, json};

use super::description::{Kind, Range, Setting, VERSION};
use crate::plot::LayerSettings;

/// The schema, in draft 7, which is what the editors of TOML read.
pub(super) fn of(all: &[Setting]) -> String {
    let version = json!({ "description": "The format of these settings", "const": VERSION });
    let mut properties = Map::from_iter([("version".into(), version)]);
    properties.extend(
        all.iter()
            .map(|setting| (setting.name.clone(), property(setting))),
    );
    // The key `layer` either chooses layers, or holds a table for each.
    if let Some(Value::Array(forms)) = properties.get_mut("layer").map(|layer| &mut layer["anyOf"])
    {
        forms.push(json!({ "type": "object", "additionalProperties": layer_table(all) }));
    }
    let schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Settings for loftsman",
        "type": "object",
        "required": ["version"],
        "properties": properties,
        "additionalProperties": false,
    });
    format!("{schema:#}\n")
}

fn property(setting: &Setting) -> Value {
    let one = one_value(setting);
    let mut property = match setting.is_list {
        true => json!({ "anyOf": [one, { "type": "array", "items": one }] }),
        false => one,
    };
    let unit = setting
        .unit
        .map(|unit| format!(". A bare number is in {unit}"));
    property["description"] = format!("{}{}", setting.help, unit.unwrap_or_default()).into();
    if let Some(default) = setting.default {
        property["default"] = setting.kind.to_json(default);
    }
    property
}

fn one_value(setting: &Setting) -> Value {
    let length = json!({ "type": ["number", "string"] });
    let mut value = match setting.kind {
        Kind::Switch => json!({ "type": "boolean" }),
        Kind::Count { min, max } => {
            json!({ "type": "integer", "minimum": min, "maximum": max })
        }
        Kind::Number => json!({ "type": "number" }),
        Kind::Length | Kind::Text => length,
        Kind::Offset => {
            json!({ "type": ["string", "array"], "items": length, "minItems": 2, "maxItems": 2 })
        }
        Kind::Choice(choices) => {
            json!({ "enum": Value::from_iter(choices.iter().map(|choice| choice.name)) })
        }
        Kind::SwitchOrFile => json!({ "type": ["boolean", "string"] }),
        Kind::Color | Kind::File => json!({ "type": "string" }),
    };
    match setting.range {
        Range::Any => {}
        Range::FromZero => value["minimum"] = 0.into(),
        Range::AboveZero => value["exclusiveMinimum"] = 0.into(),
    }
    value
}

/// A layer's own settings are described as the whole job's of the same names are.
fn layer_table(all: &[Setting]) -> Value {
    let describe = |&key: &&str| {
        let same = all
            .iter()
            .find(|setting| setting.name == key && !setting.is_list);
        let property = match key {
            "pen" => {
                json!({ "type": "integer", "minimum": 1, "description": "The number of the layer's pen" })
            }
            "skip" => json!({ "type": "boolean", "description": "Leave the layer out" }),
            _ => same.map_or(json!({}), property),
        };
        (key.to_owned(), property)
    };
    let properties = Map::from_iter(LayerSettings::KEYS.iter().map(describe));
    json!({ "type": "object", "properties": properties, "additionalProperties": false })
}
