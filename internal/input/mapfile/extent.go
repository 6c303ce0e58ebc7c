package mapfile

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

const (
	invalidLevel = "put <obstacle> on every floor, as the level cannot be read " +
		"(write whole numbers from -200 to 200, as in 0, -1, 0;2 or 0-3)"
	halfLevel     = "put <obstacle> with a half level on the floors both below and above it"
	ordinalLevel  = "counted the ground floor as 0 for <floor> such as 1st (subtract 1 if that is the ground floor)"
	invalidBottom = "stood <obstacle> on the ground, as the height of the underside cannot be read or is above the top"
	openArea      = "left out <indoor area> with no walls (obstacles.filter chooses others)"
)

// highestTop is in metres. Anything higher is a code for "unknown", such as 9999.
const highestTop = 1000

// statedExtent is an obstacle's extent as its properties give it, until the file's unit is known.
type statedExtent struct {
	floors      []int
	top, bottom table.Length
	// invalidTop and invalidBottom name the property that could not be read.
	invalidTop, invalidBottom string
	topFrom                   string
	hasInvalidLevel           bool
	remark                    reading.WarningKind
	remarkOn                  string
}

func (c *collector) wantsExtents() bool { return c.wantsTops || c.wantsLevels }

func (c *collector) extentOf(p properties) *statedExtent {
	values := c.keys.valuesOf(p)
	e := &statedExtent{}
	if c.wantsLevels {
		c.readLevels(e, &values, p)
	}
	if c.wantsTops && e.floors == nil && !e.hasInvalidLevel {
		// OpenStreetMap's heights are in metres, whatever grid the map was converted to.
		isMetric := c.classify(p) != untagged
		c.readTop(e, &values, isMetric)
		c.readBottom(e, &values, isMetric)
	}
	return e
}

// readLevels prefers a building's range of levels to its one level, which is only that of its entrance.
func (c *collector) readLevels(e *statedExtent, values *statedValues, p properties) {
	level := cmp.Or(values[ownLevels], values[relationLevels])
	if c.keys.floorKey == "" && p.isOvertureBuilding() {
		level = statedValue{} // only an order of drawing
	}
	lowest, hasLowest := table.ParseFloor(values[lowestLevel].text)
	highest, hasHighest := table.ParseFloor(values[highestLevel].text)
	storeys, hasStoreys := countOf(values[storeyCount])
	basements, _ := countOf(values[basementCount])
	entrance, isOneLevel := table.ParseFloor(level.text)
	isWhole := level.text == "" || isOneLevel && entrance >= 0 && c.keys.floorKey == "" && c.classify(p) == building
	switch {
	case isWhole && (hasHighest || hasStoreys) && isInvalidFloor(values[lowestLevel]):
		e.refuseLevel(values[lowestLevel])
	case isWhole && hasHighest:
		e.addSpan(values[highestLevel], min(cmp.Or(lowest, -basements), highest), highest)
	case isWhole && hasStoreys && c.wantsTops: // its height says more
	case isWhole && (hasStoreys || basements > 0 && values[storeyCount].text == "0"):
		if !hasLowest {
			lowest = -basements
		}
		e.addSpan(values[storeyCount], lowest, max(lowest, math.Ceil(storeys)-1))
	default:
		e.addLevels(level)
		e.addLevels(values[repeatedLevels])
	}
	slices.Sort(e.floors)
	e.floors = slices.Clone(slices.Compact(e.floors)) // frees what was repeated
	if e.hasInvalidLevel {
		e.floors = nil
	}
}

func (e *statedExtent) addLevels(v statedValue) {
	if v.text == "" {
		return
	}
	spans, ok := table.ParseLevels(v.text)
	if !ok || len(v.text) >= longestLevels {
		e.refuseLevel(v)
		return
	}
	if table.IsOrdinalFloor(v.text) && !e.hasInvalidLevel {
		e.remark, e.remarkOn = ordinalLevel, v.String()
	}
	for _, span := range spans {
		e.addSpan(v, span[0], span[1])
	}
}

func (e *statedExtent) addSpan(v statedValue, low, high float64) {
	if e.hasInvalidLevel {
		return
	}
	if low < -scene.MaxFloor || high > scene.MaxFloor {
		e.refuseLevel(v)
		return
	}
	if low != math.Floor(low) || high != math.Floor(high) {
		e.remark, e.remarkOn = halfLevel, v.String()
	}
	for floor := int(math.Floor(low)); floor <= int(math.Ceil(high)); floor++ {
		e.floors = append(e.floors, floor)
	}
}

func (e *statedExtent) refuseLevel(v statedValue) {
	e.hasInvalidLevel = true
	e.remark, e.remarkOn = invalidLevel, v.String()
}

// isInvalidFloor allows for a shapefile's building_m, which may be the building's material.
func isInvalidFloor(v statedValue) bool {
	_, ok := table.ParseFloor(v.text)
	return !ok && v.text != "" && format.PlainName(v.key) != "buildingm"
}

// countOf reads a number of storeys, which may end in a half.
func countOf(v statedValue) (count float64, ok bool) {
	if v.text == "" {
		return 0, false
	}
	length, ok := table.ParseLength(v.text)
	if !ok || length.HasUnit || length.Value <= 0 || length.Value > scene.MaxFloor {
		return 0, false
	}
	return length.Value, true
}

// lengthOf applies the unit of the property's name.
func lengthOf(v statedValue, isMetric bool) (length table.Length, ok bool) {
	if v.text == "" {
		return length, false
	}
	length, ok = table.ParseLength(v.text)
	if ok && !length.HasUnit && (v.unit != table.NoUnit || isMetric) {
		length = table.Length{Value: length.Value * float64(cmp.Or(v.unit, 1)), HasUnit: true}
	}
	return length, ok
}

// readTop takes a height of 0 or less for a missing one, which is how most national maps write that.
func (c *collector) readTop(e *statedExtent, values *statedValues, isMetric bool) {
	stated, counted := values[topHeight], cmp.Or(values[storeyCount], values[looseStoreyCount])
	height, hasHeight := lengthOf(stated, isMetric)
	roof, hasRoof := lengthOf(values[roofAltitude], true)
	ground, hasGround := lengthOf(values[groundAltitude], true)
	storeys, hasStoreys := countOf(counted)
	switch {
	case hasHeight && height.Value > 0:
		e.top, e.topFrom = height, stated.key
	case !hasHeight && stated.text != "":
		e.invalidTop = stated.String()
	case hasRoof && hasGround && roof.Value > ground.Value:
		e.top = table.Length{Value: roof.Value - ground.Value, HasUnit: true}
		e.topFrom = values[roofAltitude].key
	case hasStoreys:
		attics, _ := countOf(values[roofStoreys])
		roof, hasRoof = lengthOf(values[roofHeight], true)
		if !hasRoof || roof.Value < 0 {
			roof.Value = float64(attics * c.floorHeight)
		}
		e.top = table.Length{Value: float64(storeys*c.floorHeight) + roof.Value, HasUnit: true}
		e.topFrom = counted.key
	default:
		if unread := cmp.Or(stated, counted, values[roofAltitude]); unread.text != "" {
			e.invalidTop = unread.String()
		}
	}
}

func (c *collector) readBottom(e *statedExtent, values *statedValues, isMetric bool) {
	stated := values[bottomHeight]
	bottom, ok := lengthOf(stated, isMetric)
	skipped, isRaised := countOf(values[lowestLevel])
	switch {
	case ok && bottom.Value > 0:
		e.bottom = bottom
	case !ok && stated.text != "":
		e.invalidBottom = stated.String()
	case isInvalidFloor(values[lowestLevel]):
		e.invalidBottom = values[lowestLevel].String()
	case isRaised:
		e.bottom = table.Length{Value: skipped * c.floorHeight, HasUnit: true}
	}
}

// unmodelled drops the reasons for being off the ground that an obstacle's floors or underside now express.
func (c *collector) unmodelled(reasons, p properties) properties {
	if len(reasons) == 0 || !c.wantsExtents() {
		return reasons
	}
	e := c.extentOf(p)
	return slices.DeleteFunc(reasons, func(reason reading.Property) bool {
		if reason.Key == "building" {
			return e.floors != nil && reason.Value == "underground" || reason.Value == "bridge" && e.isRaised()
		}
		isAbove := reason.Key == "min_height" || reason.Key == "building:min_level" ||
			slices.Contains([]string{"overhead", "roof", "rooftop"}, reason.Value)
		return isAbove && e.isRaised() || !isAbove && e.floors != nil && (e.floors[0] < 0 || reason.Key == "tunnel")
	})
}

func (e *statedExtent) isRaised() bool {
	return e.bottom.Value > 0 || e.floors != nil && e.floors[0] > 0
}

// skipsOpenArea leaves out what OpenStreetMap's indoor tagging defines as having no walls.
func (c *collector) skipsOpenArea(name string, p properties) bool {
	isOpen := c.wantsLevels && len(c.Filter) == 0 && slices.Contains([]string{"area", "corridor"}, p.tag("indoor"))
	if isOpen {
		c.Note(openArea, name)
	}
	return isOpen
}

func (c *collector) isIndoorWall(p properties) bool {
	return c.wantsLevels && p.tag("indoor") == "wall" && p.tag("area") != "yes"
}
