package mapfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/table"
)

// NoFloorColumn is the value of Columns.Floor that keeps a column such as "level" from being read as floors.
const NoFloorColumn = "none"

// findFloorColumn returns the column that the scenario names, or -1. It may be named by its number.
func (c *collector) findFloorColumn(header, names []string) (int, error) {
	if !c.wantsFloors || c.columns.Floor == "" || c.columns.Floor == NoFloorColumn {
		return -1, nil
	}
	column := table.IndexOfColumn(header, c.columns.Floor)
	if column < 0 {
		return -1, c.columnChoice().errNoColumn("floor", c.columns.Floor, header)
	}
	c.keys.floorKey = cmp.Or(table.CellAt(names, column), header[column])
	c.keys.hasNamed[ownLevels] = true
	clear(c.keys.known)
	return column, nil
}

// keepFloor gives the node that has just been added its floor.
func (c *collector) keepFloor(id string, p properties) error {
	values := c.keys.valuesOf(p)
	stated := cmp.Or(values[ownLevels], values[relationLevels])
	if stated.text == "" || c.columns.Floor == NoFloorColumn {
		c.file.Floors = append(c.file.Floors, math.NaN())
		return nil
	}
	floor, ok := table.ParseFloor(table.Unescape(stated.text))
	what := fmt.Sprintf("%q in %q", format.Shorten(stated.text), format.Shorten(stated.key))
	switch {
	case !ok || math.Abs(floor) > scene.MaxFloor:
		return fmt.Errorf("%s is not one floor from -%d to %[2]d; write a whole number, with 0 for the ground floor, "+
			"or set %s.columns.floor to another column or to %s", what, scene.MaxFloor, c.Section, NoFloorColumn)
	case floor != math.Floor(floor):
		return fmt.Errorf("%s is between two floors; write the floor below, and give the height above it as z", what)
	case table.IsOrdinalFloor(stated.text):
		c.Note(ordinalLevel, cmp.Or(id, "a node")+" ("+stated.String()+")")
	}
	c.file.Floors = append(c.file.Floors, floor)
	c.file.FloorColumn = cmp.Or(c.file.FloorColumn, stated.key)
	return nil
}

// seeUnreadFloor takes the properties of a point on a 3D site that has no floors.
func (c *collector) seeUnreadFloor(p properties) {
	if !c.is3D || c.wantsFloors {
		return
	}
	stated := c.keys.valuesOf(p)[ownLevels]
	if stated.text == "" {
		return
	}
	if column := c.unread.named(stated.key, storey); column != nil {
		column.see(stated.text, "", "", "")
	}
}

func (c *collector) finishFloors() error {
	if !c.wantsFloors || c.columns.Floor == NoFloorColumn {
		return nil
	}
	if c.columns.Floor != "" && !c.keys.hasNamed[ownLevels] {
		return fmt.Errorf("no point has the property %q; fix %s.columns.floor (found: %s)",
			c.columns.Floor, c.Section, c.foundKeys())
	}
	// A column called level may be how full a bin or a battery is.
	const tall = 30
	isHigh := func(floor float64) bool { return floor > tall }
	if c.columns.Floor == "" && slices.ContainsFunc(c.file.Floors, isHigh) {
		c.Warn("took %q as the floors, though some are above %d; set %s.columns.floor to confirm that, "+
			"or to another column, or to %s", format.Shorten(c.file.FloorColumn), tall, c.Section, NoFloorColumn)
	}
	return nil
}
