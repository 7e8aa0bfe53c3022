//! Lists of points, as spreadsheets and scripts write them.

use kurbo::{Point, Vec2};
use serde_json::Value;

use super::{MAX_TABLE_BYTES, TextError};

/// Points in the plane, and whatever else their file says of the curve through them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PointList {
    /// The points.
    pub points: Vec<Point>,
    /// A weight for each point.
    pub weights: Option<Vec<f64>>,
    /// A tangent for each point.
    pub tangents: Option<Vec<Vec2>>,
    /// The knots, which only JSON can hold.
    pub knots: Option<Vec<f64>>,
    /// The degree, which only JSON can hold.
    pub degree: Option<usize>,
}

const MAX_CELLS: usize = 8_000_000;
/// The names that each column may have: x, y, the weight, and the tangent's x and y.
const NAMES: [&[&str]; 5] = [&["x"], &["y"], &["w", "weight"], &["dx", "tx"], &["dy", "ty"]];

/// Reads points from JSON, or from a table whose cells are apart by commas, semicolons, tabs or spaces.
///
/// A table may have a title, a header, quotes, empty rows, further columns and, unless commas part its cells,
/// decimal commas. With no header its columns are x and y, then a weight or the two parts of a tangent.
///
/// ```
/// let list = loftsman::input::parse_points("Hull\nname;Y;X\nbow;1,5;2\nstern;3;4\n")?;
/// assert_eq!(list.points, [(2.0, 1.5).into(), (4.0, 3.0).into()]);
/// # Ok::<(), loftsman::input::TextError>(())
/// ```
pub fn parse_points(text: &str) -> Result<PointList, TextError> {
    TextError::check_size(text, MAX_TABLE_BYTES)?;
    if text.bytes().filter(|byte| b",;\t|\n".contains(byte)).count() > MAX_CELLS {
        return Err(TextError {
            line: None,
            cause: format!("the list passes the limit of {MAX_CELLS} cells"),
        });
    }
    if text.trim_start().starts_with('<') {
        return Err(TextError::new(1, "this is XML or HTML, not a list of points; save it as CSV"));
    }
    if text.trim_start().starts_with(['[', '{']) { from_json(text) } else { from_table(text) }
}

impl PointList {
    fn push(&mut self, [x, y, weight, dx, dy]: [Option<f64>; 5]) -> Result<(), String> {
        let (x, y) = x.zip(y).ok_or("a point needs both x and y")?;
        self.points.push(Point::new(x, y));
        if let Some(weight) = weight {
            self.weights.get_or_insert_default().push(weight);
        }
        if let Some(tangent) = dx.zip(dy) {
            self.tangents.get_or_insert_default().push(tangent.into());
        }
        let counts = [self.weights.as_ref().map(Vec::len), self.tangents.as_ref().map(Vec::len)];
        if dx.is_some() != dy.is_some() || counts.iter().flatten().any(|&count| count != self.points.len()) {
            return Err("every point must have the same values as the others".into());
        }
        Ok(())
    }
}

/// Where each of [`NAMES`] is among this many unnamed values.
fn by_position(count: usize) -> [Option<usize>; 5] {
    match count {
        3 => [Some(0), Some(1), Some(2), None, None],
        4 => [Some(0), Some(1), None, Some(2), Some(3)],
        _ => [Some(0), Some(1), None, None, None],
    }
}

fn from_table(text: &str) -> Result<PointList, TextError> {
    let is_content = |line: &&str| !is_comment(line) && line.contains(char::is_alphanumeric);
    let lines: Vec<_> = text.lines().zip(1..).filter(|(line, _)| is_content(line)).collect();
    // The middle row shows the separator best: a title or a footer may have any punctuation.
    let sample = lines.get(lines.len() / 2).map_or("", |(line, _)| line.trim());
    let spaced_decimals = sample
        .split_whitespace()
        .all(|word| !word.starts_with(',') && !word.ends_with(',') && number(word, ' ').is_some())
        && sample.contains(' ');
    let separator = ['\t', ';', '|', ',']
        .into_iter()
        .find(|&mark| cells(sample, mark).len() > 1 && !spaced_decimals)
        .unwrap_or(' ');

    let mut list = PointList::default();
    let (mut columns, mut width) = (None, 0);
    for &(text, line) in &lines {
        let cells = cells(text, separator);
        let fault = |cause: String| TextError::new(line, cause);
        if columns.is_none() {
            let name =
                |cell: &String| cell.split(['(', '[', ' ', '_']).next().unwrap_or("").to_ascii_lowercase();
            let named = NAMES.map(|names| cells.iter().position(|cell| names.contains(&name(cell).as_str())));
            if named[0].is_some() && named[1].is_some() {
                let unit = |column: usize| {
                    cells[column].to_ascii_lowercase()[1..]
                        .trim_matches(|c: char| !c.is_alphabetic())
                        .to_owned()
                };
                if let Some(unit) = named[..2]
                    .iter()
                    .flatten()
                    .map(|&column| unit(column))
                    .find(|unit| ["cm", "m", "in", "inch", "px", "pt"].contains(&unit.as_str()))
                {
                    return Err(fault(format!("the points are in {unit}, but must be in mm")));
                }
                (columns, width) = (Some(named), cells.len());
                continue;
            }
            let values = cells.iter().take_while(|cell| number(cell, separator).is_some()).count();
            if values == 0
                && !cells.iter().skip(1).any(|cell| number(cell, separator).is_some() && separator != ' ')
            {
                continue;
            }
            (columns, width) = (Some(by_position(values)), cells.len());
        }
        if separator == ',' && cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            return Err(fault(format!(
                "the row has {} cells, not {width}; with decimal commas, part the cells by semicolons",
                cells.len()
            )));
        }
        let mut values = [None; 5];
        for (value, column) in values.iter_mut().zip(columns.unwrap_or_default()) {
            if let Some(cell) = column.map(|column| cells.get(column).map_or("", String::as_str)) {
                *value = Some(
                    number(cell, separator)
                        .ok_or_else(|| fault(format!("{cell:?} is not a finite number")))?,
                );
            }
        }
        list.push(values).map_err(fault)?;
    }
    if list.points.is_empty() {
        Err(TextError::new(1, "there are no rows of numbers; write x and y on each line"))
    } else {
        Ok(list)
    }
}

/// A spreadsheet's error values start with `#` too, and a row that holds one must not vanish.
fn is_comment(line: &str) -> bool {
    let errors = ["#DIV/0", "#N/A", "#NAME", "#NULL", "#NUM", "#REF", "#VALUE"];
    line.trim_start().starts_with('#') && !errors.iter().any(|error| line.trim_start().starts_with(error))
}

fn cells(line: &str, separator: char) -> Vec<String> {
    let mut quoted = false;
    let parts = line.split(|character: char| {
        quoted ^= character == '"';
        !quoted && (character == separator || (separator == ' ' && character.is_whitespace()))
    });
    parts
        .map(|cell| cell.trim().trim_matches(['"', '\'']).trim().to_owned())
        .filter(|cell| separator != ' ' || !cell.is_empty())
        .collect()
}

/// A comma is a decimal mark, except in a table of commas, where `"1,234"` could as well be a thousand.
fn number(cell: &str, separator: char) -> Option<f64> {
    let may_be_thousands = separator == ','
        && cell
            .split_once(',')
            .is_some_and(|(whole, rest)| rest.len() == 3 && whole.trim_start_matches('-') != "0");
    let value: f64 = cell.replace(',', ".").replace('\u{2212}', "-").parse().ok()?;
    (value.is_finite() && !may_be_thousands).then_some(value)
}

fn from_json(text: &str) -> Result<PointList, TextError> {
    let root: Value = serde_json::from_str(text).map_err(|error| {
        TextError::new(error.line(), error.to_string().split(" at line ").next().unwrap_or_default())
    })?;
    let fault = |cause: String| TextError { line: None, cause };
    let entries = root
        .get("points")
        .unwrap_or(&root)
        .as_array()
        .ok_or_else(|| fault("there is no list of \"points\"".into()))?;
    let mut list = PointList::default();
    for (entry, count) in entries.iter().zip(1..) {
        let values = match entry {
            Value::Object(fields) => NAMES.map(|names| {
                fields
                    .iter()
                    .find(|(key, _)| names.contains(&key.to_ascii_lowercase().as_str()))
                    .map(|field| field.1)
            }),
            _ => by_position(entry.as_array().map_or(0, Vec::len)).map(|index| entry.get(index?)),
        };
        let pushed = match values.iter().flatten().find(|value| !value.is_number()) {
            Some(value) => Err(format!("{value} is not a number")),
            None => list.push(values.map(|value| value?.as_f64())),
        };
        pushed.map_err(|cause| fault(format!("point {count}: {cause}")))?;
    }
    macro_rules! field {
        ($key:literal) => {
            root.get($key)
                .cloned()
                .map(serde_json::from_value)
                .transpose()
                .map_err(|error| fault(format!("{:?}: {error}", $key)))?
        };
    }
    let tangents: Option<Vec<(f64, f64)>> = field!("tangents");
    list.tangents = tangents.map(|tangents| tangents.into_iter().map(Vec2::from).collect()).or(list.tangents);
    list.weights = field!("weights").or(list.weights);
    (list.knots, list.degree) = (field!("knots"), field!("degree"));
    Ok(list)
}
