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
const NAMES: [&[&str]; 5] = [
    &["x"],
    &["y"],
    &["w", "weight"],
    &["dx", "tx"],
    &["dy", "ty"],
];

/// Reads points from JSON, or from a table whose cells are apart by commas, semicolons, tabs or
/// spaces.
///
/// A table may have a title, a header, quotes, empty rows, further columns and, unless commas part
/// its cells, decimal commas. With no header its columns are x and y, then a weight or the two
/// parts of a tangent.
///
/// ```
/// let list = loftsman::input::parse_points("Hull\nname;Y;X\nbow;1,5;2\nstern;3;4\n")?;
/// assert_eq!(list.points, [(2.0, 1.5).into(), (4.0, 3.0).into()]);
/// # Ok::<(), loftsman::input::TextError>(())
/// ```
pub fn parse_points(text: &str) -> Result<PointList, TextError> {
    TextError::check_size(text, MAX_TABLE_BYTES)?;
    if text
        .bytes()
        .filter(|byte| b",;\t|\n".contains(byte))
        .count()
        > MAX_CELLS
    {
        return Err(TextError {
            line: None,
            cause: format!("the list passes the limit of {MAX_CELLS} cells"),
        });
    }
    if text.trim_start().starts_with('<') {
        return Err(TextError::new(
            1,
            "this is XML or HTML, not a list of points; save it as CSV",
        ));
    }
    if text.trim_start().starts_with(['[', '{']) {
        from_json(text)
    } else {
        from_table(text)
    }
}

impl PointList {
    /// Adds a point from its values, in the order of [`NAMES`]. Either all points have a weight or
    /// none does, and likewise for tangents.
    fn push(&mut self, [x, y, weight, dx, dy]: [Option<f64>; 5]) -> Result<(), String> {
        let (x, y) = x.zip(y).ok_or("a point needs both x and y")?;
        self.points.push(Point::new(x, y));
        if let Some(weight) = weight {
            self.weights.get_or_insert_default().push(weight);
        }
        if let Some(tangent) = dx.zip(dy) {
            self.tangents.get_or_insert_default().push(tangent.into());
        }
        let counts = [
            self.weights.as_ref().map(Vec::len),
            self.tangents.as_ref().map(Vec::len),
        ];
        if dx.is_some() != dy.is_some()
            || counts
                .iter()
                .flatten()
                .any(|&count| count != self.points.len())
        {
            return Err("every point must have the same values as the others".into());
        }
        Ok(())
    }
}

/// Returns the column of each of [`NAMES`] in a row of `count` values with no header.
fn by_position(count: usize) -> [Option<usize>; 5] {
    match count {
        3 => [Some(0), Some(1), Some(2), None, None],
        4 => [Some(0), Some(1), None, Some(2), Some(3)],
        _ => [Some(0), Some(1), None, None, None],
    }
}

/// Returns the column of each of [`NAMES`], if the cells are a header that names both x and y.
fn by_name(cells: &[String]) -> Option<[Option<usize>; 5]> {
    let name = |cell: &String| {
        cell.split(['(', '[', ' ', '_'])
            .next()
            .unwrap_or("")
            .to_ascii_lowercase()
    };
    let named = NAMES.map(|names| {
        cells
            .iter()
            .position(|cell| names.contains(&name(cell).as_str()))
    });
    named[0].and(named[1]).map(|_| named)
}

/// The unit after the x or y of a header's cell, unless it is mm.
fn other_unit(cell: &str) -> Option<&'static str> {
    let unit = cell[1..].trim_matches(|character: char| !character.is_alphabetic());
    ["cm", "m", "in", "inch", "px", "pt"]
        .into_iter()
        .find(|known| known.eq_ignore_ascii_case(unit))
}

/// Splits a table into rows, each with the number of its first line. A cell in quotes may hold line
/// ends. A quote that opens no cell, or is never closed, is taken as an inch sign.
fn rows(mut rest: &str) -> impl Iterator<Item = (&str, usize)> {
    let mut line = 1;
    std::iter::from_fn(move || {
        let mut end = rest.len();
        let mut quoted = false;
        let mut before = b',';
        for (at, byte) in rest.bytes().enumerate() {
            match byte {
                b'"' if quoted => quoted = false,
                b'"' => quoted = b",;\t|\"".contains(&before) && rest[at + 1..].contains('"'),
                b'\n' if !quoted => {
                    end = at + 1;
                    break;
                }
                _ => {}
            }
            before = byte;
        }
        let (row, first);
        (row, rest) = rest.split_at(end);
        (first, line) = (line, line + row.matches('\n').count());
        (end > 0).then(|| (row.trim_end_matches(['\r', '\n']), first))
    })
}

/// Reads a table: guesses its separator, looks for a header, and then reads a point from each row.
fn from_table(text: &str) -> Result<PointList, TextError> {
    let is_content = |line: &&str| !is_comment(line) && line.contains(char::is_alphanumeric);
    let lines: Vec<_> = rows(text).filter(|(line, _)| is_content(line)).collect();
    // The middle row shows the separator best: a title or a footer may have any punctuation.
    let sample = lines
        .get(lines.len() / 2)
        .map_or("", |(line, _)| line.trim());
    // In a row such as `1,5 2,5`, spaces separate the cells and the commas are decimal marks.
    let spaced_decimals = sample
        .split_whitespace()
        .all(|word| !word.starts_with(',') && !word.ends_with(',') && number(word, ' ').is_some())
        && sample.contains(' ');
    let separator = ['\t', ';', '|', ',']
        .into_iter()
        .find(|&mark| cells(sample, mark).len() > 1 && !spaced_decimals)
        .unwrap_or(' ');

    // What stands above a header is a title, whatever numbers it holds, unless it is a point.
    let is_point = |cells: &[String]| {
        cells
            .iter()
            .take_while(|cell| number(cell, separator).is_some())
            .count()
            > 1
    };
    let above = lines
        .iter()
        .take(100)
        .map(|row| cells(row.0, separator))
        .take_while(|cells| !is_point(cells));
    let header = above
        .enumerate()
        .find_map(|(index, cells)| Some((index, by_name(&cells)?, cells)));
    let mut columns = None;
    let mut width = 0;
    let mut first = 0;
    if let Some((index, named, cells)) = header {
        if let Some(unit) = named[..2]
            .iter()
            .flatten()
            .find_map(|&column| other_unit(&cells[column]))
        {
            return Err(TextError::new(
                lines[index].1,
                format!("the points are in {unit}; convert them to mm"),
            ));
        }
        (columns, width, first) = (Some(named), cells.len(), index + 1);
    }

    let mut list = PointList::default();
    for &(text, line) in &lines[first..] {
        let cells = cells(text, separator);
        let fault = |cause: String| TextError::new(line, cause);
        // With no header, rows of text are skipped, and the first row of numbers decides the
        // columns.
        if columns.is_none() {
            let values = cells
                .iter()
                .take_while(|cell| number(cell, separator).is_some())
                .count();
            if values == 0
                && !cells
                    .iter()
                    .skip(1)
                    .any(|cell| number(cell, separator).is_some() && separator != ' ')
            {
                continue;
            }
            (columns, width) = (Some(by_position(values)), cells.len());
        }
        // A spreadsheet's last row may hold totals, which would pass for a point.
        let is_sum = |cell: &&String| {
            ["total", "totals", "sum", "average", "mean"]
                .iter()
                .any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word))
        };
        if let Some(label) = cells
            .iter()
            .find(is_sum)
            .filter(|_| line == lines[lines.len() - 1].1)
        {
            return Err(fault(format!(
                "the row {label:?} looks like a sum, not a point; remove or rename it"
            )));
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
                let cause = || match cell {
                    "" => "a number is missing; fill in the cell, or remove the row".into(),
                    _ => format!("{cell:?} is not a finite number; write it as in -1234.5"),
                };
                *value = Some(number(cell, separator).ok_or_else(|| fault(cause()))?);
            }
        }
        list.push(values).map_err(fault)?;
    }
    if list.points.is_empty() {
        Err(TextError::new(
            1,
            "there are no rows of numbers; write x and y on each line",
        ))
    } else {
        Ok(list)
    }
}

/// Whether a line is a comment. A spreadsheet's error values start with `#` too, and a row that
/// starts with one must be reported, not skipped.
fn is_comment(line: &str) -> bool {
    let errors = ["#DIV/0", "#N/A", "#NAME", "#NULL", "#NUM", "#REF", "#VALUE"];
    line.trim_start().starts_with('#')
        && !errors
            .iter()
            .any(|error| line.trim_start().starts_with(error))
}

/// Splits a row into cells, without their quotes. A space as `separator` stands for any run of
/// white space.
fn cells(line: &str, separator: char) -> Vec<String> {
    // A quote opens a cell, or follows another to stand for itself. Elsewhere it is an inch sign.
    let mut quoted = false;
    let mut may_open = true;
    let parts = line.split(|character: char| {
        quoted ^= character == '"' && (quoted || may_open);
        let parts =
            !quoted && (character == separator || (separator == ' ' && character.is_whitespace()));
        may_open = parts || (may_open && character == ' ') || character == '"';
        parts
    });
    parts
        .map(|cell| cell.trim().trim_matches(['"', '\'']).trim().to_owned())
        .filter(|cell| separator != ' ' || !cell.is_empty())
        .collect()
}

/// Parses a finite number, which may have a decimal comma. In a table that commas separate, a cell
/// such as `"1,234"` is refused, since its comma could as well mark thousands.
fn number(cell: &str, separator: char) -> Option<f64> {
    let may_be_thousands = separator == ','
        && cell
            .split_once(',')
            .is_some_and(|(whole, rest)| rest.len() == 3 && whole.trim_start_matches('-') != "0");
    let value: f64 = cell
        .replace(',', ".")
        .replace('\u{2212}', "-")
        .parse()
        .ok()?;
    (value.is_finite() && !may_be_thousands).then_some(value)
}

/// Reads an array of points, or an object with `points` and optionally `tangents`, `weights`,
/// `knots` and `degree`. Each point is an array or an object.
fn from_json(text: &str) -> Result<PointList, TextError> {
    let root: Value = serde_json::from_str(text).map_err(|error| {
        TextError::new(
            error.line(),
            error
                .to_string()
                .split(" at line ")
                .next()
                .unwrap_or_default(),
        )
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
    list.tangents = tangents
        .map(|tangents| tangents.into_iter().map(Vec2::from).collect())
        .or(list.tangents);
    list.weights = field!("weights").or(list.weights);
    (list.knots, list.degree) = (field!("knots"), field!("degree"));
    Ok(list)
}
