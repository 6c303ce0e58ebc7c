package report

import (
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/view/layout"
)

// usage is the joules that nodes used. A sink on the mains may use a hundred times what a battery
// does, so mean and most are of the batteries alone, and mostOnMains is 0 unless there are both kinds.
type usage struct{ mean, most, mostOnMains float64 }

// usageOf takes the summary's word where the nodes are all of one kind, or their table could not be read.
func usageOf(e *runfolder.Energy, activity *layout.Activity) usage {
	if activity == nil || !slices.Contains(activity.IsMains, true) || !slices.Contains(activity.IsMains, false) {
		return usage{mean: e.PerNode, most: e.MostPerNode}
	}
	var u usage
	total, batteries := 0.0, 0
	for node, joules := range activity.Joules {
		if activity.IsMains[node] {
			u.mostOnMains = max(u.mostOnMains, joules)
			continue
		}
		total += joules
		batteries++
		u.most = max(u.most, joules)
	}
	u.mean = total / float64(batteries)
	return u
}

func energyFigure(e *runfolder.Energy, u usage) figure {
	each, mains := "a\u00a0node", ""
	if u.mostOnMains > 0 {
		each, mains = "a\u00a0battery", "; up to "+joules(u.mostOnMains)+" on the mains"
	}
	used := joules(u.mean) + "\u00a0" + each + mains
	switch {
	case e.FirstDeath != nil:
		node := layout.ClipID(e.FirstDeath.Node, longestID)
		detail := "observed, until " + node + " ran out; " + used
		return figure{"Lifetime", format.Seconds(e.FirstDeath.Seconds), "", detail}
	case e.Lifetime != nil && len(e.Limiting) > 0:
		node := layout.ClipID(e.Limiting[0].Node, longestID)
		return figure{"Lifetime", format.Seconds(*e.Lifetime), "", "projected, limited by " + node + "; " + used}
	}
	return figure{"Energy", joules(u.mean), each, "max " + joules(u.most) + mains}
}

func joules(v float64) string { return format.Number(v) + "\u00a0J" }
