//! The fields of a struct of settings, seen as text.

use std::ffi::{OsStr, OsString};

use super::description::{Kind, Range, Setting};
use super::value::Value;
use crate::job::error::Error;
use crate::job::phrase::Phrase;
use crate::suggest::nearest;

/// What a setting is held in: `bool` for a switch, `Option` for one [`Value`] and `Vec` for a list.
pub(in crate::job) trait Field {
    /// The kind of its values, and whether it takes a list of them.
    fn kind() -> (Kind, bool)
    where
        Self: Sized;

    /// Takes one more value. The error says how a value is written.
    fn add(&mut self, value: &OsStr, setting: &Setting) -> Result<(), String>;

    /// Its values as they are typed, of which there are none unless it is given.
    fn values(&self) -> Vec<OsString>;

    fn clear(&mut self);
}

impl Field for bool {
    fn kind() -> (Kind, bool) {
        (Kind::Switch, false)
    }

    fn add(&mut self, value: &OsStr, _: &Setting) -> Result<(), String> {
        *self = value
            .to_string_lossy()
            .parse()
            .or(Err("it must be true or false"))?;
        Ok(())
    }

    fn values(&self) -> Vec<OsString> {
        Vec::from_iter(self.then(|| "true".into()))
    }

    fn clear(&mut self) {
        *self = false;
    }
}

impl<T: Value> Field for Option<T> {
    fn kind() -> (Kind, bool) {
        (T::KIND, false)
    }

    fn add(&mut self, value: &OsStr, setting: &Setting) -> Result<(), String> {
        *self = Some(parse_in_range(value, setting.range)?);
        Ok(())
    }

    fn values(&self) -> Vec<OsString> {
        self.iter().map(T::to_os_string).collect()
    }

    fn clear(&mut self) {
        *self = None;
    }
}

impl<T: Value> Field for Vec<T> {
    fn kind() -> (Kind, bool) {
        (T::KIND, true)
    }

    fn add(&mut self, value: &OsStr, setting: &Setting) -> Result<(), String> {
        self.push(parse_in_range(value, setting.range)?);
        Ok(())
    }

    fn values(&self) -> Vec<OsString> {
        self.iter().map(T::to_os_string).collect()
    }

    fn clear(&mut self) {
        *self = Self::new();
    }
}

fn parse_in_range<T: Value>(text: &OsStr, range: Range) -> Result<T, String> {
    let value = T::from_os_str(text)?;
    match (range, value.number()) {
        (Range::AboveZero, Some(number)) if number <= 0.0 => Err("it must be above zero".into()),
        (Range::FromZero, Some(number)) if !(0.0..f64::INFINITY).contains(&number) => {
            Err("write a number from 0 up".into())
        }
        _ => Ok(value),
    }
}

/// The plain description of the field `name`, whose doc comment is `help`.
pub(in crate::job) fn describe<F: Field>(name: &str, help: &str, group: &'static str) -> Setting {
    let (kind, is_list) = F::kind();
    Setting::new(name, help, group, kind, is_list)
}

/// The value that is given, or else the default from the table.
pub(in crate::job) fn or_default<T: Value>(given: Option<T>, default: &str) -> T {
    given.unwrap_or_else(|| T::parse(default).expect("a test parses every default"))
}

pub(in crate::job) fn index(all: &[Setting], name: &str) -> Option<usize> {
    all.iter().position(|setting| setting.name == name)
}

/// The description of a setting and its index. The error suggests the nearest name.
pub(super) fn find<'a>(all: &'a [Setting], name: &str) -> Result<(usize, &'a Setting), Error> {
    let index = index(all, name).ok_or_else(|| {
        let nearest =
            nearest(name, all.iter().map(|setting| setting.name.as_str())).unwrap_or_default();
        let text = Phrase::plain(format!("there is no setting {name:?}"));
        Error::in_settings(text.then(Phrase::template(&format!("; did you mean `{nearest}`?"))))
    })?;
    Ok((index, &all[index]))
}

/// Gives a value to the setting `name`. `fields` are those of `all` settings, in their order.
pub(in crate::job) fn set(
    all: &[Setting],
    mut fields: Vec<&mut dyn Field>,
    name: &str,
    value: &OsStr,
) -> Result<(), Error> {
    let (index, setting) = find(all, name)?;
    let items = match value.to_str() {
        Some(list) if setting.splits_at_commas => Vec::from_iter(split_list(list).map(OsStr::new)),
        _ => vec![value],
    };
    for item in items {
        fields[index].add(item, setting).map_err(|cause| {
            let text = Phrase::plain(format!("invalid value '{}' for ", item.display()))
                .then(Phrase::template(&format!("`{name}`: ")))
                .then(Phrase::plain(cause));
            Error::in_settings(text)
        })?;
    }
    Ok(())
}

/// Splits a list at its commas, but for those in brackets, as in `rgb(1,2,3)`.
fn split_list(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0_usize;
    list.split(move |character| {
        match character {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        character == ',' && depth == 0
    })
}
