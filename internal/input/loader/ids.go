package loader

import (
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/scene"
)

// nameNodes gives every listed sensor and relay a unique id. It runs before
// the crop, so that a node keeps its id whatever the area.
func (ld *loader) nameNodes() error {
	if err := ld.checkTotal(); err != nil {
		return err
	}
	names := &namer{
		taken:  make(map[string]bool, len(ld.inlineSensors.sensors)+len(ld.sensorFile.sensors)),
		copies: map[string]int{},
		grid:   ld.Nodes.Grid.Columns * ld.Nodes.Grid.Rows,
		random: ld.Nodes.Random.Count,
	}
	// Inline sensors get their ids first, since the scenario most likely means them when it names one.
	ld.name(names, "n", &ld.inlineSensors, &ld.sensorFile)
	ld.name(names, "own-", &ld.relays.inline, &ld.relays.file)
	if len(ld.Area) > 0 {
		ld.loaded.IsGivenID = func(id string) bool { return names.taken[id] }
	}
	return nil
}

// name makes the layers' ids unique. A node with none gets the prefix and a number.
func (ld *loader) name(names *namer, prefix string, layers ...*layer) {
	var sensors []*scene.Sensor
	for _, l := range layers {
		for i := range l.sensors {
			sensors = append(sensors, &l.sensors[i])
		}
	}
	names.unnamed = 0
	var cleaned, renamed format.Tally
	var waiting []*scene.Sensor // they take what is left once every given id is claimed
	for _, sensor := range sensors {
		if id := format.Printable(sensor.ID); id != sensor.ID {
			sensor.ID = id
			cleaned.Add(id)
		}
		if sensor.ID == "" || !names.claim(sensor.ID) {
			waiting = append(waiting, sensor)
		}
	}
	for _, sensor := range waiting {
		if sensor.ID == "" {
			sensor.ID = names.fresh(prefix)
			continue
		}
		sensor.ID = names.copyOf(sensor.ID)
		renamed.Add(sensor.ID)
	}
	if cleaned.Count > 0 {
		ld.warn("replaced control characters with \"_\" in %s: %s", cleaned.Of("id"), &cleaned)
	}
	if renamed.Count > 0 {
		ld.warn("made %s distinct: %s", renamed.Of("repeated id"), &renamed)
	}
}

// namer hands out ids that no other sensor has.
type namer struct {
	taken        map[string]bool
	copies       map[string]int
	unnamed      int
	grid, random int // how many ids g0… and r0… are reserved
}

func (n *namer) claim(id string) bool {
	if isNumbered(id, "g", n.grid) || isNumbered(id, "r", n.random) {
		return false
	}
	before := len(n.taken)
	n.taken[id] = true
	return len(n.taken) > before
}

func isNumbered(id, prefix string, count int) bool {
	if count == 0 || !strings.HasPrefix(id, prefix) {
		return false
	}
	number, err := strconv.Atoi(id[len(prefix):])
	return err == nil && number >= 0 && number < count && id == prefix+strconv.Itoa(number)
}

// fresh returns the prefix with the next free number, from 0.
func (n *namer) fresh(prefix string) string {
	for {
		id := prefix + strconv.Itoa(n.unnamed)
		n.unnamed++
		if n.claim(id) {
			return id
		}
	}
}

// copyOf gives a-2, a-3 and so on.
func (n *namer) copyOf(id string) string {
	for {
		n.copies[id]++
		if numbered := id + "-" + strconv.Itoa(n.copies[id]+1); n.claim(numbered) {
			return numbered
		}
	}
}
