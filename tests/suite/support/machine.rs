//! Follows G-code as GRBL does, chords and all, on a page that is 100 mm high.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};
use loftsman::machine::Device;
use loftsman::output::{Format, WriteOptions, write};
use loftsman::plot::Plot;

use super::ink::Ink;

/// One move with the tool on, on the page.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub from: Point,
    pub to: Point,
    /// An arc's centre, and its turn.
    pub arc: Option<(Point, f64)>,
}

pub fn text(plot: &Plot, format: Format, choose: impl FnOnce(&mut WriteOptions)) -> String {
    let mut options = WriteOptions::default();
    options.device = Device::built_in("grbl-laser");
    choose(&mut options);
    let mut bytes = Vec::new();
    write(plot, format, &options, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The cuts of each stroke of a laser's program. Panics if the beam is on in a travel or at rest.
pub fn cuts(program: &str) -> Vec<Vec<Cut>> {
    let mut strokes = Vec::<Vec<Cut>>::new();
    let mut at = Point::new(0.0, 100.0);
    let [mut is_switched_on, mut has_power, mut is_on] = [false; 3];
    for line in program.lines().filter(|line| !line.starts_with(';')) {
        let value = |letter| {
            line.split(' ')
                .find_map(|word| word.strip_prefix(letter)?.parse::<f64>().ok())
        };
        match value('M') {
            Some(4.0) => is_switched_on = true,
            Some(5.0) => is_switched_on = false,
            _ => {}
        }
        // This is GRBL outside laser mode, where even a rapid or a rest burns.
        has_power = value('S').map_or(has_power, |power| power > 0.0);
        let was_on = std::mem::replace(&mut is_on, is_switched_on && has_power);
        if is_on && !was_on {
            strokes.push(Vec::new());
        }
        let (Some(code), Some(x), Some(y)) = (value('G'), value('X'), value('Y')) else {
            assert!(!is_on, "{line} burns at rest");
            continue;
        };
        let to = Point::new(x, 100.0 - y);
        let from = std::mem::replace(&mut at, to);
        assert_eq!(code > 0.0, is_on, "{line}");
        let arc = value('I').zip(value('J')).map(|(i, j)| {
            let center = from + (i, -j);
            assert!(
                from != to && (center.distance(from) - center.distance(to)).abs() <= 0.005,
                "{line}"
            );
            let turn = ((to - center).atan2() - (from - center).atan2()).rem_euclid(TAU);
            (center, if code == 2.0 { turn } else { turn - TAU })
        });
        strokes
            .last_mut()
            .into_iter()
            .filter(|_| is_on)
            .for_each(|stroke| stroke.push(Cut { from, to, arc }));
    }
    assert!(!is_on);
    strokes
}

/// Where the tool goes, for a firmware whose `$12` is `sag`.
pub fn track(strokes: &[Vec<Cut>], sag: f64) -> Ink {
    let chords = |cut: &Cut| {
        let (center, turn) = cut.arc.unwrap_or((cut.from, 0.0));
        let radial = cut.from - center;
        let count = (turn.abs() * radial.length()
            / (2.0 * (sag * (2.0 * radial.length() - sag)).sqrt()))
        .floor();
        let inner = (1..count as u32).map(move |step| {
            center
                + Vec2::from_angle(radial.atan2() + turn * f64::from(step) / count)
                    * radial.length()
        });
        inner.chain([cut.to])
    };
    strokes
        .iter()
        .map(|cuts| {
            [cuts[0].from]
                .into_iter()
                .chain(cuts.iter().flat_map(chords))
                .collect()
        })
        .collect()
}
