package results

import (
	"slices"
	"strconv"

	"thetanet/internal/base/format"
	"thetanet/internal/study/sweep"
)

func (r *Results) hasClasses() bool {
	return slices.ContainsFunc(r.Outcomes, func(o sweep.Outcome) bool { return len(o.Classes) > 0 })
}

// classesTable is classes.csv: a row for each traffic class of each finished run.
func (r *Results) classesTable() []byte {
	whole := func(n uint64) string { return strconv.FormatUint(n, 10) }
	records := [][]string{append(r.axisColumns(),
		"replicate", "seed", "class", "sent", "delivered", "delivery", "latency", "latency_p99")}
	for _, o := range r.Outcomes {
		for _, name := range o.Classes.Names() {
			class := o.Classes[name]
			latency, p99 := "", ""
			if class.Delivered > 0 {
				latency, p99 = decimal(class.Latency.Mean, -1), decimal(class.Latency.P99, -1)
			}
			delivery := decimal(float64(class.Delivered)/float64(class.Sent), -1) // empty if none was sent
			records = append(records, append(escaped(r.Settings[o.Setting].Labels),
				strconv.Itoa(o.Replicate), whole(o.Seed), format.EscapeCell(name),
				whole(class.Sent), whole(class.Delivered), delivery, latency, p99))
		}
	}
	return encodeCSV(records)
}
