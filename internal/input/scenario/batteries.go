package scenario

import (
	"maps"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/radio"
)

// anyHas reports whether something holds of the common settings, or of an entry of radio.nodes.
func (r Radio) anyHas(holds func(radio.Settings) bool) bool {
	for _, own := range r.Nodes {
		if holds(r.With(&own)) {
			return true
		}
	}
	return holds(r.Settings)
}

// HasBatteries reports whether any radio has a battery that can run out.
func (r Radio) HasBatteries() bool {
	return r.anyHas(func(s radio.Settings) bool { return s.Battery > 0 })
}

// HasReadingEnergy reports whether any node pays for the messages that it originates.
func (r Radio) HasReadingEnergy() bool {
	return r.anyHas(func(s radio.Settings) bool { return s.ReadingEnergy > 0 })
}

// HasEnergyBeyondRadio reports whether any node has a reading_energy or a self_discharge.
func (r Radio) HasEnergyBeyondRadio() bool {
	return r.anyHas(func(s radio.Settings) bool { return s.ReadingEnergy > 0 || s.SelfDischarge > 0 })
}

// batteryRules find a self-discharge with no battery, and values that look as if their unit was left out.
func (a *linter) batteryRules() {
	a.noEffect(!a.Radio.HasBatteries(), "on a battery that never runs out; set radio.battery above 0",
		"radio", "self_discharge")
	a.missingUnitRules("radio", a.Radio.Settings)
	for _, name := range slices.Sorted(maps.Keys(a.Radio.Nodes)) {
		var own *radio.Overrides
		for _, layer := range a.layersOf(name) {
			own = new(a.Radio.Nodes[layer]).Over(own)
		}
		a.missingUnitRules(join("radio.nodes", name), a.Radio.With(own))
	}
}

func (a *linter) missingUnitRules(section string, its radio.Settings) {
	isNew := func(key string) bool { return a.origins.given(key) && !a.has(key) }
	if key := join(section, "self_discharge"); isNew(key) && its.SelfDischarge == 1 {
		a.warnAlwaysf(key, "is the whole battery in a year, as a bare 1 means 100%%; for one per cent, write 1%%")
	}
	if key := join(section, "reading_energy"); isNew(key) && its.Battery > 0 && its.ReadingEnergy >= its.Battery {
		a.warnAlwaysf(key, "one reading of %s J depletes a battery of %s J; a bare number is in joules, "+
			"so write a unit, as in 20mJ", format.Number(its.ReadingEnergy), format.Number(its.Battery))
	}
}
