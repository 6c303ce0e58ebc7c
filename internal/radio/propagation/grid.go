package propagation

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// grid finds the radios near a point. It cuts the plane into rows and sorts
// each by x, so empty land and far outliers cost nothing.
type grid struct {
	radios            []placed // by row, then by x
	reach             float64
	bottom, rowHeight float64
}

type placed struct {
	x   float64
	row int32
	id  ID
}

func newGrid(positions []Position, reach float64) *grid {
	bottom, top := math.Inf(1), math.Inf(-1)
	for _, p := range positions {
		bottom, top = min(bottom, p.Y), max(top, p.Y)
	}
	reach++ // a spare metre outweighs any rounding
	g := &grid{
		radios: make([]placed, len(positions)),
		reach:  reach, bottom: bottom, rowHeight: max(reach/2, (top-bottom)/(math.MaxInt32/2)),
	}
	for id, p := range positions {
		g.radios[id] = placed{p.X, g.rowAt(p.Y), ID(id)}
	}
	slices.SortFunc(g.radios, func(a, b placed) int {
		if a.row != b.row {
			return cmp.Compare(a.row, b.row)
		}
		return cmp.Compare(a.x, b.x)
	})
	return g
}

func (g *grid) rowAt(y float64) int32 { return int32((y - g.bottom) / g.rowHeight) }

// appendAround appends every radio within reach of a radio's position, and some more.
func (g *grid) appendAround(ids []ID, p Position) []ID {
	for row := g.rowAt(p.Y - g.reach); row <= g.rowAt(p.Y+g.reach); row++ {
		for _, radio := range g.radios[g.search(row, p.X-g.reach):g.search(row, p.X+g.reach)] {
			ids = append(ids, radio.id)
		}
	}
	return ids
}

// search returns the index of the first radio that lies past x in a row, or in a later row.
func (g *grid) search(row int32, x float64) int {
	return sort.Search(len(g.radios), func(i int) bool {
		r := &g.radios[i]
		return r.row > row || r.row == row && r.x > x
	})
}
