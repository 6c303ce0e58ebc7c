package loader

import (
	"maps"
	"slices"

	"thetanet/internal/input/reading"
)

// selectByColumns finds the sensors of nodes.file that each selector by column matches. It runs once they have
// their ids, and before the crop, while their columns are still in step with them.
func (ld *loader) selectByColumns() error {
	selected := map[string][]string{}
	for key, selector := range ld.Selectors() {
		if selector.Columns == nil {
			continue
		}
		filter := reading.Filter(selector.Columns)
		for i, properties := range ld.sensorFile.properties {
			if filter.Passes(properties) {
				selected[key] = append(selected[key], ld.sensorFile.sensors[i].ID)
			}
		}
		if len(selected[key]) == 0 {
			return ld.Errorf(key, "no sensor of %s matches: %s", ld.Nodes.File, ld.describeColumns(filter))
		}
		ld.warnOfUnmatchedValues(key, filter)
		ld.loaded.Physical.Selected = selected
	}
	return nil
}

// warnOfUnmatchedValues finds a mistyped value in a list whose others match.
func (ld *loader) warnOfUnmatchedValues(key string, filter reading.Filter) {
	for _, column := range slices.Sorted(maps.Keys(filter)) {
		for _, value := range filter[column] {
			alone := reading.Filter{column: {value}}
			if !slices.ContainsFunc(ld.sensorFile.properties, alone.Passes) {
				ld.warn("%s: no sensor has the value %.40q: %s", key, value, ld.describeColumns(alone))
			}
		}
	}
}

func (ld *loader) describeColumns(filter reading.Filter) string {
	counts := reading.ValueCounts{}
	for _, properties := range ld.sensorFile.properties {
		counts.Add(properties, filter)
	}
	return counts.Explain(filter)
}
