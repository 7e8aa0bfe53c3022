//! Finds the layers that the settings name, and gives them their order, pens and settings.

use super::settings::PlotSettings;
use crate::drawing::Drawing;
use crate::job::error::{Error, ErrorKind};
use crate::machine::Device;
use crate::plot::{LayerPlan, LayerSettings};

/// Makes layers of the sublayers that the settings name. The name or the number of a layer comes
/// first.
pub(super) fn promote_sublayers(settings: &PlotSettings, drawing: &mut Drawing) {
    let is_layer = |name: &str| {
        drawing.layers.iter().any(|layer| layer.name == name)
            || name
                .parse()
                .is_ok_and(|number| (1..=drawing.layers.len()).contains(&number))
    };
    let named = (settings.layer.iter())
        .chain(settings.pen.iter().map(|choice| &choice.layer))
        .chain(settings.set.iter().map(|change| &change.layer));
    let wanted: Vec<_> = named
        .map(String::as_str)
        .chain(ordered(settings, drawing))
        .filter(|name| !is_layer(name))
        .collect();
    if !wanted.is_empty() {
        drawing.promote_sublayers(|name| wanted.contains(&name));
    }
}

/// Drops the layers that the device takes for notes and never draws, before they can share a layer
/// of the plot or shape its layout. Tells whether there were any.
pub(super) fn leave_out_notes(drawing: &mut Drawing, device: &Device) -> bool {
    drawing.promote_sublayers(|name| device.skips_layer(name));
    let is_note = |layer| {
        drawing
            .layers_around(layer)
            .any(|layer| device.skips_layer(&drawing.layers[layer].name))
    };
    let notes: Vec<_> = (0..drawing.layers.len()).map(is_note).collect();
    let has_notes = notes.contains(&true);
    if has_notes {
        drawing
            .shapes
            .retain(|shape| notes.get(shape.layer) != Some(&true));
    }
    has_notes
}

/// The plan for the layers of a drawing.
pub(super) fn plan(settings: &PlotSettings, drawing: &Drawing) -> Result<LayerPlan, Error> {
    let name = |name: &str| layer_name(name, drawing);
    let mut layers = Vec::new();
    for change in &settings.set {
        let own = change.settings(settings.dpi());
        let own = own.map_err(|error| Error::new(error).with_kind(ErrorKind::Settings))?;
        layers.push((name(&change.layer), own));
    }
    for choice in &settings.pen {
        let own = LayerSettings {
            pen: Some(choice.pen),
            ..LayerSettings::default()
        };
        layers.push((name(&choice.layer), own));
    }
    // A pause comes at each change of pen, so with no pens given, each layer needs its own.
    let has_pens = !settings.palette.is_empty() || layers.iter().any(|(_, own)| own.pen.is_some());
    Ok(LayerPlan {
        job: settings.for_all_layers(),
        layers,
        only: settings.layer.iter().map(|layer| name(layer)).collect(),
        order: ordered(settings, drawing).into_iter().map(name).collect(),
        pen_per_layer: settings.pen_per_layer || (settings.pause && !has_pens),
        group_pens: settings.group_pens,
    })
}

/// The names in `order`. Commas divide them, but for those in a value that is a layer's whole name.
fn ordered<'a>(settings: &'a PlotSettings, drawing: &Drawing) -> Vec<&'a str> {
    let names = |list: &'a String| {
        if has_name(drawing, list) {
            vec![list.as_str()]
        } else {
            list.split(',').map(str::trim).collect()
        }
    };
    settings.order.iter().flat_map(names).collect()
}

fn has_name(drawing: &Drawing, name: &str) -> bool {
    drawing.layers.iter().any(|layer| layer.name == name)
        || drawing
            .sublayers
            .iter()
            .any(|sublayer| sublayer.name == name)
}

/// Turns a colour in any spelling into `#rrggbb`, unless it is a layer's name or number.
fn layer_name(name: &str, drawing: &Drawing) -> String {
    let color = crate::svg::parse_color(name)
        .filter(|_| !has_name(drawing, name) && name.parse::<usize>().is_err());
    color.map_or_else(|| name.to_owned(), |color| color.to_string())
}
