package mapfile

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// extentTallies name the obstacles that lack what the scenario asks of them.
type extentTallies struct {
	features                      int
	levelless, topless, unreadTop format.Tally
	tops                          []float64
}

// finishExtents gives the outlines that are kept their extents, in metres, and names those that have none.
func (c *collector) finishExtents() error {
	if !c.wantsExtents() {
		return nil
	}
	if err := c.checkNamedKeys(); err != nil {
		return err
	}
	unit := c.unitOfBareHeights()
	var tallies extentTallies
	for i := range c.file.Outlines {
		outline := &c.file.Outlines[i]
		e := outline.stated
		outline.Extent, outline.stated = e.inMetres(unit), nil
		if i == 0 || outline.Name != c.file.Outlines[i-1].Name {
			c.tally(&tallies, outline, e)
		}
	}
	if c.wantsLevels {
		c.warnOfMissingLevels(&tallies)
	}
	if c.wantsTops {
		c.warnOfMissingTops(&tallies)
		c.warnOfAltitudes(tallies.tops)
	}
	return nil
}

func (c *collector) checkNamedKeys() error {
	const layout = "no obstacle has the property %q; fix obstacles.%s_property"
	switch keys := &c.keys; {
	case c.wantsTops && keys.heightKey != "" && !keys.hasNamed[topHeight]:
		return fmt.Errorf(layout, keys.heightKey, "height")
	case c.wantsLevels && keys.floorKey != "" && !keys.hasNamed[ownLevels]:
		return fmt.Errorf(layout, keys.floorKey, "floor")
	}
	return nil
}

// unitOfPlane is that of the file's x and y in metres, or 1 for degrees.
func (c *collector) unitOfPlane() float64 { return cmp.Or(c.unit, c.file.CRS.Metres, 1) }

// unitOfBareHeights takes heights to be in the map's own unit, unless that makes them absurd.
func (c *collector) unitOfBareHeights() float64 {
	unit := cmp.Or(c.file.CRS.HeightUnit, c.unitOfPlane())
	if unit == 1 && c.scale == 1 {
		return 1
	}
	var bare []float64
	var key string
	for _, outline := range c.file.Outlines {
		if e := outline.stated; e.top.Value > 0 && !e.top.HasUnit {
			bare, key = append(bare, e.top.Value), e.topFrom
		}
	}
	if bare == nil {
		return unit
	}
	const lowest, highest = 0.5, 500
	if median := lists.Median(bare) * unit; median < lowest || median > highest || c.scale != 1 {
		unit = 1
	}
	c.Warn(`the map is not in metres, and its heights are taken to be in %s; to confirm or change that, `+
		`give their unit in obstacles.height_property, as in "%s (m)"`, nameOfUnit(unit), format.Shorten(key))
	return unit
}

func nameOfUnit(metres float64) string {
	switch {
	case metres == 1:
		return "metres"
	case math.Abs(metres-table.MetresPer["ft"]) < 1e-5:
		return "feet"
	}
	return fmt.Sprintf("units of %g m", metres)
}

func (e *statedExtent) inMetres(unit float64) scene.Extent {
	metresIn := func(l table.Length) float64 {
		if !l.HasUnit {
			l.Value *= unit
		}
		return math.Round(l.Value*1e6) / 1e6
	}
	extent := scene.Extent{Top: metresIn(e.top), Bottom: metresIn(e.bottom), Floors: e.floors}
	if extent.Top > highestTop {
		e.invalidTop = fmt.Sprintf("%s gives %g m", format.Shorten(e.topFrom), extent.Top)
		extent.Top = 0
	}
	if extent.Bottom >= cmp.Or(extent.Top, highestTop) {
		e.invalidBottom = fmt.Sprintf("%g m", extent.Bottom)
		extent.Bottom = 0
	}
	return extent
}

func (c *collector) tally(t *extentTallies, outline *Outline, e *statedExtent) {
	with := func(value string) string { return outline.Name + " (" + value + ")" }
	t.features++
	if e.remark != "" {
		c.Note(e.remark, with(e.remarkOn))
	}
	if e.invalidBottom != "" {
		c.Note(invalidBottom, with(e.invalidBottom))
	}
	switch {
	case outline.Extent.Floors != nil || e.hasInvalidLevel:
	case outline.Extent.Top > 0:
		t.tops = append(t.tops, outline.Extent.Top)
	case e.invalidTop != "":
		t.unreadTop.Add(with(e.invalidTop))
	case c.wantsTops:
		t.topless.Add(outline.Name)
	default:
		t.levelless.Add(outline.Name)
	}
}

func (c *collector) warnOfMissingLevels(t *extentTallies) {
	switch without := t.levelless.Count + t.topless.Count + t.unreadTop.Count + len(t.tops); {
	case without == t.features && len(t.tops) == 0:
		c.Warn("no obstacle has a level, so each stands on every floor; name the property that holds it in "+
			"obstacles.floor_property (found: %s)", c.foundKeys())
	case t.levelless.Count > 0:
		c.Warn("put %s with no level on every floor: %s; give each a level, or leave it out with obstacles.exclude",
			t.levelless.Of("obstacle"), &t.levelless)
	}
}

func (c *collector) warnOfMissingTops(t *extentTallies) {
	outcome, advice := "no top", "; obstacles.default_height gives one"
	if c.defaultHeight > 0 {
		outcome, advice = "obstacles.default_height", ""
	}
	switch {
	case t.topless.Count == t.features && c.defaultHeight > 0 && !c.expectsTops:
	case t.topless.Count == t.features:
		c.Warn("no obstacle has a height, so each has %s; name the property that holds it in "+
			"obstacles.height_property (found: %s)", outcome, c.foundKeys())
	case t.topless.Count > 0:
		c.Warn("gave %s to %s with no height: %s%s", outcome, t.topless.Of("obstacle"), &t.topless, advice)
	}
	if t.unreadTop.Count > 0 {
		c.Warn(`gave %s to %s whose height is not a length above 0, such as 12, 12 m or 40': %s%s`,
			outcome, t.unreadTop.Of("obstacle"), &t.unreadTop, advice)
	}
}

func (c *collector) foundKeys() string {
	return reading.List(slices.Sorted(maps.Keys(c.keys.known)))
}

// altitudeWords are in the names of properties that count from the sea.
var altitudeWords = []string{"abs", "abshmax", "absh2", "alt", "altitude", "ele", "elev", "elevation", "amsl", "asl"}

// warnOfAltitudes relies on nearly every map having a low building.
func (c *collector) warnOfAltitudes(tops []float64) {
	const fewest, lowBuilding, tower = 3, 40, 250
	if len(tops) == 0 {
		return
	}
	lowest := slices.Min(tops)
	isNamedSo := hasAny(fineWords(c.keys.heightKey), altitudeWords)
	if isNamedSo || len(tops) >= fewest && lowest > lowBuilding || lists.Median(tops) > tower {
		c.Warn("the obstacles' heights, from %g to %g m, look like altitudes, but the ground is flat and at 0; "+
			"name a property with heights above the ground in obstacles.height_property", lowest, slices.Max(tops))
	}
}
