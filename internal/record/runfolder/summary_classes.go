package runfolder

import (
	"fmt"
	"maps"
	"slices"

	"thetanet/internal/base/format"
)

// Classes holds the results of each traffic class, by its name.
type Classes map[string]Class

// Class is the results of one traffic class. Its latency is that of the delivered messages, in seconds.
type Class struct {
	Sent      uint64            `json:"sent"`
	Delivered uint64            `json:"delivered"`
	Dropped   map[string]uint64 `json:"dropped"`
	Latency   Distribution      `json:"latency"`
}

// Names returns the classes' names in order.
func (c Classes) Names() []string { return slices.Sorted(maps.Keys(c)) }

func (c Class) text() string {
	if c.Sent == 0 {
		return "no message was sent"
	}
	text := fmt.Sprintf("%s of %s (%s)",
		format.Count(c.Delivered), format.Count(c.Sent), format.Percent(c.Delivered, c.Sent))
	if c.Delivered == 0 {
		return text
	}
	return fmt.Sprintf("%s; latency mean %s, p99 %s, max %s",
		text, format.Seconds(c.Latency.Mean), format.Seconds(c.Latency.P99), format.Seconds(c.Latency.Max))
}

func (c Classes) describe(out *sheet) {
	var lines []string
	for _, name := range c.Names() {
		lines = append(lines, format.Text(name)+": "+c[name].text())
	}
	out.lines("Classes", lines)
}

func (n *Network) describeClasses(out *sheet) {
	for _, name := range slices.Sorted(maps.Keys(n.ClassTraffic)) {
		out.line("", "%s: %s", format.Text(name), n.ClassTraffic[name])
	}
}
