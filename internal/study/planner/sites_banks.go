package planner

import (
	"cmp"
	"math"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/plane"
)

// A grid of sites misses the few places from which a link just spans a river. So the edges of plan.keep_out get
// their own sites, each with a partner on the opposite bank.

// bankGap is how many metres outside a barred area such a site lies.
const bankGap = 0.02

// crossing is a place on a bank, with the pair of sites at the narrowest crossing from there, if it has one.
type crossing struct {
	sites []plane.XY
	width float64
}

// bankCell holds one crossing, so that a finely drawn bank gets no more sites than a straight one.
type bankCell struct {
	x, y            float64
	isEast, isNorth bool
}

type banks struct {
	*areas
	// within bounds the sites. setback is their distance from an edge, and reach the longest link.
	within          plane.Box
	buffer, setback float64
	reach, spacing  float64
	crossings       []crossing
	indexOf         map[bankCell]int
}

// bankSites may include some that are not free, or that another area bars.
func (j *Job) bankSites() (sites []geom.Point) {
	if j.keepOut == nil {
		return nil
	}
	const sitesInReach, sitesAcross, mostAcross = 6, 40, 5000
	grid, buffer := j.base.Grid, j.scenario.Plan.KeepOut.Buffer
	room := j.siteMargin() + j.roomToGoAround()
	b := banks{
		areas: j.keepOut, within: j.extent().Grown(plane.XY{X: room, Y: room}),
		buffer: buffer, setback: buffer + bankGap + 2*j.rounding() + j.toleranceMetres(), indexOf: map[bankCell]int{},
	}
	size := max(b.within.Size().X, b.within.Size().Y, 1)
	b.reach = min(cmp.Or(j.links.metres, size), size)
	b.spacing = max(min(b.reach/sitesInReach, size/sitesAcross), min(b.reach/2, size/mostAcross))
	b.visit(b.within.Grown(plane.XY{X: b.setback, Y: b.setback}), b.walk)
	for _, p := range j.base.Points {
		b.addFacing(grid.Position(p))
	}
	for _, c := range b.crossings {
		for _, site := range c.sites {
			// Whole millimetres read better in a list of things to install.
			site = plane.XY{X: math.Round(1000*site.X) / 1000, Y: math.Round(1000*site.Y) / 1000}
			if b.within.Has(site) && grid.Holds(site) {
				sites = append(sites, grid.Snap(site))
			}
		}
	}
	return sites
}

// walk proposes sites on both sides of an edge, and around its ends.
func (b *banks) walk(e edge) {
	length := distance(e.a, e.b)
	if length == 0 {
		return
	}
	along := heading(e.a, e.b)
	left, right := plane.XY{X: -along.Y, Y: along.X}, plane.XY{X: along.Y, Y: -along.X}
	first, last := 1.0, 0.0
	for _, corner := range b.within.Corners() {
		first, last = min(first, e.shareNearest(corner)), max(last, e.shareNearest(corner))
	}
	sections := max(1, math.Ceil((last-first)*length/b.spacing))
	for i := 0.0; i <= sections; i++ {
		at := e.at(first + (last-first)*i/sections)
		b.add(at, left)
		b.add(at, right)
	}
	for _, side := range []plane.XY{left, {}, right} {
		b.add(e.a, heading(along, side))
		b.add(e.b, heading(plane.XY{}, moved(side, along, 1)))
	}
}

// add keeps a site that lies outward from a place on an edge, if its crossing is the narrowest in its cell.
func (b *banks) add(at, outward plane.XY) {
	site := moved(at, outward, b.setback)
	if !b.within.Has(site) || b.cover(site, b.buffer) {
		return
	}
	c := b.crossFrom(at, outward)
	side := b.spacing / 2
	cell := bankCell{math.Floor(site.X / side), math.Floor(site.Y / side), outward.X > 0, outward.Y > 0}
	if index, isTaken := b.indexOf[cell]; !isTaken {
		b.indexOf[cell] = len(b.crossings)
		b.crossings = append(b.crossings, c)
	} else if c.width < b.crossings[index].width {
		b.crossings[index] = c
	}
}

// addFacing proposes the crossing that is nearest to a node, which may itself stand on the bank.
func (b *banks) addFacing(node plane.XY) {
	at, isNear := b.nearest(node, b.reach, func(q plane.XY) bool { return q != node })
	if isNear {
		b.crossings = append(b.crossings, b.crossFrom(at, heading(at, node)))
	}
}

func (b *banks) crossFrom(at, outward plane.XY) crossing {
	c := crossing{sites: []plane.XY{moved(at, outward, b.setback)}, width: math.Inf(1)}
	isAcross := func(q plane.XY) bool {
		const cosine = 0.7 // of the widest angle from straight across
		return distance(at, q) > bankGap && dot(heading(q, at), outward) > cosine
	}
	opposite, isSpanned := b.nearest(at, b.reach, isAcross)
	// Across a narrow area, the grid's sites do as well.
	if width := distance(at, opposite); isSpanned && width+2*b.setback > b.reach/2 {
		c.sites = append(c.sites, moved(opposite, heading(at, opposite), b.setback))
		c.width = width
	} else if b.buffer > 0 {
		c.sites = append(c.sites, moved(at, outward, -b.setback))
	}
	return c
}
