package report

import (
	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
)

// addClasses adds the table of traffic classes. A plan gives their delivery in its answer, over all its seeds.
func (d *builder) addClasses() {
	classes := d.summary.Classes
	if len(classes) == 0 || d.plan != nil {
		return
	}
	table := PlanTable{
		Title: "Delivery by class", Note: "The latencies are those of the delivered messages.",
		Columns: []string{"Class", "Delivered", "Sent", "Mean latency", "p99 latency", "Max latency", "Traffic"},
	}
	names := classes.Names()
	unit := format.UnitOfColumn(lists.Map(names, func(name string) float64 { return classes[name].Latency.Mean }))
	for _, name := range names {
		class, share := classes[name], EmptyCell
		if class.Sent > 0 {
			share = format.Percent(class.Delivered, class.Sent)
		}
		latencies := []string{EmptyCell, EmptyCell, EmptyCell}
		if latency := class.Latency; class.Delivered > 0 {
			latencies = lists.Map([]float64{latency.Mean, latency.P99, latency.Max}, unit.Show)
		}
		row := append([]string{name, share, format.Count(class.Sent)}, latencies...)
		table.Rows = append(table.Rows, append(row, d.summary.ClassTraffic[name]))
	}
	d.data.Tables = append(d.data.Tables, d.tableOf(table))
}
