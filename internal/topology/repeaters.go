package topology

import (
	"errors"
	"iter"
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
)

// RepeaterPost is a radio that passes frames along one link.
type RepeaterPost struct {
	At   geom.Point
	Link Link
	// Beside holds the next radios toward Link.A and toward Link.B.
	Beside [2]NodeID
}

// MaxRepeaters is the most that a topology may have.
const MaxRepeaters = 10_000_000

var errTooManyRepeaters = errors.New(
	"the links would need more repeaters than the limit of 10,000,000; raise topology.max_link")

// Post describes a repeater.
func (t *Topology) Post(repeater NodeID) *RepeaterPost {
	return &t.Repeaters[int(repeater)-len(t.Points)]
}

// FirstRadio gives the radio that a node sends to, to reach a neighbour.
func (t *Topology) FirstRadio(node, neighbour NodeID) NodeID {
	if repeater, found := t.firstRepeater[Link{node, neighbour}]; found {
		return repeater
	}
	return neighbour
}

// RadioHops yields each pair of radios that follow one another on a link, once.
func (t *Topology) RadioHops() iter.Seq[Link] {
	return func(yield func(Link) bool) {
		for link := range t.Links.All() {
			for from, to := link.A, t.FirstRadio(link.A, link.B); ; from, to = to, t.Post(to).Beside[1] {
				if !yield(Link{from, to}) {
					return
				}
				if to == link.B {
					break
				}
			}
		}
	}
}

// WallLoss is the loss to walls between two radios. A link is clear by
// construction, however its repeaters were rounded.
func (t *Topology) WallLoss(a, b NodeID) float64 {
	a, b = min(a, b), max(a, b)
	if t.Kinds[b] == Repeater && slices.Contains(t.Post(b).Beside[:], a) {
		return 0
	}
	return t.LossBetween(t.Place(a), t.Place(b))
}

// RepeatersNeeded counts the repeaters that would cut every link to a length in metres.
func (t *Topology) RepeatersNeeded(maxLink float64) float64 {
	total := 0.0
	for link := range t.Links.All() {
		total += t.hopsOn(link, maxLink) - 1
	}
	return total
}

// hopsOn measures a link along its slope, as the radio does.
func (t *Topology) hopsOn(link Link, maxLink float64) float64 {
	if maxLink == 0 {
		return 1
	}
	a, b := t.Points[link.A], t.Points[link.B]
	length := geom.Distance(a, b)
	if rise := t.Grid.Steps(t.HeightAt(a) - t.HeightAt(b)); rise != 0 {
		length = math.Round(Sloped(length, rise))
	}
	return math.Ceil(length / float64(t.Grid.WholeSteps(maxLink)))
}

// Sloped is math.Hypot, with the same bits on every processor.
func Sloped(length, rise float64) float64 {
	return math.Sqrt(float64(length*length) + float64(rise*rise))
}

// rankOnLink numbers a repeater from 1 at its link's end A, and counts that link's hops.
func (t *Topology) rankOnLink(repeater NodeID) (rank, hops int32) {
	link := t.Post(repeater).Link
	first, last := t.FirstRadio(link.A, link.B), t.FirstRadio(link.B, link.A)
	return int32(repeater - first + 1), int32(last - first + 2)
}

func (t *Topology) addRepeaters(sensorNames []string) error {
	if t.Options.MaxLink == 0 {
		return nil
	}
	if t.RepeatersNeeded(t.Options.MaxLink) > MaxRepeaters {
		return errTooManyRepeaters
	}
	for link := range t.Links.All() {
		t.AddChain(link, t.placesAlong(link))
	}
	t.Names = append(t.Names, numberedNames("repeater-", len(t.Repeaters), sensorNames)...)
	return nil
}

// AddChain puts repeaters on a link, from A to B. The caller names them.
func (t *Topology) AddChain(link Link, places []geom.Point) {
	if len(places) == 0 {
		return
	}
	first := NodeID(len(t.Kinds))
	last := first + NodeID(len(places)) - 1
	for i, at := range places {
		own := first + NodeID(i)
		t.Repeaters = append(t.Repeaters, RepeaterPost{at, link, [2]NodeID{own - 1, own + 1}})
		t.Kinds = append(t.Kinds, Repeater)
	}
	t.Post(first).Beside[0], t.Post(last).Beside[1] = link.A, link.B
	if t.firstRepeater == nil {
		t.firstRepeater = map[Link]NodeID{}
	}
	t.firstRepeater[link], t.firstRepeater[Link{link.B, link.A}] = first, last
}

// placesAlong spaces repeaters evenly, each rounded to the free side of any wall that the link grazes.
func (t *Topology) placesAlong(link Link) []geom.Point {
	a, b := t.Points[link.A], t.Points[link.B]
	hops := int64(t.hopsOn(link, t.Options.MaxLink))
	var places []geom.Point
	for i, before := int64(1), a; i < hops; i++ {
		between := func(from, to int32) int32 { return int32((int64(from)*(hops-i) + int64(to)*i) / hops) }
		low := geom.Point{X: between(a.X, b.X), Y: between(a.Y, b.Y)}
		high := geom.Point{X: low.X + 1, Y: low.Y + 1}
		place := low
		for _, p := range [...]geom.Point{low, {X: high.X, Y: low.Y}, {X: low.X, Y: high.Y}, high} {
			if t.Walls.Clear(before, p) && t.Walls.Clear(p, b) {
				place = p
				break
			}
		}
		places, before = append(places, place), place
	}
	return places
}

// isServed reports whether a link is short enough, or has repeaters that are all alive.
func (t *Topology) isServed(link Link, isAlive func(NodeID) bool) bool {
	radio := t.FirstRadio(link.A, link.B)
	if radio == link.B {
		return t.hopsOn(link, t.Options.MaxLink) == 1
	}
	for radio != link.B && isAlive(radio) {
		radio = t.Post(radio).Beside[1]
	}
	return radio == link.B
}
