package report

import (
	"cmp"
	"errors"
	"io/fs"
	"math"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/record/runfolder"
)

// delivery counts each node's own messages, in the order of the nodes' list.
type delivery struct{ sent, delivered []uint64 }

// readSensors gathers the colouring and the table of delivery by sensor.
func (d *builder) readSensors() {
	counts := &delivery{make([]uint64, len(d.nodes.List)), make([]uint64, len(d.nodes.List))}
	var listed []runfolder.Sensor
	inRun, silent := 0, 0
	err := runfolder.ReadSensors(d.dir, func(s runfolder.Sensor) {
		if s.Reason == "" {
			inRun++
		}
		if s.Sent == 0 && s.Reason == "" {
			silent++
			return
		}
		listed = append(listed, s)
		// A sensor that was merged with another sends from that one's node.
		if node := d.find(s.ID); node >= 0 {
			counts.sent[node] += s.Sent
			counts.delivered[node] += s.Delivered
		}
	})
	// Format 1 has no such file, nor does a run that was killed.
	if errors.Is(err, fs.ErrNotExist) && (d.summary.Version < 2 || d.isRecounted) {
		return
	}
	d.check(runfolder.SensorsFile, err, inRun, d.summary.Sensors)
	if !slices.ContainsFunc(listed, func(s runfolder.Sensor) bool { return s.Sent > 0 }) {
		return
	}
	d.delivery = counts
	// A plan has a table of its own, over all the seeds that checked it.
	if d.plan == nil {
		d.data.Tables = append(d.data.Tables, d.sensorsTable(listed, silent))
	}
}

// worstDeliveryFirst orders sensors by delivery ratio, and then by descending latency. Those left out come last.
func worstDeliveryFirst(a, b runfolder.Sensor) int {
	share := func(s runfolder.Sensor) float64 {
		if s.Sent == 0 {
			return math.Inf(1)
		}
		return float64(s.Delivered) / float64(s.Sent)
	}
	return cmp.Or(cmp.Compare(share(a), share(b)), cmp.Compare(b.Latency, a.Latency), cmp.Compare(a.ID, b.ID))
}

// undeliveredTitle is not "Lost", which on the map and in activity.csv counts anyone's messages that ended at a node.
const undeliveredTitle = "Undelivered"

func (d *builder) sensorsTable(sensors []runfolder.Sensor, silent int) textTable {
	table := PlanTable{
		Title: "Delivery by sensor",
		Note:  "Each sensor's own messages. Sorted worst first, by delivery ratio and then by latency.",
		Columns: []string{
			"Sensor", "Delivered", "Sent", undeliveredTitle, "Mean latency", "Max latency",
			"Lifetime", "Lifetime type", "Floor", "Height", "Shares a node", "Left out",
		},
		IsByNode: true,
	}
	if silent > 0 {
		table.Note += " Not listed: " + format.Counted(silent, "sensor") + " that sent nothing."
	}
	slices.SortFunc(sensors, worstDeliveryFirst)
	sensors, truncation := firstRows(sensors, d.budget.messages)
	table.Note += truncation
	latencyUnit := format.UnitOfColumn(lists.Map(sensors, func(s runfolder.Sensor) float64 { return s.Latency }))
	lifetimeUnit := format.UnitOfColumn(lists.Map(sensors, func(s runfolder.Sensor) float64 { return s.Lifetime }))
	for _, s := range sensors {
		share := EmptyCell
		shared, leftOut := "", s.Reason
		if s.Sent > 0 {
			share = format.Percent(s.Delivered, s.Sent)
			shared, leftOut = s.Reason, ""
		}
		floor, height := d.placeCells(s.ID)
		table.Rows = append(table.Rows, []string{
			s.ID, share, format.Count(s.Sent), format.Count(s.Sent - s.Delivered),
			timeCell(s.Latency, latencyUnit), timeCell(s.MaxLatency, latencyUnit), timeCell(s.Lifetime, lifetimeUnit),
			cmp.Or(s.LifetimeKind, EmptyCell), floor, height, cmp.Or(shared, EmptyCell), cmp.Or(leftOut, EmptyCell),
		})
	}
	shown := d.tableOf(table.WithoutEmptyColumns())
	shown.ID, shown.Undelivered = "sensors", slices.Index(shown.Columns, undeliveredTitle)
	return shown
}

func timeCell(seconds float64, unit format.TimeUnit) string {
	if math.IsNaN(seconds) {
		return EmptyCell
	}
	return unit.Show(seconds)
}
