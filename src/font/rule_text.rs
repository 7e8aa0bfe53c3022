//! What each rule finds and how to mend it, in words for reports.

use super::Rule;

impl Rule {
    /// What it finds, in a few words.
    pub const fn summary(self) -> &'static str {
        self.text()[0]
    }

    /// What it finds and why that matters, in a sentence or two.
    pub const fn description(self) -> &'static str {
        self.text()[1]
    }

    /// How such a fault is usually mended.
    pub const fn help(self) -> &'static str {
        self.text()[2]
    }

    const fn text(self) -> [&'static str; 3] {
        match self {
            Self::Kink => [
                "A joint is nearly smooth",
                "The outline turns by a few degrees at a point that looks as if it should be smooth. That shows as a bump at large sizes.",
                "Line up the two handles and mark the point as smooth, or make it a clear corner.",
            ],
            Self::CurvatureJump => [
                "The curvature jumps at a smooth joint",
                "Two curves share their direction at a joint, but one bends much more than the other, so the eye sees a flat spot.",
                "Harmonise the joint, or balance the lengths of its handles.",
            ],
            Self::MissingExtremum => [
                "A curve has no point at its extreme",
                "A curve reaches further in x or y than its ends do. Hinting and many tools expect a point there.",
                "Add a point at the extreme, with horizontal or vertical handles.",
            ],
            Self::Inflection => [
                "A cubic bends both ways",
                "One segment changes the direction of its bend, which interpolates and converts to quadratics poorly.",
                "Add a point at the inflection, or move the handles to one side of the curve.",
            ],
            Self::Cusp => [
                "The outline stops and turns back",
                "The outline reverses its direction and leaves a spike, which may show as a stray hair.",
                "Remove the point or shorten the handle that makes the spike.",
            ],
            Self::SelfIntersection => [
                "A contour crosses itself",
                "A contour winds round some area backwards or twice, so renderers may fill it differently.",
                "Move the points apart, or remove the overlap.",
            ],
            Self::Overlap => [
                "Two contours cross",
                "Contours overlap, which shows in outlined text, on cutters and in some renderers.",
                "Remove the overlaps when a static font is built. A variable font may keep them.",
            ],
            Self::Direction => [
                "A contour runs the wrong way round",
                "A contour's direction makes it fill a counter, or cut a hole where there should be ink.",
                "Reverse the contour, or let the editor correct the path directions.",
            ],
            Self::TinySegment => [
                "A segment is too short to see",
                "A segment of under three thousandths of the em adds a point, and often a false corner.",
                "Merge its two points.",
            ],
            Self::DuplicateSegment => [
                "A contour or a run of segments is there twice",
                "The same outline is drawn twice, which darkens its edge and cancels under the even-odd rule.",
                "Delete one copy.",
            ],
            Self::ZeroHandle => [
                "A handle lies on its point",
                "A curve's handle has no length, so the curvature is extreme at that end.",
                "Pull the handle out along the curve's direction.",
            ],
            Self::NearlyAligned => [
                "A line is nearly horizontal or vertical",
                "A line leans by a fraction of a degree, which blurs an edge that should be sharp.",
                "Give both of its ends the same x or the same y.",
            ],
            Self::OpenContour => [
                "A contour is not closed",
                "A source has an open contour, which a compiler drops or closes with a straight line.",
                "Close the contour, or remove it.",
            ],
            Self::Incompatible => [
                "Two masters can't be interpolated",
                "A glyph's masters differ in their contours, points or components, so no variable font can be built from them.",
                "Give every master the same contours, points and components, in the same order.",
            ],
            Self::StartPoint => [
                "A contour starts at different points in two masters",
                "The points of a contour don't correspond between masters, so it twists on the way from one to the other.",
                "Start the contour at the same feature in every master.",
            ],
            Self::ContourOrder => [
                "Two masters list their contours in different orders",
                "Contours or components change places between masters, and pass through each other on the way.",
                "Put the contours and components in the same order in every master.",
            ],
            Self::MasterDirection => [
                "A contour runs opposite ways in two masters",
                "The contour turns inside out on the way from one master to the other.",
                "Reverse the contour in the master that the finding names.",
            ],
            Self::LostWeight => [
                "A contour thins or collapses between masters",
                "A contour has much less area between two masters than either leads one to expect.",
                "Check that its points correspond, or add an intermediate master for the glyph.",
            ],
            Self::InterpolatedKink => [
                "A smooth joint kinks between masters",
                "A joint is smooth in two masters, but both its angle and the ratio of its handles differ, so it breaks between them.",
                "Give the joint the same angle, or the same ratio of handle lengths, in both masters.",
            ],
            Self::InterpolatedCrossing => [
                "Contours cross between masters",
                "At some place in the design space, ink turns inside out or parts run into each other, though they don't in any master.",
                "Move the parts further apart in the nearest masters, or add an intermediate master.",
            ],
        }
    }
}
