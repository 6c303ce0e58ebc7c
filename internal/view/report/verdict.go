package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/graphs"
	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
	"thetanet/internal/view/layout"
)

// verdict is the top of the page. It is plain HTML, so it reads even where scripts are off.
type verdict struct {
	Name, Headline string
	IsBroken       bool
	Facts          []string
	Figures        []card
	Losses         []loss
	Guarantees     []runfolder.Guarantee
	// Faults are broken bounds and damaged files; Warnings are the run's own.
	Faults, Warnings, Omissions []string
}

// figure is one card: a large value, what it is, and the small print.
type figure struct{ Label, Value, Of, Detail string }

type loss struct {
	Reason, Count, Why string
	Share              float64
}

func (d *draft) verdict() verdict {
	s := d.summary
	v := verdict{
		Name: layout.Clip(s.Name, longestID), Headline: headline(s), IsBroken: s.Bounds.Broken > 0,
		Figures: cardsOf(d.figures()), Losses: losses(s),
		Faults: clipped(append(slices.Clone(s.Bounds.Breaches), d.shownFaults()...)), Warnings: clipped(d.shownWarnings()),
		Omissions: d.omissions,
	}
	if d.isRecounted {
		v.Facts = []string{"counted again from the messages that are whole"}
	} else {
		v.Facts = clipped(d.facts())
	}
	for _, g := range s.Guarantees[:min(len(s.Guarantees), mostLines)] {
		v.Guarantees = append(v.Guarantees, runfolder.Guarantee{Holds: g.Holds, Text: layout.Clip(g.Text, longestLine)})
	}
	return v
}

const mostLines, longestLine = 40, 1000

func clipped(lines []string) (kept []string) {
	for _, line := range lines[:min(len(lines), mostLines)] {
		kept = append(kept, layout.Clip(line, longestLine))
	}
	if len(lines) > mostLines {
		kept = append(kept, "and "+format.Count(len(lines)-mostLines)+" more")
	}
	return kept
}

func headline(s *runfolder.Summary) string {
	text := fmt.Sprintf("%s of %s arrived", format.Count(s.Delivered), format.Counted(s.Sent, "message"))
	switch {
	case s.Sent == 0:
		text = "No message was sent"
	case s.Delivered == s.Sent:
		text = "Every message arrived"
	}
	switch {
	case s.Bounds.Broken > 0:
		text += ", and " + format.Counted(s.Bounds.Broken, "message") + " broke a proven guarantee"
	case s.HasUnbounded():
		text += ", and the proven bound held where it applies"
	case s.Bounds.Checked > 0:
		text += ", and the proven bound held"
	}
	if s.Interrupted {
		text += ". The run was interrupted"
	}
	return text + "."
}

func (d *draft) facts() []string {
	s := d.summary
	facts := []string{fmt.Sprintf("%s (%s)", s.Algorithm, s.Knowledge()), s.SensorsText()}
	if s.Relays > 0 {
		facts = append(facts, format.Counted(s.Relays, "relay"))
	}
	if s.Repeaters > 0 {
		facts = append(facts, format.Counted(s.Repeaters, "repeater"))
	}
	graph := cmp.Or(graphs.Named(s.Graph).Title, s.Graph)
	facts = append(facts, format.Counted(s.Links, "link")+" ("+graph+")")
	if s.LearntLinks != nil {
		facts = append(facts, format.Counted(*s.LearntLinks, "learnt link"))
	}
	if s.Fences > 0 {
		facts = append(facts, format.Counted(s.Fences, "fence"))
	}
	facts = append(facts, s.Radio+" radio", format.Seconds(s.Seconds)+" simulated", fmt.Sprintf("seed %d", s.Seed))
	if f := s.Failures; f != nil {
		facts = append(facts, fmt.Sprintf("%s crashed%s, %s drained%s, %s",
			format.Count(f.Crashes), d.failedNodes(false),
			format.Count(f.Drained), d.failedNodes(true), format.Counted(f.Repairs, "repair")))
	}
	return facts
}

func ratio(v float64) string { return fmt.Sprintf("%.2f", v) }

func (d *draft) figures() (figures []figure) {
	s := d.summary
	if s.Sent > 0 {
		f := figure{"Delivered", format.Percent(s.Delivered, s.Sent), "", format.Count(s.Delivered) + " of " + format.Counted(s.Sent, "message")}
		if s.Connected != s.Sent && s.Connected > 0 {
			f.Detail += "; " + format.Percent(s.DeliveredConnected, s.Connected) + " between connected pairs"
		}
		figures = append(figures, f)
	}
	if s.Pairs != nil && s.Pairs.Total > 0 {
		figures = append(figures, pairsFigure(s.Pairs))
	}
	// There is no worst stretch unless a message under the bound arrived.
	if b := s.Bounds; b.Checked > 0 && b.Worst > 0 {
		figures = append(figures, figure{
			"Stretch under the bound", fmt.Sprintf("%.3f", b.Worst), fmt.Sprintf("worst; bound %g", b.Limit),
			covered(s),
		})
	}
	spread := func(label, mean string, of runfolder.Spread, show func(float64) string) {
		detail := "max " + show(of.Max)
		if !d.isRecounted {
			detail = "median " + show(of.P50) + " · p99 " + show(of.P99) + " · " + detail
		}
		// A value stays on one line with its name and its unit.
		detail = strings.ReplaceAll(strings.ReplaceAll(detail, " ", "\u00a0"), "·\u00a0", "· ")
		figures = append(figures, figure{label, mean, "mean", detail})
	}
	if s.Delivered > 0 {
		spread("Stretch, all delivered", ratio(s.Stretch.Mean), s.Stretch, ratio)
		if s.HasUnbounded() {
			figures[len(figures)-1].Detail += "\nalso where the bound does not apply"
		}
		spread("Hops", format.Number(s.RouteHops.Mean), s.RouteHops, func(v float64) string { return format.Count(int64(v)) })
		spread("Latency", format.Seconds(s.Latency.Mean), s.Latency, format.Seconds)
	}
	if s.Energy != nil {
		figures = append(figures, energyFigure(s.Energy, usageOf(s.Energy, d.wholeActivity())))
	}
	return append(figures, upkeepFigures(s)...)
}

// pairsFigure says how many pairs of sensors the fences connect, and how many of those a stretch bound can cover.
func pairsFigure(pairs *topology.Census) figure {
	inFreeSpace := format.Count(pairs.InFreeSpace)
	if pairs.Sampled > 0 {
		inFreeSpace = "about " + inFreeSpace
	}
	detail := fmt.Sprintf("%s of %s of sensors; %s in free space",
		format.Count(pairs.Connected), format.Counted(pairs.Total, "pair"), inFreeSpace)
	return figure{"Pairs connected", format.Percent(uint64(pairs.Connected), uint64(pairs.Total)), "", detail}
}

// covered says which of a run's messages the stretch bound applied to.
func covered(s *runfolder.Summary) string {
	text := fmt.Sprintf("covers the pairs %s: %s of %s",
		boundedPairs(s), format.Count(s.Bounds.Checked), format.Counted(s.Sent, "message"))
	if s.MayExempt() {
		text += "; a loss or a changed link exempts one"
	}
	return text
}

// boundedPairs says which pairs the stretch bound covers.
func boundedPairs(s *runfolder.Summary) string {
	if graphs.Named(s.Graph).IsFenced {
		return "in free space"
	}
	return "in sight"
}

func losses(s *runfolder.Summary) (all []loss) {
	reasons := slices.SortedFunc(maps.Keys(s.Dropped), func(a, b string) int {
		return cmp.Or(cmp.Compare(s.Dropped[b], s.Dropped[a]), cmp.Compare(a, b))
	})
	for _, reason := range reasons[:min(len(reasons), mostReasons)] {
		share := float64(s.Dropped[reason]) / float64(max(s.Dropped[reasons[0]], 1))
		all = append(all, loss{layout.Clip(reason, longestID), format.Count(s.Dropped[reason]), meaningOf(reason), share})
	}
	return all
}

func meaningOf(outcome string) string {
	if why := journey.Reasons[outcome]; why != "" {
		return why
	}
	var whys []string
	for _, rule := range routing.Rules {
		if rule.Outcome == outcome {
			whys = append(whys, rule.Why)
		}
	}
	// The summary does not say which of several rules it was.
	if len(whys) != 1 {
		return "the router found no way on"
	}
	return whys[0]
}
