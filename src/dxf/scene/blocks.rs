//! Follows rows of entities and the blocks that they insert, and works out what each entity
//! inherits.

use super::{Scene, spend};
use crate::drawing::WarningKind;
use crate::dxf::ReadError;
use crate::dxf::array::Array;
use crate::dxf::canvas::Appearance;
use crate::dxf::colors::own_color;
use crate::dxf::document::Layer;
use crate::dxf::groups::{GroupReader, quoted};
use crate::dxf::objects::{BadFilter, Filter};
use crate::dxf::record::Record;
use crate::dxf::space::{Space, triple};
use crate::dxf::strings::key;
use crate::input::Limit;

/// Reading a block again counts as one segment for this many bytes.
const BYTES_PER_SEGMENT: usize = 64;

impl<'a> Scene<'a, '_> {
    /// Draws the entities from `start` to the end of their block or section. `around` is the
    /// appearance of the `INSERT` that they are drawn for.
    pub(super) fn entities(
        &mut self,
        start: GroupReader<'a>,
        space: &Space,
        around: Appearance<'a>,
    ) -> Result<(), ReadError> {
        let mut record = Record::before(start);
        // The latest `INSERT`, whose attributes follow it. It has no appearance if it is hidden.
        let mut owner: Option<(Option<Appearance<'a>>, Array)> = None;
        while record.advance()?
            && !matches!(record.kind, b"ENDSEC" | b"ENDBLK" | b"BLOCK" | b"SECTION")
        {
            if let (b"ATTRIB", Some((insert, array))) = (record.kind, owner) {
                if let Some(appearance) = insert.and_then(|insert| self.appearance(&record, insert))
                {
                    self.attribute(&record, space, appearance, array)?;
                }
                continue;
            }
            let appearance = self.appearance(&record, around);
            owner = (record.kind == b"INSERT").then(|| (appearance, Array::of(&record, space)));
            if let Some(appearance) = appearance {
                record.check_numbers()?;
                match record.kind {
                    b"INSERT" | b"DIMENSION" | b"ARC_DIMENSION" => {
                        self.insert(&record, space, appearance)?
                    }
                    _ => self.entity(&record, space, appearance)?,
                }
            }
        }
        if record.kind.is_empty() {
            return Err(ReadError::at(
                record.after.line,
                "the file is cut short, among its entities",
            ));
        }
        // A block is parsed again for each copy, so its bytes count even if it draws nothing.
        let read = if self.open_blocks.is_empty() {
            0
        } else {
            start.left() - record.after.left()
        };
        spend(
            &mut self.segments,
            read / BYTES_PER_SEGMENT,
            Limit::Segments,
            &record,
        )
    }

    /// Resolves an entity's layer (group 8), line type (6), colour (62) and line type scale (48).
    /// Returns `None` if the entity is hidden.
    fn appearance(
        &mut self,
        record: &Record<'a>,
        around: Appearance<'a>,
    ) -> Option<Appearance<'a>> {
        // An entity on layer 0 takes the layer of its `INSERT`.
        let name = record
            .text(8)
            .map(<[u8]>::trim_ascii)
            .filter(|name| !matches!(*name, b"0" | b""))
            .unwrap_or(around.layer);
        if self.latest_layer.name != name {
            self.latest_layer = self
                .document
                .layers
                .get(&key(name))
                .copied()
                .unwrap_or(Layer::plain(name));
        }
        let layer = self.latest_layer;
        // Group 67 marks paper space, and group 60 an invisible entity.
        let is_on_paper = self.open_blocks.is_empty() && record.number(67) == 1.0;
        let is_hidden = is_on_paper
            || layer.is_frozen
            || (layer.is_off && record.kind != b"INSERT")
            || record.number(60) != 0.0;
        let line_type = match record.text(6).map(<[u8]>::trim_ascii) {
            Some(name) if name.eq_ignore_ascii_case(b"ByBlock") => around.line_type,
            Some(name) if !name.eq_ignore_ascii_case(b"ByLayer") => name,
            _ => layer.line_type,
        };
        // The colour 0 means "by block".
        let color = own_color(record).unwrap_or(if record.find(62) == Some(0.0) {
            around.color
        } else {
            layer.color
        });
        let line_scale =
            self.document.line_scale * record.find(48).filter(|&scale| scale > 0.0).unwrap_or(1.0);
        (!is_hidden).then_some(Appearance {
            layer: layer.name,
            color,
            line_type,
            line_scale,
        })
    }

    /// Draws the block that an `INSERT` or a dimension names in group 2.
    fn insert(
        &mut self,
        record: &Record<'a>,
        space: &Space,
        appearance: Appearance<'a>,
    ) -> Result<(), ReadError> {
        let name = record.text(2).unwrap_or_default();
        let Some(block) = self
            .document
            .blocks
            .get(&key(name))
            .filter(|block| !block.is_external)
        else {
            self.leave_out(record, " with no block in this file");
            return Ok(());
        };
        if self.open_blocks.contains(&key(name)) {
            return Err(ReadError::at(
                record.line,
                format!("the block {} contains itself", quoted(name)),
            ));
        }
        // This only tests the depth. The count is a temporary.
        spend(&mut self.open_blocks.len(), 1, Limit::Nesting, record)?;
        self.open_blocks.push(key(name));
        if record.kind == b"INSERT" {
            let scales = [41, 42, 43].map(|code| {
                record
                    .find(code)
                    .filter(|&scale| scale != 0.0)
                    .unwrap_or(1.0)
            });
            // From the block outwards: its base point goes to zero, and it is scaled, rotated
            // (group 50) and moved to the insertion point (10), in the object coordinates of the
            // `INSERT`.
            let first = space
                .of_object(record)
                .moved(triple(record.point_3d(10)))
                .turned(record.number(50))
                .scaled(scales)
                .moved(triple(block.base).map(|part| -part));
            let array = Array::of(record, space);
            spend(&mut self.copies, array.count(), Limit::Copies, record)?;
            let filter = self.filter(record);
            for offset in array.offsets() {
                let own = first.shifted(offset);
                if let Some(filter) = &filter {
                    self.begin_clip(filter, &own, record)?;
                }
                self.entities(block.entities, &own, appearance)?;
                if filter.is_some() {
                    self.painter.clips.pop();
                }
            }
        } else {
            // The block of a dimension is already in place, but for the offset in group 12.
            spend(&mut self.copies, 1, Limit::Copies, record)?;
            self.entities(
                block.entities,
                &space.moved(triple(record.point_3d(12))),
                appearance,
            )?;
        }
        self.open_blocks.pop();
        Ok(())
    }

    /// Returns the clip of an `INSERT`. A damaged one gives a warning, and clips nothing.
    #[inline(never)]
    fn filter(&mut self, insert: &Record<'_>) -> Option<Filter> {
        self.document.filter(insert).unwrap_or_else(|BadFilter| {
            self.painter
                .canvas
                .drawing
                .warnings
                .add_with(WarningKind::BadValue, || {
                    format!("the clip of the INSERT at line {}", insert.line)
                });
            None
        })
    }

    /// Starts clipping to `filter`, for the copy of a block whose coordinates are `space`.
    #[inline(never)]
    fn begin_clip(
        &mut self,
        filter: &Filter,
        space: &Space,
        insert: &Record<'_>,
    ) -> Result<(), ReadError> {
        let corners = filter.corners.iter().map(|&corner| space.point(corner));
        let outcome =
            self.painter
                .clips
                .push(corners, filter.is_inverted, self.painter.canvas.scale);
        self.check_and_spend(outcome, 0, insert)
    }

    /// Draws an `ATTRIB` once for each copy in its `INSERT`'s array. It is placed in the same space
    /// as the `INSERT`, not in that of the block.
    fn attribute(
        &mut self,
        record: &Record<'a>,
        space: &Space,
        appearance: Appearance<'a>,
        array: Array,
    ) -> Result<(), ReadError> {
        record.check_numbers()?;
        spend(&mut self.copies, array.count() - 1, Limit::Copies, record)?;
        array
            .offsets()
            .try_for_each(|offset| self.entity(record, &space.shifted(offset), appearance))
    }
}
