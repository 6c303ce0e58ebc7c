package mapfile

import (
	"fmt"
	"math"
	"slices"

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
	}
}

// noteHeightCell reads a z that is written as text. An invalid one is an error only where heights are asked for.
func (c *collector) noteHeightCell(at Point, cell string, decimal byte) error {
	z, ok := table.ParseNumber(cell, decimal)
	if !ok {
		z = noHeight
	}
	c.noteHeight(at, z)
	if c.wantsHeights && !ok && !table.IsMissing(cell) {
		return fmt.Errorf("the height %q is not a number; fix it, or choose another column with %s.columns.z",
			format.Shorten(cell), c.Section)
	}
	return nil
}

// noteHeightProperty lets a property give the height of a point that has none of its own, or whose z is overruled.
func (c *collector) noteHeightProperty(at Point, p properties) error {
	if !c.wantsHeights {
		return nil
	}
	if c.columns.Z != "" {
		c.noteHeightUnit([]string{c.columns.Z}, 0)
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
