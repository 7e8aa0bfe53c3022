//! Finds the layers that a plan names, and gives each its settings, its pen and its place in the
//! order.

use std::collections::HashMap;
use std::num::NonZeroU32;

use super::collect::CurveLayer;
use crate::drawing::{Color, Drawing};
use crate::plot::paint::paint_options::{LayerKey, PaintOptions};
use crate::plot::{LayerMode, LayerPlan, LayerSettings, PlotError, PlotOptions};

/// The names, numbers and colours by which a plan can refer to each layer.
pub(in crate::plot) struct LayerIndex(Vec<Entry>);

struct Entry {
    key: LayerKey,
    /// Its own name, and those of the layers that it is a part of.
    names: Vec<String>,
    /// Known once it has ink. A sublayer has the number of its layer.
    number_and_color: Option<(usize, Color)>,
}

impl LayerIndex {
    /// Indexes the drawing's own layers by name. Numbers, colours and other layers are known only
    /// after painting; see [`Self::add`].
    pub fn new(drawing: &Drawing, options: &PlotOptions) -> Self {
        let is_by_group = options.layers == LayerMode::Group && options.palette.is_empty();
        let entry = |layer| Entry {
            key: LayerKey::Group(layer),
            names: drawing
                .layers_around(layer)
                .map(|around| drawing.layers[around].name.clone())
                .collect(),
            number_and_color: None,
        };
        Self(
            (0..if is_by_group { drawing.layers.len() } else { 0 })
                .map(entry)
                .collect(),
        )
    }

    /// Adds the layers that painting has made, and gives the next numbers to those that have none.
    pub fn add(&mut self, layers: &[CurveLayer], drawing: &Drawing) {
        let mut places: HashMap<_, _> = self.0.iter().map(|entry| entry.key).zip(0..).collect();
        let mut count = self
            .0
            .iter()
            .filter_map(|entry| Some(entry.number_and_color?.0))
            .max()
            .unwrap_or(0);
        let mut number_of_outermost = HashMap::new();
        for CurveLayer { header, key, .. } in layers {
            let place = *places.entry(*key).or_insert_with(|| {
                self.0.push(Entry {
                    key: *key,
                    names: vec![String::new()],
                    number_and_color: None,
                });
                self.0.len() - 1
            });
            let entry = &mut self.0[place];
            if entry.number_and_color.is_none() {
                let outermost = header
                    .source
                    .and_then(|source| drawing.layers_around(source).last())
                    .map_or(*key, LayerKey::Group);
                let number = *number_of_outermost.entry(outermost).or_insert_with(|| {
                    count += 1;
                    count
                });
                entry.names[0].clone_from(&header.name);
                entry.number_and_color = Some((number, header.color));
            }
        }
    }

    /// How to paint the layers that are known so far.
    pub fn paint_options(&self, options: &PlotOptions) -> PaintOptions {
        PaintOptions::new(options, self.settings(&options.plan))
    }

    /// The layers to make, in their order, each with its number, its settings and its pen. Those
    /// that `only` leaves out are marked to skip: they are routed too, so that a layer's route is
    /// the same in every run.
    pub fn arrange(
        &self,
        mut layers: Vec<CurveLayer>,
        plan: &LayerPlan,
    ) -> Result<Vec<CurveLayer>, PlotError> {
        let mut named = plan
            .only
            .iter()
            .chain(&plan.order)
            .chain(plan.layers.iter().map(|layer| &layer.0));
        let has_ink = |name: &String| {
            self.find(name)
                .iter()
                .any(|entry| entry.number_and_color.is_some())
        };
        // Every name must match a layer, and a name in `only` must match one with ink.
        if let Some(name) = named
            .find(|name| self.find(name).is_empty())
            .or(plan.only.iter().find(|name| !has_ink(name)))
        {
            let mut layers = Vec::from_iter(
                self.0
                    .iter()
                    .filter_map(|entry| Some((entry.number_and_color?.0, entry.names[0].clone()))),
            );
            layers.sort_by_key(|layer| layer.0);
            return Err(PlotError::NoSuchLayer {
                name: name.clone(),
                layers,
            });
        }
        let settings = self.settings(plan);
        let numbers: HashMap<_, _> = self
            .0
            .iter()
            .filter_map(|entry| Some((entry.key, entry.number_and_color?.0)))
            .collect();
        let chosen = self.ranks(&plan.only);
        layers.retain(|layer| settings[&layer.key].skip != Some(true));
        let mut pens = (0..).map(|before| NonZeroU32::MIN.saturating_add(before));
        for CurveLayer { header, key, .. } in &mut layers {
            header.number = numbers[key];
            if chosen.is_empty() || chosen.contains_key(key) {
                header.settings = settings[key];
                header.pen = header
                    .settings
                    .pen
                    .or(pens.next().filter(|_| plan.pen_per_layer))
                    .unwrap_or(header.pen);
            } else {
                header.settings.skip = Some(true);
            }
        }
        let ranks = self.ranks(&plan.order);
        layers
            .iter_mut()
            .for_each(|layer| layer.rank = ranks.get(&layer.key).copied());
        layers.sort_by_key(|layer| layer.rank.unwrap_or(usize::MAX));
        if plan.group_pens {
            // A later entry overwrites an earlier one, so going backwards leaves the first.
            let firsts: HashMap<_, _> = layers
                .iter()
                .enumerate()
                .rev()
                .map(|(index, layer)| (layer.header.pen, index))
                .collect();
            layers.sort_by_key(|layer| firsts[&layer.header.pen]);
        }
        Ok(layers)
    }

    /// Resolves each layer's settings: those of the job, overridden by each entry of the plan that
    /// names the layer, in order.
    fn settings(&self, plan: &LayerPlan) -> HashMap<LayerKey, LayerSettings> {
        let mut all: HashMap<_, _> = self.0.iter().map(|entry| (entry.key, plan.job)).collect();
        for (name, own) in &plan.layers {
            for entry in self.find(name) {
                all.entry(entry.key)
                    .and_modify(|settings| *settings = own.or(*settings));
            }
        }
        all
    }

    /// For each layer that is named, the place of the first name for it.
    fn ranks(&self, names: &[String]) -> HashMap<LayerKey, usize> {
        names
            .iter()
            .enumerate()
            .rev()
            .flat_map(|(rank, name)| {
                self.find(name)
                    .into_iter()
                    .map(move |entry| (entry.key, rank))
            })
            .collect()
    }

    /// The layers with this name or, if there are none, with this number or colour.
    fn find(&self, name: &str) -> Vec<&Entry> {
        let by_name = Vec::from_iter(
            self.0
                .iter()
                .filter(|entry| entry.names.iter().any(|own| own == name)),
        );
        let matches = |(number, color): (usize, Color)| {
            name.parse() == Ok(number) || color.to_string().eq_ignore_ascii_case(name)
        };
        if by_name.is_empty() {
            self.0
                .iter()
                .filter(|entry| entry.number_and_color.is_some_and(matches))
                .collect()
        } else {
            by_name
        }
    }
}
