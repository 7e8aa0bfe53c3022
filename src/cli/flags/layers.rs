//! The flags that choose layers, order them, and give them pens and settings.

use std::num::NonZeroU32;

use anyhow::{Context, Result};
use clap::Args;
use loftsman::drawing::{Dpi, Drawing};
use loftsman::plot::{LayerPlan, LayerSettings};

use crate::messages::wrong_call;

#[derive(Args, Clone)]
pub struct LayerFlags {
    /// Plot only this layer or sublayer, by name, by its number in the summary or by colour; may
    /// repeat
    #[arg(long = "layer", value_name = "LAYER")]
    chosen: Vec<String>,
    /// Draw a layer with this pen; may repeat. Other layers get pen 1
    #[arg(long = "pen", value_name = "LAYER=PEN", value_parser = pen_choice)]
    pens: Vec<(String, NonZeroU32)>,
    /// Give the layers the pens 1, 2, 3 and so on
    #[arg(long)]
    pen_per_layer: bool,
    /// Draw the layers that share a pen one after another, so that each pen is used once
    #[arg(long)]
    group_pens: bool,
    /// Settings for one layer, as in cut:power=900,feed=300,passes=2; may repeat. The keys are
    /// power, feed, passes, air, pen, fill, hatch-spacing, hatch-angle, cross-hatch, weld, kerf,
    /// tabs, tab-width and skip
    #[arg(long = "set", value_name = "LAYER:KEY=VALUE,…", value_parser = layer_settings)]
    settings: Vec<(String, Vec<(String, String)>)>,
    /// Make these layers first, in this order
    #[arg(long, value_name = "LAYER,…")]
    order: Vec<String>,
}

/// A key with no value is switched on.
fn layer_settings(text: &str) -> Result<(String, Vec<(String, String)>)> {
    let (layer, list) = text
        .rsplit_once(':')
        .context("write a layer and its settings, as in cut:power=900,feed=300")?;
    let pairs = list
        .split(',')
        .filter(|pair| !pair.trim().is_empty())
        .map(|pair| pair.split_once('=').unwrap_or((pair, "true")));
    Ok((
        layer.into(),
        pairs
            .map(|(key, value)| (key.into(), value.into()))
            .collect(),
    ))
}

fn pen_choice(text: &str) -> Result<(String, NonZeroU32)> {
    let (layer, pen) = text
        .rsplit_once('=')
        .context("write a layer and a pen, as in sky=2")?;
    Ok((
        layer.into(),
        pen.parse()
            .ok()
            .context("a pen is a whole number from 1 up")?,
    ))
}

impl LayerFlags {
    /// Makes layers of the sublayers that the flags name. The name or the number of a layer comes
    /// first.
    pub fn promote_sublayers(&self, drawing: &mut Drawing) {
        let is_layer = |name: &str| {
            drawing.layers.iter().any(|layer| layer.name == name)
                || name
                    .parse()
                    .is_ok_and(|number| (1..=drawing.layers.len()).contains(&number))
        };
        let named = self
            .chosen
            .iter()
            .chain(self.pens.iter().map(|(name, _)| name))
            .chain(self.settings.iter().map(|(name, _)| name));
        let wanted: Vec<_> = named
            .map(String::as_str)
            .chain(self.ordered(drawing))
            .filter(|name| !is_layer(name))
            .collect();
        if !wanted.is_empty() {
            drawing.promote_sublayers(|name| wanted.contains(&name));
        }
    }

    /// The plan for a drawing, with the settings of the whole `job`. With `pauses`, each layer
    /// wants a pen of its own unless pens are given.
    pub fn plan(
        &self,
        drawing: &Drawing,
        job: LayerSettings,
        dpi: Dpi,
        pauses: bool,
    ) -> Result<LayerPlan> {
        let mut plan = LayerPlan::default();
        plan.job = job;
        for (name, pairs) in &self.settings {
            let mut settings = LayerSettings::default();
            for (key, value) in pairs {
                settings
                    .set(key, value, dpi)
                    .map_err(|error| wrong_call(format!("--set {name}: {error}")))?;
            }
            plan.layers.push((layer_name(name, drawing), settings));
        }
        for (name, pen) in &self.pens {
            let mut settings = LayerSettings::default();
            settings.pen = Some(*pen);
            plan.layers.push((layer_name(name, drawing), settings));
        }
        plan.only = self
            .chosen
            .iter()
            .map(|name| layer_name(name, drawing))
            .collect();
        plan.order = self
            .ordered(drawing)
            .map(|name| layer_name(name, drawing))
            .collect();
        plan.pen_per_layer = self.pen_per_layer
            || (pauses
                && plan
                    .layers
                    .iter()
                    .all(|(_, settings)| settings.pen.is_none()));
        plan.group_pens = self.group_pens;
        Ok(plan)
    }

    /// Commas divide `--order`, but for those in a value that is a whole name.
    fn ordered<'a>(&'a self, drawing: &Drawing) -> impl Iterator<Item = &'a str> + use<'a> {
        let names = |list: &'a String| {
            if has_name(drawing, list) {
                vec![list.as_str()]
            } else {
                list.split(',').map(str::trim).collect()
            }
        };
        Vec::from_iter(self.order.iter().flat_map(names)).into_iter()
    }
}

fn has_name(drawing: &Drawing, name: &str) -> bool {
    drawing.layers.iter().any(|layer| layer.name == name)
        || drawing
            .sublayers
            .iter()
            .any(|sublayer| sublayer.name == name)
}

/// A colour in any spelling becomes `#rrggbb`, unless it is a layer's name or number.
fn layer_name(name: &str, drawing: &Drawing) -> String {
    let color = loftsman::svg::parse_color(name)
        .filter(|_| !has_name(drawing, name) && name.parse::<usize>().is_err());
    color.map_or_else(|| name.to_owned(), |color| color.to_string())
}
