package runfolder

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/radio"
)

// sheet is lines of a label and a value.
type sheet struct{ strings.Builder }

func (s *sheet) line(label, layout string, args ...any) {
	fmt.Fprintf(s, "%-12s%s\n", label, fmt.Sprintf(layout, args...))
}

// lines puts the label before the first only.
func (s *sheet) lines(label string, texts []string) {
	for _, text := range texts {
		s.line(label, "%s", text)
		label = ""
	}
}

func (s *sheet) spread(label string, of *Spread, show func(float64) string, unit string) {
	// A reference length that no delivered message had leaves only zeros.
	if of != nil && *of != (Spread{}) {
		s.line(label, "mean %s, median %s, p99 %s, max %s%s", show(of.Mean), show(of.P50), show(of.P99), show(of.Max), unit)
	}
}

// Text describes the network for the terminal.
func (n *Network) Text(name string) string {
	var s sheet
	n.describe(&s, name)
	n.promise(&s)
	return s.String()
}

func (n *Network) describe(s *sheet, name string) {
	s.line("Scenario", "%s", format.Text(name))
	nodes := n.SensorsText() + ", " + format.Counted(n.Relays, "relay")
	if n.Repeaters > 0 || n.Reach != nil {
		nodes += ", " + format.Counted(n.Repeaters, "repeater")
	}
	walls := format.Counted(n.Walls, "wall")
	if n.Pairs != nil {
		walls += ", " + format.Counted(n.Fences, "fence")
	}
	s.line("Network", "%s; %s (%s); %s", nodes, format.Counted(n.Links, "link"), n.Graph, walls)
	s.line("Router", "%s (%s), %d-byte header", n.Algorithm, n.Knowledge(), n.HeaderBytes)
	if r := n.Reach; r != nil && r.MaxLink > 0 {
		s.line("Radio", "%s; safe on links of up to %g m, which takes %s", n.Radio, r.MaxLink, format.Counted(r.RepeatersNeeded, "repeater"))
		if r.RepeatersNeeded > 0 {
			s.line("", "simd plan usually needs far fewer nodes")
		}
	} else {
		s.line("Radio", "%s", n.Radio)
	}
	if n.Traffic != "" {
		s.line("Traffic", "%s", n.Traffic)
	}
}

// UnderBound says where the pairs are that the stretch bound covers.
func (n *Network) UnderBound() string {
	if n.Pairs != nil {
		return "in free space"
	}
	return "in sight"
}

func (n *Network) promise(s *sheet) {
	var texts []string
	for _, guarantee := range n.Guarantees {
		texts = append(texts, guarantee.Text)
	}
	s.lines("Guarantees", texts)
}

// Text is the summary for the terminal.
func (s *Summary) Text() string {
	var out sheet
	s.describe(&out, s.Name)
	if s.Interrupted {
		out.line("Simulated", "%s, then interrupted", format.Seconds(s.Seconds))
	} else {
		out.line("Simulated", "%s", format.Seconds(s.Seconds))
	}
	s.deliveries(&out)
	if s.Retries+s.Collisions > 0 {
		out.line("Frames", "%s, %s retried, %s collided", format.Counted(s.Hops, "hop"), format.Count(s.Retries), format.Count(s.Collisions))
	}
	s.upkeep(&out)
	if f := s.Failures; f != nil {
		out.line("Failures", "%s crashed, %s drained, %s down at the end; %s",
			format.Count(f.Crashes), format.Count(f.Drained), format.Count(f.Down), format.Counted(f.Repairs, "repair"))
		switch r := f.Recovery; {
		case r == nil:
		case r.IsSettled:
			out.line("Recovered", "%s", r.Text())
		default:
			out.line("Recovery", "%s", r.Text())
		}
	}
	if s.Energy != nil && s.Seconds > 0 {
		s.Energy.describe(&out)
	}
	s.promise(&out)
	switch b := s.Bounds; {
	case b.Broken > 0:
		out.line("Bounds", "BROKEN by %s", format.Counted(b.Broken, "message"))
	case b.Checked > 0:
		out.line("Bounds", "held for %s between pairs %s: worst stretch %.3f, limit %g", format.Counted(b.Checked, "message"), s.UnderBound(), b.Worst, b.Limit)
		if s.HasUnbounded() {
			out.line("", "that limit leaves out the other %s, %s",
				format.Counted(s.Sent-b.Checked, "message"), s.unbounded())
		}
	}
	return out.String()
}

// HasUnbounded reports whether a stretch bound covered some of the messages, but not all.
func (s *Summary) HasUnbounded() bool { return s.Bounds.Checked > 0 && s.Bounds.Checked < s.Sent }

// MayExempt reports whether a loss or a changed link may have freed messages from a bound that their pair is under.
func (s *Summary) MayExempt() bool {
	if s.Pairs == nil {
		return s.Bounds.Checked > 0 && s.Bounds.Checked < s.Visible
	}
	// Nothing counts the messages in free space.
	return s.HasUnbounded() && (!radio.IsIdeal(s.Radio) || s.Failures != nil || s.Discovery != "")
}

func (s *Summary) unbounded() string {
	if s.MayExempt() {
		return "not " + s.UnderBound() + " or exempt for a loss or a changed link"
	}
	return "not " + s.UnderBound()
}

func (s *Summary) deliveries(out *sheet) {
	if s.Sent == 0 {
		out.line("Delivered", "no message was sent")
		return
	}
	ofConnected := ""
	if s.Connected != s.Sent && s.Connected > 0 {
		ofConnected = fmt.Sprintf("; %s of the %s between connected pairs", format.Percent(s.DeliveredConnected, s.Connected), format.Count(s.Connected))
	}
	out.line("Delivered", "%s of %s (%s)%s", format.Count(s.Delivered), format.Count(s.Sent), format.Percent(s.Delivered, s.Sent), ofConnected)
	var losses []string
	for _, reason := range slices.SortedFunc(maps.Keys(s.Dropped), func(a, b string) int {
		return cmp.Or(cmp.Compare(s.Dropped[b], s.Dropped[a]), cmp.Compare(a, b))
	}) {
		losses = append(losses, format.Count(s.Dropped[reason])+" "+reason)
	}
	if len(losses) > 0 {
		out.line("Lost", "%s", strings.Join(losses, ", "))
	}
	if s.Delivered == 0 {
		return
	}
	ratio := func(v float64) string { return fmt.Sprintf("%.3f", v) }
	out.spread("Stretch", &s.Stretch, ratio, " × the straight line")
	out.spread("", s.StretchGeodesic, ratio, " × the geodesic")
	out.spread("", s.StretchShortest, ratio, " × the shortest path")
	if s.HasUnbounded() {
		out.line("", "these count every delivered message, also those that the bound does not cover")
	}
	out.line("Hops", "mean %.1f, median %g, p99 %g, max %g", s.RouteHops.Mean, s.RouteHops.P50, s.RouteHops.P99, s.RouteHops.Max)
	out.spread("Latency", &s.Latency, format.Seconds, "")
}

func (e *Energy) describe(out *sheet) {
	var lines []string
	if b := e.Batteries; b != nil {
		lines = append(lines, fmt.Sprintf("%s on batteries: %s; duty cycle %s%%",
			format.Counted(b.Nodes, "node"), b.describe(), format.Number(100*e.DutyCycle)))
	}
	if m := e.Mains; m != nil {
		lines = append(lines, fmt.Sprintf("%s on the mains: %s", format.Counted(m.Nodes, "node"), m.describe()))
	}
	total := format.Number(e.Joules) + " J in all"
	if e.PerDelivered > 0 {
		total += ", " + format.Number(e.PerDelivered) + " J a delivered message"
	}
	out.lines("Energy", append(lines, total))
	if e.FirstDeath != nil {
		out.line("Lifetime", "%s, when the battery of %s ran out", format.Seconds(e.FirstDeath.Seconds), format.Text(e.FirstDeath.Node))
	} else if e.Lifetime != nil {
		var names []string
		for _, limit := range e.Limiting[:min(3, len(e.Limiting))] {
			names = append(names, format.Text(limit.Node))
		}
		out.line("Lifetime", "%s projected, limited by %s", format.Seconds(*e.Lifetime), strings.Join(names, ", "))
		if e.ProjectedFrom > 0 {
			out.line("", "at the mean power after the first %s, whose energy counts once", format.Seconds(e.ProjectedFrom))
		}
	}
}

func (c *Consumption) describe() string {
	if c.Nodes == 1 {
		return format.Number(c.Joules) + " J"
	}
	return fmt.Sprintf("%s J a node (max %s)", format.Number(c.PerNode), format.Number(c.MostPerNode))
}

// SensorsText counts the sensors, and their places if some share one.
func (n *Network) SensorsText() string {
	text := format.Counted(n.Sensors+n.MergedSensors, "sensor")
	if n.MergedSensors > 0 {
		text += " at " + format.Counted(n.Sensors, "place")
	}
	return text
}
