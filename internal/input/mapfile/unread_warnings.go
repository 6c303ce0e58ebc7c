package mapfile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// namesWith lists the columns of some bearings that held so many values that matter.
func (u *unreadColumns) namesWith(leastValues int, bearings ...bearing) string {
	var names []string
	for _, column := range u.columns {
		if slices.Contains(bearings, column.bearing) && len(column.values) >= leastValues {
			names = append(names, `"`+column.name+`"`)
		}
	}
	if names == nil {
		return ""
	}
	return reading.List(names)
}

// warnOfUnreadColumns is silent where the scenario has chosen the columns, or where they agree with what was read.
func (c *collector) warnOfUnreadColumns() {
	u := &c.unread
	c.warnOfUnreadPositions()
	c.warnOfUnreadAngles()
	c.warnOfUnreadHeights()
	c.warnOfUnreadIDs()
	for _, column := range u.columns {
		switch {
		case column.isOther || len(column.values) == 0:
		case column.bearing == anyUnit || column.bearing == heightUnit:
			c.warnOfUnreadUnit(column)
		case column.bearing == system || column.bearing == zone:
			c.warnOfUnreadSystem(column)
		}
	}
}

func (c *collector) warnOfUnreadPositions() {
	u := &c.unread
	switch others := u.namesWith(1, otherX, otherY, otherPosition); {
	case others == "" || c.columns.X != "" && c.columns.Y != "":
	case !c.file.HasAxisColumns:
		c.Warn("read the positions from %q, and not from %s; remove the column that is wrong", format.Shorten(u.x), others)
	default:
		c.Warn("read the positions from %q and %q, and not from %s; set %s.columns.x and y to confirm or change that",
			format.Shorten(u.x), format.Shorten(u.y), others, c.Section)
	}
}

func (c *collector) warnOfUnreadHeights() {
	u := &c.unread
	if !c.wantsHeights {
		// Equal heights are flat, and a z has a warning of its own.
		if others := u.namesWith(2, otherHeight); others != "" && !c.hasZ {
			c.Warn("the heights in %s are ignored: the simulation is flat; set nodes.heights to true for the radio "+
				"to heed them", others)
		}
		return
	}
	others := u.namesWith(1, otherHeight)
	if others == "" && u.z != "" && !slices.Contains(zNames, table.NewHeading(u.z).Stem) {
		others = u.namesWith(2, storey) // a height may be that above the floor
	}
	switch {
	case others == "" || c.columns.Z != "":
	case u.z != "":
		c.Warn("read the heights from %q, and not from %s; set %s.columns.z to confirm that, or to name another "+
			"column, such as one of their sum", format.Shorten(u.z), others, c.Section)
	default:
		c.Warn("read no heights from %s; set %s.columns.z to the one that holds them", others, c.Section)
	}
}

// warnOfUnreadUnit applies none, as a column of units may be that of the sensors' readings.
func (c *collector) warnOfUnreadUnit(column *unreadColumn) {
	crs := &c.file.CRS
	isOfHeights := column.bearing == heightUnit || crs.Kind == coordsys.Degrees
	metres := cmp.Or(crs.Metres, 1)
	if isOfHeights {
		metres = cmp.Or(c.file.HeightUnit, metres)
	}
	first := table.UnitNamed(column.values[0])
	isAnother := func(name string) bool { return table.UnitNamed(name) != first }
	says := fmt.Sprintf("%q says %s, and is not read", format.Shorten(column.name), reading.List(column.values))
	switch {
	case isOfHeights && (!c.wantsHeights || !c.hasZ):
	case slices.ContainsFunc(column.values, isAnother):
		c.Warn("%s; if those are the units of the positions, convert them to one", says)
	case float64(first) == metres:
	case isOfHeights:
		c.Warn(`%s; if that is the unit of the heights, put it in their heading, as in "z (%s)"`,
			says, format.Shorten(column.values[0]))
	default:
		crs.Caveat = cmp.Or(crs.Caveat, says)
	}
}

func (c *collector) warnOfUnreadSystem(column *unreadColumn) {
	crs, named := c.file.CRS, coordsys.Named(column.values[0])
	const wgs84 = 4326
	isWGS84 := named.Kind == coordsys.Degrees && (named.Code == 0 || named.Code == wgs84 && crs.Kind == coordsys.Degrees)
	says := fmt.Sprintf("%q says %s, and is not read", format.Shorten(column.name), reading.List(column.values))
	code := "…"
	if named.Code != 0 {
		code = strconv.Itoa(named.Code)
	}
	switch {
	case len(column.values) > 1:
		c.Warn("%s; if the positions are in several coordinate systems, convert them to one", says)
	case isWGS84 && (crs.Code == 0 || crs.Code == wgs84), crs.Code != 0 && (named.Code == 0 || named.Code == crs.Code):
	default:
		c.Warn(`%s; put the code of the coordinate system in the headings, as in "%s (EPSG:%s)"`,
			says, format.Shorten(c.unread.x), code)
	}
}
