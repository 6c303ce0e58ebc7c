package report

import (
	"math"
	"slices"

	"thetanet/internal/geometry/graphs"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/routing"
	"thetanet/internal/view/layout"
)

// histogram counts every delivered message in bins of equal width.
type histogram struct {
	Title string `json:"title"`
	Axis  string `json:"axis"`
	// IsWhole is set if the values are whole numbers.
	IsWhole bool    `json:"isWhole"`
	Low     float64 `json:"low"`
	Width   float64 `json:"width"`
	// IsByBound is set if InSight counts the messages that a stretch bound applied to, and OutOfSight the rest.
	IsByBound bool `json:"isByBound"`
	// InSight and OutOfSight have one bin more than the axis, for a long tail.
	InSight    []int   `json:"inSight"`
	OutOfSight []int   `json:"outOfSight"`
	Max        float64 `json:"max"`
	Bounds     []bound `json:"bounds"`
}

type bound struct {
	Value float64 `json:"value"`
	Label string  `json:"label"`
}

// newHistogram chooses round bins that reach a bound and all but a long tail.
func newHistogram(title, axis string, low, finest, unit float64, of runfolder.Distribution, limit float64) *histogram {
	const maxBins, highest = 48, 1e15
	high := of.Max * unit
	if of.P99 > 0 {
		high = min(high, low+2.5*max(of.P99*unit-low, finest))
	}
	high = min(max(high, limit*1.04, low+8*finest), highest)
	width := layout.RoundStep(max((high-low)/maxBins, finest))
	bins := int((high-low)/width) + 2
	return &histogram{
		Title: title, Axis: axis, Low: low, Width: width,
		InSight: make([]int, bins), OutOfSight: make([]int, bins), Bounds: []bound{},
	}
}

func (h *histogram) add(v float64, isInSight bool) {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return
	}
	counts := h.OutOfSight
	if isInSight {
		counts = h.InSight
	}
	// The epsilon keeps a value on an edge, such as 1.15, out of the bin below.
	counts[int(min(max((v-h.Low)/h.Width+1e-9, 0), float64(len(counts)-1)))]++
	h.Max = max(h.Max, v)
}

func (h *histogram) mark(value float64, label string) {
	if b := (bound{value, label}); !slices.Contains(h.Bounds, b) && len(h.Bounds) < 2 {
		h.Bounds = append(h.Bounds, b)
	}
}

type charts struct {
	// hasLeaves is set where each message has a bound of its own, so that none can be marked.
	hasLeaves                        bool
	stretch, geodesic, hops, latency *histogram
	latencyUnit                      float64
	boundLabel                       string
	// isByBound is set where line of sight does not determine which messages the router's bound covers.
	isByBound bool
}

func newCharts(s *runfolder.Summary) *charts {
	c := &charts{latencyUnit: 1, boundLabel: "bound " + s.BoundedPairs()}
	c.isByBound = graphs.Named(s.Graph).IsFenced && guarantees(s, "stretch") || s.MayExempt()
	if s.MayExempt() {
		c.boundLabel = "bound"
	}
	latencyAxis := "seconds"
	if s.Latency.Max < 10 {
		c.latencyUnit, latencyAxis = 1000, "milliseconds"
	}
	c.hasLeaves = s.Leaves > 0
	c.stretch = newHistogram("Stretch", "route length ÷ straight distance", 1, 0.01, 1, s.Stretch, s.Bounds.Limit)
	c.hops = newHistogram("Hops", "radio hops", 0, 1, 1, s.RouteHops, 0)
	c.hops.IsWhole = true
	c.latency = newHistogram("Latency", latencyAxis, 0, 0.01, c.latencyUnit, s.Latency, 0)
	// Where every hop takes the same time, round bins would show a comb that is not in the data.
	perHop := s.Latency.Max / s.RouteHops.Max
	if perHop > 0 && math.Abs(s.Latency.Mean/s.RouteHops.Mean/perHop-1) < 1e-9 {
		c.latency = newHistogram("Latency", latencyAxis, 0, 1, 1, s.RouteHops, 0)
		c.latency.Width *= perHop * c.latencyUnit
	}
	if s.StretchGeodesic != nil {
		limit := geodesicBound(s)
		c.geodesic = newHistogram("Stretch around obstacles", "route length ÷ geodesic",
			1, 0.01, 1, *s.StretchGeodesic, limit)
		if limit > 0 {
			c.geodesic.mark(limit, "bound")
		}
	}
	return c
}

func guarantees(s *runfolder.Summary, guarantee string) bool {
	return slices.ContainsFunc(s.Guarantees, func(g runfolder.Guarantee) bool { return g.Name == guarantee && g.Holds })
}

// geodesicBound is 0 where the run guarantees none. That of fenced_geodesic refers to another, longer path.
func geodesicBound(s *runfolder.Summary) float64 {
	switch {
	case !guarantees(s, "geodesic") || s.Leaves > 0:
		return 0
	case graphs.Named(s.Graph).IsHalf:
		return routing.NegativeBound
	}
	return routing.PositiveBound
}

func (c *charts) add(m *runfolder.Message) {
	if m.Stretch == nil || m.Latency == nil {
		return
	}
	isInSight := m.Visible
	if c.isByBound {
		isInSight = m.Bound != nil
	}
	c.stretch.add(*m.Stretch, isInSight)
	c.hops.add(float64(m.Hops), isInSight)
	c.latency.add(*m.Latency*c.latencyUnit, isInSight)
	if m.Bound != nil && !c.hasLeaves {
		c.stretch.mark(*m.Bound, c.boundLabel)
	}
	if c.geodesic != nil && m.Geodesic != nil {
		c.geodesic.add(m.Length / *m.Geodesic, isInSight)
	}
}

// finish leaves out the charts that have nothing to show.
func (c *charts) finish() []histogram {
	var all []histogram
	for _, h := range []*histogram{c.stretch, c.geodesic, c.hops, c.latency} {
		if h != nil && slices.Max(h.InSight)+slices.Max(h.OutOfSight) > 0 {
			h.IsByBound = c.isByBound
			all = append(all, *h)
		}
	}
	return all
}
