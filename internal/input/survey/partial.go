package survey

import (
	"fmt"
	"math"

	"thetanet/internal/base/format"
)

// WhyPartial says why the links with no row seem not to have been tried, or returns "". It relies on
// reciprocity: the reverse of a strong link is almost always heard, if it was tried.
func (s *Survey) WhyPartial() string {
	const (
		clear, good = 10, 0.9 // a strong link's dB above the weakest that was heard, and its PDR
		fewest      = 3
	)
	weakest, strongest := math.Inf(1), math.Inf(-1)
	hasSent, hasListened := make([]bool, len(s.IDs)), make([]bool, len(s.IDs))
	for _, row := range s.Rows {
		hasSent[row.Src], hasListened[row.Dst] = true, true
		if row.PDR != 0 && !math.IsNaN(row.RSSI) {
			weakest, strongest = min(weakest, row.RSSI), max(strongest, row.RSSI)
		}
	}
	strong := min(weakest+clear, (weakest+strongest)/2)
	isStrong := map[[2]int32]bool{} // of each link that has a row
	for _, row := range s.Rows {
		link := [2]int32{row.Src, row.Dst}
		isStrong[link] = isStrong[link] || !(row.PDR < good || row.RSSI < strong)
	}

	var links, oneWay int
	senders, neverReceive := map[int32]bool{}, map[int32]bool{}
	for link, counts := range isStrong {
		if !counts {
			continue
		}
		senders[link[0]] = true
		if !hasListened[link[0]] {
			neverReceive[link[0]] = true
		}
		// A node that only listened says nothing of the reverse link.
		if hasSent[link[1]] {
			links++
			if _, hasRow := isStrong[[2]int32{link[1], link[0]}]; !hasRow {
				oneWay++
			}
		}
	}
	switch {
	case oneWay >= fewest && 5*oneWay > links:
		return fmt.Sprintf("%s of its %s strong links have no row for the reverse direction",
			format.Count(oneWay), format.Count(links))
	case len(neverReceive) >= fewest && 2*len(neverReceive) > len(senders):
		return fmt.Sprintf("%s of its %s senders with a strong link are never a receiver",
			format.Count(len(neverReceive)), format.Count(len(senders)))
	}
	return ""
}
