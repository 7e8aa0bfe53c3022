//! Settings as a map of plain values, which is how serde and job files hold them.

use serde_json::{Map, Value};

use super::description::{Kind, Setting, VERSION};
use super::{Settings, field};
use crate::job::error::Error;
use crate::job::phrase::Phrase;

/// The version, and then each setting that is given.
pub(in crate::job) fn to_map<S: Settings>(settings: &S) -> Map<String, Value> {
    let mut map = Map::from_iter([("version".into(), VERSION.into())]);
    for setting in S::all() {
        let values = settings.values(&setting.name);
        let mut values = Vec::from_iter(
            values
                .iter()
                .map(|text| setting.kind.to_json(&text.to_string_lossy())),
        );
        let value = if setting.is_list && !values.is_empty() {
            Some(values.into())
        } else {
            values.pop()
        };
        map.extend(value.map(|value| (setting.name.clone(), value)));
    }
    map
}

/// Reads what [`to_map`] writes, and whatever else a job file may hold. The version may be left
/// out, and `null` is a setting that is not given.
pub(in crate::job) fn from_map<S: Settings>(map: &Map<String, Value>) -> Result<S, Error> {
    let fault = |text: String| Error::in_settings(Phrase::plain(text));
    if let Some(version) = map.get("version").filter(|&version| *version != VERSION) {
        return Err(fault(format!(
            "this loftsman reads settings of version {VERSION}, not {version}"
        )));
    }
    let mut settings = S::default();
    let mut layers = None;
    for (name, value) in map
        .iter()
        .filter(|(name, value)| *name != "version" && !value.is_null())
    {
        match value.as_object() {
            Some(tables) if name == "layer" => layers = Some(tables),
            _ => set_all(&mut settings, name, &words(name, value)?)?,
        }
    }
    // The tables come last, since they override the same settings in `set`.
    for (layer, table) in layers.into_iter().flatten() {
        let table = table.as_object().ok_or_else(|| {
            fault(format!(
                "the settings of the layer {layer:?} must be a table"
            ))
        })?;
        let pairs = table
            .iter()
            .map(|(key, value)| Ok((key.as_str(), words(key, value)?)));
        set_layer(
            &mut settings,
            layer,
            &pairs.collect::<Result<Vec<_>, Error>>()?,
        )?;
    }
    Ok(settings)
}

/// A value as it would be typed, or each of a list.
fn words(name: &str, value: &Value) -> Result<Vec<String>, Error> {
    let word = |value: &Value| match value {
        Value::String(text) => Ok(text.clone()),
        Value::Bool(_) | Value::Number(_) => Ok(value.to_string()),
        _ => Err(Error::in_settings(Phrase::plain(format!(
            "{name:?} takes a text, a number, true or false, or a list of those"
        )))),
    };
    match value {
        Value::Array(list) => list.iter().map(word).collect(),
        _ => Ok(vec![word(value)?]),
    }
}

/// Gives a setting all the values of one stored key.
pub(in crate::job) fn set_all<S: Settings>(
    settings: &mut S,
    name: &str,
    values: &[String],
) -> Result<(), Error> {
    let (_, setting @ Setting { kind, is_list, .. }) = field::find(S::all(), name)?;
    if *kind == Kind::Offset {
        settings.set(name, values.join(","))?;
    } else if values.len() > 1 && !is_list {
        return Err(Error::in_settings(Phrase::template(&format!(
            "`{name}` takes one value, not a list"
        ))));
    } else {
        values
            .iter()
            .try_for_each(|value| settings.set(name, value))?;
    }
    if settings.is_given(name) {
        setting.check_conflicts(S::all(), &|other| settings.is_given(other))?;
    }
    Ok(())
}

/// Adds a layer's table to the setting `set`.
pub(in crate::job) fn set_layer<S: Settings>(
    settings: &mut S,
    layer: &str,
    table: &[(&str, Vec<String>)],
) -> Result<(), Error> {
    let pairs = Vec::from_iter(
        table
            .iter()
            .map(|(key, values)| format!("{key}={}", values.join(","))),
    );
    settings.set("set", format!("{layer}:{}", pairs.join(",")))
}
