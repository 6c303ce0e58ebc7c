package mapfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// heightNames are sought only where heights are asked for, as a tree's height is not that of its sensor.
var heightNames = slices.Concat(zNames, []string{"height", "höhe", "hauteur", "altura"})

var noHeight = math.NaN()

// noteHeight keeps the z of the position that was read last at a place, for the node that may be made of it.
func (c *collector) noteHeight(at Point, z float64) {
	c.hasZ = c.hasZ || z != 0 && !math.IsNaN(z)
	if c.wantsHeights {
		c.heightAt[at] = z
		c.typedHeights.lastHasUnit = false
	}
}

// noteHeightCell reads a z that is written as text. An invalid one is an error only where heights are asked for.
func (c *collector) noteHeightCell(at Point, cell string, decimal byte) error {
	z, ok := table.ParseNumber(cell, decimal)
	hasUnit := false
	// A bare number would take the mark of feet for one that groups thousands.
	if c.wantsHeights && (!ok || strings.ContainsAny(cell, `'’"`)) {
		if length, isLength := table.ParseLength(cell); isLength {
			z, hasUnit = length.Value, length.HasUnit
			ok = true
		}
	}
	if !ok {
		z = noHeight
	}
	c.noteHeight(at, z)
	c.typedHeights.lastHasUnit = hasUnit
	if c.wantsHeights && !ok && !table.IsMissing(cell) {
		return fmt.Errorf("the height %q is not a number; fix it, or choose another column with %s.columns.z",
			format.Shorten(cell), c.Section)
	}
	return nil
}

// noteHeightProperty lets a property give the height of a point that has none of its own, or whose z is overruled.
func (c *collector) noteHeightProperty(at Point, p properties) error {
	c.seeUnreadFloor(p)
	if !c.wantsHeights {
		return nil
	}
	if c.columns.Z != "" {
		c.noteHeightUnit([]string{c.columns.Z}, 0)
		c.noteUsedColumn(c.columns.Z)
		return c.noteHeightCell(at, p.value(c.columns.Z), '.')
	}
	if z, isNoted := c.heightAt[at]; isNoted && !math.IsNaN(z) {
		c.unread.seeHeights(p, "", z)
		return nil
	}
	for _, name := range heightNames {
		isIt := func(each reading.Property) bool { return reading.SameKey(each.Key, name) && each.Value != "" }
		if i := slices.IndexFunc(p, isIt); i >= 0 {
			err := c.noteHeightCell(at, p[i].Value, '.')
			c.noteUsedColumn(p[i].Key)
			c.unread.seeHeights(p, p[i].Key, c.heightAt[at])
			return err
		}
	}
	c.unread.seeHeights(p, "", noHeight)
	return nil
}

// keepHeight gives the node that has just been added its z.
func (c *collector) keepHeight(at Point) error {
	z, isNoted := c.heightAt[at]
	if !isNoted {
		z = noHeight
	}
	delete(c.heightAt, at)
	if c.typedHeights.lastHasUnit && isNoted {
		c.typedHeights.inMetres = append(c.typedHeights.inMetres, len(c.file.Heights))
	}
	c.file.Heights = append(c.file.Heights, z)
	if math.Abs(z) > plane.MaxCoordinate {
		return fmt.Errorf("%g is not a height; fix or remove it", z)
	}
	return nil
}

// noteHeightUnit reads a heading such as "z (cm)".
func (c *collector) noteHeightUnit(header []string, column int) {
	c.file.HeightUnit = max(0, float64(table.NewHeading(table.CellAt(header, column)).Unit))
}

// typedHeights keeps track of the heights that name their own unit, as in "40 ft".
type typedHeights struct {
	lastHasUnit bool
	inMetres    []int // the nodes, ascending
}

// unifyHeightUnits puts every height in metres, if any names its own unit.
func (c *collector) unifyHeightUnits() {
	if c.typedHeights.inMetres == nil {
		return
	}
	stated := cmp.Or(c.file.HeightUnit, c.file.CRS.HeightUnit)
	unit := cmp.Or(stated, c.unitOfPlane()*c.scale)
	var bare format.Tally
	for i, z := range c.file.Heights {
		if _, hasUnit := slices.BinarySearch(c.typedHeights.inMetres, i); !hasUnit && z != 0 && !math.IsNaN(z) {
			c.file.Heights[i] = z * unit
			bare.Add(cmp.Or(c.file.Nodes[i].ID, "node "+strconv.Itoa(i+1)))
		}
	}
	c.file.HeightUnit = 1
	if bare.Count > 0 && stated == 0 {
		c.Warn(`took %s with no unit to be in %s, though others have a unit: %s; to confirm or change that, `+
			`put the unit in the heading, as in "z (m)"`, bare.Of("height"), nameOfUnit(unit), &bare)
	}
}

func (c *collector) warnOfIgnoredZ() {
	switch {
	case !c.hasZ || c.wantsHeights || c.wantsAreas:
	case c.role == Nodes && c.is3D:
		c.Warn("z is ignored; set nodes.heights to true to use it")
	case c.role == Nodes:
		c.Warn("z is ignored: the simulation is flat; set nodes.heights to true for the radio model to use it")
	case c.wantsExtents() && c.file.Format == kmlFormat:
	case c.is3D:
		c.Warn("the z of the corners is ignored: the ground is flat, and only properties give heights and floors")
	default:
		c.Warn("z is ignored: the simulation is flat")
	}
}
