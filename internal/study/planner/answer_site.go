package planner

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/topology"
	"thetanet/internal/view/report"
)

// Site says where the new relays of a 3D site stand.
type Site struct {
	// Indoors counts those inside a solid obstacle, and OnRoofs those above one.
	Indoors int `json:"indoors"`
	OnRoofs int `json:"on_roofs"`
	// Floors lists the floors that have any, lowest first.
	Floors []FloorCount `json:"floors,omitempty"`
}

// FloorCount is the number of new relays on a floor.
type FloorCount struct {
	Floor  int `json:"floor"`
	Relays int `json:"relays"`
}

// describeSite says where the sensors were taken to be, and where the relays go.
func (j *Job) describeSite(a *Answer, chosen layout) {
	for i := range a.EachSensor {
		sensor := &a.EachSensor[i]
		sensor.Moved = math.Round(1000*j.base.Moved[sensor.ID]) / 1000
		if node := j.base.Lookup(sensor.ID); node != topology.NoNode {
			sensor.Floor = j.floorAt(j.base.Height(node))
		}
	}
	structure := j.base.Structure
	if structure == nil {
		return
	}
	a.Site = &Site{}
	onFloor := map[int]int{}
	for _, p := range chosen.Relays {
		place := j.placeOf(p)
		isIndoors := structure.IsIndoors(place)
		if isIndoors {
			a.Site.Indoors++
		} else if structure.HasOpenAir && structure.IsOnRoof(place) {
			a.Site.OnRoofs++
		}
		if floor := j.floorAt(place.Z); floor != nil && (isIndoors || !structure.HasOpenAir) {
			onFloor[*floor]++
		}
	}
	for _, floor := range slices.Sorted(maps.Keys(onFloor)) {
		a.Site.Floors = append(a.Site.Floors, FloorCount{floor, onFloor[floor]})
	}
}

// yardstick names the length that a detour is a multiple of.
func yardstick(is3D bool) string {
	if is3D {
		return "straight line"
	}
	return "geodesic"
}

func (a *Answer) yardstick() string { return yardstick(a.Site != nil) }

func (a *Answer) mounting() string {
	if a.Site == nil {
		return ""
	}
	parts := lists.Map(a.Site.Floors, func(f FloorCount) string {
		return fmt.Sprintf("%s on floor %d", format.Count(f.Relays), f.Floor)
	})
	if a.Site.Indoors > 0 && len(parts) == 0 {
		parts = append(parts, format.Count(a.Site.Indoors)+" indoors")
	}
	if a.Site.OnRoofs > 0 {
		parts = append(parts, format.Count(a.Site.OnRoofs)+" on a roof")
	}
	if len(parts) == 0 {
		return ""
	}
	return "Mount " + strings.Join(parts, ", ") + "."
}

// movedSensors lists the farthest first.
func (a *Answer) movedSensors() []Sensor {
	moved := lists.Filter(a.EachSensor, func(sensor Sensor) bool { return sensor.Moved > 0 })
	slices.SortStableFunc(moved, func(p, q Sensor) int { return cmp.Compare(q.Moved, p.Moved) })
	return moved
}

const ifIndoors = "The plan does not hold for a sensor that is really indoors; nodes.inside: keep plans it there."

func (a *Answer) moves() string {
	moved := a.movedSensors()
	if len(moved) == 0 {
		return ""
	}
	each := lists.Map(moved, func(s Sensor) string {
		return format.Text(s.ID) + " by " + format.Number(s.Moved) + " m"
	})
	return fmt.Sprintf("The plan moved %s out of the obstacles, to the nearest free place: %s. %s",
		format.Counted(len(moved), "sensor"), format.Some(each), ifIndoors)
}

func (a *Answer) movesTable() report.PlanTable {
	table := report.PlanTable{
		Title:   "Sensors that were moved",
		Note:    "These lie inside obstacles on the map, and were taken to be outdoors. " + ifIndoors,
		Columns: []string{"Sensor", "Moved by"}, IsByNode: true,
	}
	for _, sensor := range a.movedSensors() {
		table.Rows = append(table.Rows, []string{sensor.ID, fmt.Sprintf("%.2f m", sensor.Moved)})
	}
	return table
}
