package report

import (
	"cmp"
	"math"
	"slices"
	"time"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/record/journey"
	"thetanet/internal/view/layout"
)

// outage is a time for which a node was down.
type outage struct {
	Node      int  `json:"node"`
	IsDrained bool `json:"isDrained,omitempty"`
	// From and Until are nil where the folder does not record them. Until is also nil unless IsOver.
	From   *float64 `json:"from,omitempty"`
	Until  *float64 `json:"until,omitempty"`
	IsOver bool     `json:"isOver,omitempty"`
}

// outageLog gathers outages from the log.
type outageLog struct {
	list []outage
	// open holds the index in the list of each node that is down.
	open    map[int]int
	leftOut int
}

func (l *outageLog) follow(e *journey.Entry, node, limit int) {
	at, isDown := l.open[node]
	switch {
	case node < 0:
	case e.Event == "recover" && isDown:
		l.list[at].Until, l.list[at].IsOver = new(e.Time), true
		delete(l.open, node)
	case e.Event != "crash" && e.Event != "drain":
	case len(l.list) >= limit:
		l.leftOut++
	default:
		l.open[node] = len(l.list)
		l.list = append(l.list, outage{Node: node, IsDrained: e.Event == "drain", From: new(e.Time)})
	}
}

// readOutages makes the table of failures. Without a complete log, activity.csv has each node's last.
func (d *builder) readOutages() {
	note := "Every node failure, the earliest first."
	if !d.hasCompleteLog && len(d.activity.Failed) > 0 {
		note = "The nodes that went down. Without the journey log, only those still down at the end have a time."
		d.data.Outages = lastOutagesOf(d.activity.Failed)
		if limit := d.budget.changes; len(d.data.Outages) > limit {
			d.omit("The last %s failures are not listed.", len(d.data.Outages)-limit)
			d.data.Outages = d.data.Outages[:limit]
		}
	}
	if len(d.data.Outages) > 0 {
		d.data.Tables = append(d.data.Tables, d.outagesTable(note))
	}
}

func lastOutagesOf(failed []layout.Failure) (outages []outage) {
	for _, f := range failed {
		if f.DrainedAt == nil {
			outages = append(outages, outage{Node: f.Node, From: f.DownSince, IsOver: f.DownSince == nil})
			continue
		}
		const rounding = 1e-6 // seconds
		drained := outage{Node: f.Node, IsDrained: true, From: f.DownSince}
		if f.DownSince != nil && *f.DrainedAt > *f.DownSince+rounding {
			outages = append(outages, outage{Node: f.Node, From: f.DownSince})
			drained.From = f.DrainedAt
		} else if f.Crashes > 0 {
			outages = append(outages, outage{Node: f.Node, IsOver: true})
		}
		outages = append(outages, drained)
	}
	slices.SortStableFunc(outages, func(a, b outage) int { return cmp.Compare(a.start(), b.start()) })
	return outages
}

// start is NaN where it is unknown.
func (o outage) start() float64 { return *cmp.Or(o.From, new(math.NaN())) }

func (d *builder) outagesTable(note string) textTable {
	outages, truncation := firstRows(d.data.Outages, d.budget.messages)
	table := PlanTable{
		Title: "Failures", Note: note + truncation, IsByNode: true,
		Columns: []string{"Node", "Down at", "Cause", "Up again"},
	}
	unit := format.UnitOfColumn(lists.Map(outages, outage.start))
	// The table of messages gives its times in seconds, and minutes would be hard to compare with them.
	if unit.Seconds <= time.Minute.Seconds() {
		unit = format.UnitOf(1)
	}
	for _, o := range outages {
		cause, end := "crash", "no"
		if o.IsDrained {
			cause = "depleted battery"
		}
		if o.Until != nil {
			end = unit.Show(*o.Until)
		} else if o.IsOver {
			end = "yes"
		}
		start := timeCell(o.start(), unit)
		table.Rows = append(table.Rows, []string{d.nodes.List[o.Node].ID, start, cause, end})
	}
	shown := d.tableOf(table)
	shown.ID = "failures"
	return shown
}

// failedNodes names the first few nodes that crashed, or whose batteries ran out, for the facts under the headline.
func (d *builder) failedNodes(areDrained bool) string {
	const maxLength = 40
	outages := lists.Filter(d.data.Outages, func(o outage) bool { return o.IsDrained == areDrained })
	nodes := lists.Distinct(lists.Map(outages, func(o outage) int { return o.Node }))
	ids := lists.Map(nodes, func(node int) string { return layout.ClipID(d.data.Nodes.IDs[node], maxLength) })
	if len(ids) == 0 {
		return ""
	}
	return " (" + format.Some(ids) + ")"
}
