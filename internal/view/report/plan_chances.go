package report

import (
	"cmp"
	"slices"

	"thetanet/internal/base/lists"
)

// CurvePoint is what a plan buys for one reliability, which is above 0 and below 1.
type CurvePoint struct {
	Reliability float64  `json:"reliability"`
	Relays      int      `json:"relays"`
	Gateways    int      `json:"gateways"`
	Price       *float64 `json:"price,omitempty"` // nil without prices
	// IsChosen marks the plan itself. IsShort says that some sensor cannot get that chance.
	IsChosen bool `json:"isChosen"`
	IsShort  bool `json:"isShort"`
}

// noChance stands for a node of which the plan gives none, such as a relay.
const noChance = -1

// readChances gives sensors that share a node the least of their chances.
func (d *builder) readChances() {
	if len(d.plan.Chances) == 0 {
		return
	}
	d.data.LeastChance = d.plan.LeastChance
	d.chances = slices.Repeat([]float64{noChance}, len(d.nodes.List))
	for id, chance := range d.plan.Chances {
		if node := d.find(id); node >= 0 && (d.chances[node] == noChance || chance < d.chances[node]) {
			d.chances[node] = chance
		}
	}
	marks := &d.data.Marks
	for node, chance := range d.chances {
		// An unreachable sensor has a mark of its own.
		if chance != noChance && chance < d.plan.LeastChance && !slices.Contains(marks.Unreachable, node) {
			marks.UnderDemand = append(marks.UnderDemand, node)
		}
	}
}

// readCurve leaves out any point that an axis in nines cannot hold.
func (d *builder) readCurve() {
	d.data.Curve = lists.Filter(d.plan.Curve, func(p CurvePoint) bool { return p.Reliability > 0 && p.Reliability < 1 })
	slices.SortStableFunc(d.data.Curve, func(p, q CurvePoint) int { return cmp.Compare(p.Reliability, q.Reliability) })
}
