//! Walks usvg's tree of the stand-in, and builds the drawing from the source elements that it
//! names.

mod blend;
mod clips;
mod elements;
mod servers;
mod shapes;
mod state;
#[cfg(feature = "svg-text")]
mod text;

use std::collections::HashMap;

use kurbo::{Affine, Size};
use roxmltree::{Document, Node};

use crate::drawing::{Drawing, WarningKind, Warnings};
use crate::input::Limit;
use crate::input::xml::{href, line_of, quoted, svg_name};
use crate::parallel::Threads;
use crate::svg::css::Cascade;
#[cfg(feature = "svg-text")]
use crate::svg::embedded::{EmbeddedFonts, Resolver};
use crate::svg::lengths::{Attributes, Basis, DEFAULT_FONT_SIZE};
use crate::svg::pages::Pages;
use crate::svg::resolve::resolve;
use crate::svg::stand_in::StandIn;
use crate::svg::viewport::Page;
use crate::svg::{ReadError, ReadOptions, copies, css, hints};
use state::{Context, Place, Walk};

/// Builds the drawing of a parsed document. It is read up to four times, if text in embedded fonts
/// loses letters.
pub(super) fn drawing(
    document: &Document<'_>,
    options: &ReadOptions,
    threads: Threads,
) -> Result<Drawing, ReadError> {
    let mut attempt = 0;
    loop {
        match try_drawing(document, options, threads, attempt)? {
            Some(drawing) => return Ok(drawing),
            None => attempt += 1,
        }
    }
}

/// Runs the cascade, writes the stand-in, has usvg resolve it, and walks the tree.
///
/// Returns `None` if text in embedded fonts lost letters that a later attempt may keep.
fn try_drawing(
    document: &Document<'_>,
    options: &ReadOptions,
    threads: Threads,
    #[cfg_attr(not(feature = "svg-text"), allow(unused_variables))] attempt: usize,
) -> Result<Option<Drawing>, ReadError> {
    let root = document.root_element();
    if svg_name(root) != Some("svg") {
        return Err(ReadError::NotSvg {
            root: root.tag_name().name().into(),
        });
    }
    let over = |limit| ReadError::OverLimit {
        limit,
        line: line_of(root),
    };
    let mut drawing = Drawing::new(Size::ZERO);
    let basis = Basis {
        dpi: options.dpi,
        viewport: Size::ZERO,
        font_size: DEFAULT_FONT_SIZE,
    };
    // Media queries need the page's size, which may in turn depend on the font size. So the page is
    // read once without styles for them, and again with the root's font size.
    let unstyled = Page::new(&mut Attributes {
        node: root,
        basis,
        warnings: &mut Warnings::new(),
    })?;
    let texts = css::texts(document);
    let cascade =
        Cascade::new(&texts, unstyled.size(1.0, || None), &mut drawing.warnings).map_err(over)?;
    let root_basis = basis.with_font_size(cascade.in_place(root).get("font-size"));
    let page = Page::new(&mut Attributes {
        node: root,
        basis: root_basis,
        warnings: &mut drawing.warnings,
    })?;

    let mut stand_in =
        StandIn::new(root, &cascade, page.viewport.content_size, options).map_err(over)?;
    drawing
        .warnings
        .merge(std::mem::take(&mut stand_in.warnings));
    // The stand-in has no images; this keeps files closed even if one day it has.
    let mut resolvers = usvg::Resolvers::default();
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    #[cfg(feature = "svg-text")]
    let embedded = {
        let rules = stand_in.lays_out_text.then(|| cascade.font_faces());
        EmbeddedFonts::new(rules.unwrap_or_default(), root)
    };
    #[cfg(feature = "svg-text")]
    let fonts = Resolver::new(
        &embedded,
        crate::svg::text::Resolver::new(&options.fonts),
        attempt,
    );
    #[cfg(feature = "svg-text")]
    let resolvers = usvg::Resolvers {
        font: &fonts,
        ..resolvers
    };
    let mut copies = copies::Budget::new();
    #[cfg(feature = "svg-text")]
    copies.allow_for_glyphs(embedded.largest_glyph);
    let tree = resolve(&stand_in.xml, root, options, &resolvers, &mut copies)?;

    warn_of_broken_links(root, &stand_in, &mut drawing.warnings);
    for node in root.descendants().filter(|&node| hints::is_animation(node)) {
        drawing
            .warnings
            .add_with(WarningKind::Animation, || format!("line {}", line_of(node)));
    }
    hints::pixel_size(root, options.dpi)
        .into_iter()
        .for_each(|hint| drawing.warnings.add(hint));
    let mm_per_px = options.dpi.mm_per_px();
    let pages = Pages::new(
        root,
        Affine::scale(mm_per_px) * page.viewport.transform,
        options.page,
    )?;
    let context = Context {
        transform: pages.shift * Affine::scale(mm_per_px),
        basis: Basis {
            viewport: page.size(1.0, || None),
            ..basis
        },
        opacity: 1.0,
        hidden: false,
        layer: Place::Root,
        sublayer: None,
        is_copy: false,
        size_from_use: [None; 2],
    };
    let mut walk = Walk {
        stand_in: &stand_in,
        page: &page,
        drawing,
        loose_layer: None,
        copies,
        threads,
        options,
        resolvers: &resolvers,
        patterns: HashMap::new(),
        boxes: Vec::new(),
        mask: None,
        omits_text: options.no_text,
        #[cfg(feature = "svg-text")]
        fonts: &fonts,
        budget: Limit::Segments.value(),
    };
    walk.children(tree.root(), &context)?;
    let mut drawing = walk.drawing;
    #[cfg(feature = "svg-text")]
    if fonts.needs_another_attempt() {
        return Ok(None);
    } else {
        fonts.warn(&mut drawing.warnings);
    }
    drawing.page = page.size(mm_per_px, || drawing.bounds());
    pages.finish(&mut drawing);
    Ok(Some(drawing))
}

/// Warns of each `use` whose target is not in the document.
fn warn_of_broken_links(root: Node<'_, '_>, stand_in: &StandIn<'_>, warnings: &mut Warnings) {
    for node in root
        .descendants()
        .filter(|&node| svg_name(node) == Some("use"))
    {
        let Some(target) = href(node) else { continue };
        if target
            .strip_prefix('#')
            .and_then(|id| stand_in.element_by_id(id))
            .is_none()
        {
            warnings.add_with(WarningKind::BrokenLink, || {
                format!("line {}: {}", line_of(node), quoted(target))
            });
        }
    }
}
