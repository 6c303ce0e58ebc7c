package mapfile

import (
	"cmp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// quantity is what a property says about where a feature stands in the third dimension.
type quantity uint8

const (
	noQuantity quantity = iota
	topHeight
	bottomHeight
	roofAltitude
	groundAltitude
	roofHeight
	roofStoreys
	storeyCount
	looseStoreyCount // under a name that may also list a wall's floors
	basementCount
	lowestLevel
	highestLevel
	ownLevels
	repeatedLevels
	relationLevels
	quantities
)

// relationLevelKey is where osmtogeojson puts the level of the relation that holds a room.
const relationLevelKey = "relations.reltags.level"

// floorNames are those of a node's or an obstacle's floor, best first.
const floorNames = "floor level storey story floor_number floor_no floor_num level_number lvl " +
	"étage etage niveau geschoss stockwerk ebene planta piso verdieping"

// quantityNames are best first. A unit is the one that the name's source defines.
var quantityNames = []struct {
	quantity quantity
	unit     table.Unit
	names    string
}{
	{topHeight, table.NoUnit, "height building:height"},
	// CityGML, IGN's BD TOPO, Ordnance Survey, OpenMapTiles and OpenStreetMap
	{topHeight, 1, "measuredHeight hauteur RelHMax render_height est_height"},
	{topHeight, 0.3048, "heightroof height_roof"}, // New York City
	{topHeight, table.NoUnit, "bldg_height höhe hoehe gebäudehöhe hoogte altura altezza"},
	{bottomHeight, table.NoUnit, "min_height render_min_height"},
	{roofAltitude, 1, "b3_h_dak_70p b3_h_70p h_dak_70p b3_h_dak_max"}, // 3DBAG
	{groundAltitude, 1, "b3_h_maaiveld h_maaiveld"},
	{roofHeight, 1, "roof:height"},
	{roofStoreys, table.NoUnit, "roof:levels"},
	{storeyCount, table.NoUnit, "building:levels num_floors storeysAboveGround numberOfFloorsAboveGround " +
		"nb_etages nombre_d_etages b3_bouwlagen"},
	{looseStoreyCount, table.NoUnit, "levels floors storeys stories"},
	{basementCount, table.NoUnit, "building:levels:underground num_floors_underground storeysBelowGround"},
	{lowestLevel, table.NoUnit, "min_level building:min_level min_floor"},
	{highestLevel, table.NoUnit, "max_level building:max_level"},
	{bottomHeight, 1, "building:min_height"}, // after building:min_level, whose first ten letters it shares
	{ownLevels, table.NoUnit, floorNames},
	{repeatedLevels, table.NoUnit, "repeat_on"},
	{relationLevels, table.NoUnit, relationLevelKey},
}

// keyMeaning is what a property's key stands for.
type keyMeaning struct {
	quantity quantity
	rank     int // the lowest is the best
	unit     table.Unit
}

// statedValue is the best property that a feature has for one quantity.
type statedValue struct {
	keyMeaning
	key, text string
}

func (v statedValue) String() string { return format.Shorten(v.key) + "=" + format.Shorten(v.text) }

// statedValues are a feature's, by quantity.
type statedValues [quantities]statedValue

// keyFinder finds the quantities among properties. A file's features share their few keys.
type keyFinder struct {
	// heightKey and floorKey are the scenario's choices, which replace the usual names.
	heightKey, floorKey string
	known               map[string]keyMeaning
	hasNamed            [quantities]bool // some feature has the key that the scenario names
}

func (f *keyFinder) meaningOf(key string) keyMeaning {
	meaning, isKnown := f.known[key]
	if !isKnown {
		meaning = f.lookUp(key)
		const mostKept = 10_000
		if len(f.known) < mostKept {
			f.known[key] = meaning
		}
	}
	return meaning
}

func (f *keyFinder) lookUp(key string) keyMeaning {
	// A nested member, such as roof.height, is not the feature's own.
	own := strings.TrimPrefix(strings.TrimPrefix(key, "tags."), "bldg:")
	heading := table.NewHeading(strings.ReplaceAll(own, ".", "_"))
	usual := usualMeaning(key, heading)
	// The scenario may add the unit that the file leaves out, as in "HGT (ft)".
	withoutUnit, _, _ := strings.Cut(f.heightKey, "(")
	switch {
	case isNamedKey(key, f.floorKey):
		f.hasNamed[ownLevels] = true
		return keyMeaning{quantity: ownLevels}
	case isNamedKey(key, f.heightKey) || isNamedKey(key, strings.TrimSpace(withoutUnit)):
		f.hasNamed[topHeight] = true
		if usual.quantity == storeyCount || usual.quantity == looseStoreyCount {
			return keyMeaning{quantity: storeyCount}
		}
		return keyMeaning{quantity: topHeight, unit: max(0, cmp.Or(table.NewHeading(f.heightKey).Unit, usual.unit))}
	case f.heightKey != "" && (usual.quantity == topHeight || usual.quantity == roofAltitude),
		f.floorKey != "" && (usual.quantity == ownLevels || usual.quantity == relationLevels):
		return keyMeaning{}
	}
	return usual
}

func isNamedKey(key, name string) bool {
	plain := format.PlainName(name)
	return name != "" && (reading.SameKey(key, name) || isTagKey(key, name) ||
		plain != "" && format.PlainName(key) == plain)
}

func usualMeaning(key string, heading table.Heading) keyMeaning {
	rank := 0
	for _, group := range quantityNames {
		for name := range strings.FieldsSeq(group.names) {
			rank++
			if isTagKey(key, name) || heading.Stem == format.PlainName(name) {
				return keyMeaning{group.quantity, rank, max(0, cmp.Or(heading.Unit, group.unit))}
			}
		}
	}
	return keyMeaning{}
}

// levelLists are the quantities whose values may be a JSON list.
var levelLists = []quantity{ownLevels, repeatedLevels, relationLevels}

func (f *keyFinder) valuesOf(p properties) (values statedValues) {
	for _, each := range p {
		meaning := f.meaningOf(each.Key)
		text := strings.TrimSpace(each.Value)
		if meaning.quantity == noQuantity || table.IsMissing(text) || strings.EqualFold(text, "nan") {
			continue
		}
		switch best := &values[meaning.quantity]; {
		case best.text == "" || meaning.rank < best.rank:
			*best = statedValue{meaning, each.Key, text}
		case each.Key == best.key && text != best.text && slices.Contains(levelLists, meaning.quantity) &&
			len(best.text) < longestLevels:
			best.text += ";" + text
		}
	}
	return values
}

// longestLevels bounds the text of a list, which is enough for every floor.
const longestLevels = 4096
