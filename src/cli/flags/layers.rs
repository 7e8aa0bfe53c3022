//! The flags that choose layers and give them pens.

use std::collections::HashMap;
use std::num::NonZeroU32;

use anyhow::{Context, Result};
use clap::Args;
use loftsman::drawing::Drawing;
use loftsman::plot::Plot;

use crate::messages::wrong_call;

#[derive(Args, Clone)]
pub struct LayerFlags {
    /// Plot only this layer or sublayer, by name or by its number in the summary; may repeat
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
            .chain(self.pens.iter().map(|(name, _)| name));
        let wanted: Vec<_> = named
            .map(String::as_str)
            .filter(|name| !is_layer(name))
            .collect();
        if !wanted.is_empty() {
            drawing.promote_sublayers(|name| wanted.contains(&name));
        }
    }

    /// Gives out the pens and drops the layers that were not chosen. Returns the numbers of those
    /// left.
    ///
    /// This comes after the layout, so that layers plotted in separate runs line up.
    pub fn apply(
        &self,
        plot: &mut Plot,
        drawing: &Drawing,
        each_wants_a_pen: bool,
    ) -> Result<Vec<usize>> {
        let directory = Directory::new(plot, drawing);
        let mut is_chosen = vec![self.chosen.is_empty(); plot.layers.len()];
        for name in &self.chosen {
            directory
                .find(name)?
                .into_iter()
                .for_each(|index| is_chosen[index] = true);
        }
        if self.pen_per_layer || (each_wants_a_pen && self.pens.is_empty()) {
            let layers = plot
                .layers
                .iter_mut()
                .zip(&is_chosen)
                .filter(|(_, is_chosen)| **is_chosen);
            for ((layer, _), before) in layers.zip(0..) {
                layer.pen = NonZeroU32::MIN.saturating_add(before);
            }
        }
        for (name, pen) in &self.pens {
            directory
                .find(name)?
                .into_iter()
                .for_each(|index| plot.layers[index].pen = *pen);
        }
        let mut kept: Vec<_> = plot
            .layers
            .drain(..)
            .enumerate()
            .filter(|&(index, _)| is_chosen[index])
            .collect();
        if self.group_pens {
            let firsts: HashMap<_, _> = kept
                .iter()
                .rev()
                .map(|(index, layer)| (layer.pen, *index))
                .collect();
            kept.sort_by_key(|(_, layer)| firsts[&layer.pen]);
        }
        let numbers = kept
            .iter()
            .map(|&(index, _)| directory.0[index].number)
            .collect();
        plot.layers.extend(kept.into_iter().map(|(_, layer)| layer));
        Ok(numbers)
    }
}

/// What each layer of a plot answers to.
struct Directory(Vec<Entry>);

struct Entry {
    /// A sublayer has the number of its layer.
    number: usize,
    /// Its own name, and those of the layers that it is a part of.
    names: Vec<String>,
}

impl Directory {
    fn new(plot: &Plot, drawing: &Drawing) -> Self {
        let mut number_of_layer = HashMap::new();
        let mut count = 0;
        let mut next_number = || {
            count += 1;
            count
        };
        let mut entries = Vec::new();
        for layer in &plot.layers {
            let around: Vec<_> = layer
                .source
                .into_iter()
                .flat_map(|source| drawing.layers_around(source))
                .collect();
            let number = match around.last() {
                Some(&outermost) => *number_of_layer
                    .entry(outermost)
                    .or_insert_with(&mut next_number),
                None => next_number(),
            };
            let outer_names = around
                .iter()
                .skip(1)
                .map(|&outer| &drawing.layers[outer].name);
            entries.push(Entry {
                number,
                names: [&layer.name]
                    .into_iter()
                    .chain(outer_names)
                    .cloned()
                    .collect(),
            });
        }
        Self(entries)
    }

    /// The indices of the layers with this name or, if there are none, with this number.
    fn find(&self, name: &str) -> Result<Vec<usize>> {
        const MOST_LISTED: usize = 20;
        let matching = |test: &dyn Fn(&Entry) -> bool| {
            Some(Vec::from_iter(
                (0..self.0.len()).filter(|&index| test(&self.0[index])),
            ))
            .filter(|found| !found.is_empty())
        };
        let by_name = matching(&|entry| entry.names.iter().any(|own| own == name));
        by_name.or_else(|| matching(&|entry| name.parse() == Ok(entry.number))).ok_or_else(|| {
            let listed =
                self.0.iter().take(MOST_LISTED).map(|entry| format!("{} {:?}", entry.number, entry.names[0]));
            let rest = if self.0.len() > MOST_LISTED { ", …" } else { "" };
            let layers = Vec::from_iter(listed).join(", ");
            wrong_call(format!(
                "there is no layer or sublayer {name:?} with ink; the layers are: {layers}{rest}"
            ))
        })
    }
}
