package survey

import (
	"fmt"
	"math"
	"slices"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/radio"
)

// MaxLaidOut is the most nodes that Layout takes, as its work grows with the cube of their number.
const MaxLaidOut = 1500

// Layout finds positions whose distances resemble those that the links' RSSIs suggest, by
// multidimensional scaling. It uses only arithmetic that is the same on every processor.
func Layout(trace *radio.Trace, nodes int, metresAt func(rssi float64) float64) ([]plane.XY, error) {
	if nodes > MaxLaidOut {
		return nil, fmt.Errorf("its %d nodes are more than the limit of %d that are laid out; "+
			"give their positions in nodes.file", nodes, MaxLaidOut)
	}
	distances := distancesOver(trace, nodes, metresAt)
	places := fastMap(distances)
	const rounds = 60
	for range rounds {
		for i := range places {
			places[i] = bestPlace(i, places, distances[i])
		}
	}
	corner := plane.BoxOf(places...).Min
	centimetres := func(metres float64) float64 { return math.Round(100*metres) / 100 }
	for i, p := range places {
		places[i] = plane.XY{X: centimetres(p.X - corner.X), Y: centimetres(p.Y - corner.Y)}
	}
	return places, nil
}

// distancesOver returns the distance of each heard pair, and for any other that of the shortest path over heard pairs.
func distancesOver(trace *radio.Trace, nodes int, metresAt func(rssi float64) float64) [][]float64 {
	rssis := map[[2]int32]Mean{}
	for link, samples := range trace.Links {
		var own Mean
		for _, sample := range samples {
			if sample.PDR > 0 {
				own.Add(sample.RSSI, 1)
			}
		}
		pair := [2]int32{min(link[0], link[1]), max(link[0], link[1])}
		both := rssis[pair]
		both.Add(own.Value(), 1) // two terms add up alike in either order
		rssis[pair] = both
	}
	paths := make([][]float64, nodes)
	for i := range paths {
		paths[i] = slices.Repeat([]float64{math.Inf(1)}, nodes)
		paths[i][i] = 0
	}
	setHeard := func() {
		for pair, rssi := range rssis {
			if rssi.weight > 0 {
				metres := metresAt(rssi.Value())
				paths[pair[0]][pair[1]], paths[pair[1]][pair[0]] = metres, metres
			}
		}
	}
	setHeard()
	floydWarshall(paths)
	setHeard()
	longest := 1.0
	for _, row := range paths {
		for _, metres := range row {
			if !math.IsInf(metres, 1) {
				longest = max(longest, metres)
			}
		}
	}
	for _, row := range paths {
		for j := range row {
			row[j] = min(row[j], 1.5*longest) // disconnected components lie far from each other
		}
	}
	return paths
}

// floydWarshall replaces each distance by that of the shortest path.
func floydWarshall(paths [][]float64) {
	for via, onward := range paths {
		for _, row := range paths {
			first := row[via]
			for j, second := range onward {
				if first+second < row[j] {
					row[j] = first + second
				}
			}
		}
	}
}

// fastMap is a first layout, in which each axis runs between two nodes that lie far apart.
func fastMap(distances [][]float64) []plane.XY {
	axis := func(squared func(i, j int) float64) []float64 {
		farthest := func(from int) (best int) {
			for i := range distances {
				if squared(from, i) > squared(from, best) {
					best = i
				}
			}
			return best
		}
		a := farthest(0)
		b := farthest(a)
		values, length := make([]float64, len(distances)), math.Sqrt(max(squared(a, b), 1e-6))
		for i := range values {
			values[i] = (squared(a, i) + squared(a, b) - squared(b, i)) / (2 * length)
		}
		return values
	}
	square := func(v float64) float64 { return float64(v * v) }
	xs := axis(func(i, j int) float64 { return square(distances[i][j]) })
	ys := axis(func(i, j int) float64 { return max(0, square(distances[i][j])-square(xs[i]-xs[j])) })
	places := make([]plane.XY, len(distances))
	for i := range places {
		// Nodes that start at one place, or on one line, could never separate.
		places[i] = plane.XY{X: xs[i] + float64(i%7)/100, Y: ys[i] + float64(i%11)/100}
	}
	return places
}

// bestPlace is a step of stress majorisation, in which near pairs count most.
func bestPlace(node int, places []plane.XY, distances []float64) plane.XY {
	var x, y Mean
	for other, p := range places {
		if other == node {
			continue
		}
		dx, dy := places[node].X-p.X, places[node].Y-p.Y
		wanted := distances[other]
		stretch := wanted / math.Sqrt(max(float64(dx*dx)+float64(dy*dy), 1e-12))
		x.Add(p.X+float64(stretch*dx), 1/float64(wanted*wanted))
		y.Add(p.Y+float64(stretch*dy), 1/float64(wanted*wanted))
	}
	return plane.XY{X: x.Value(), Y: y.Value()}
}
