package report

import (
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/view/layout"
)

// usage is the joules that nodes used. A mains-powered sink may use a hundred times as much as a
// battery-powered node, so mean and max cover only those, and maxMains is 0 unless there are both kinds.
type usage struct{ mean, max, maxMains float64 }

// usage uses the summary's figures where the nodes are all of one kind, or their table could not be read.
func (d *builder) usage() usage {
	e, activity := d.summary.Energy, &d.activity
	if d.activityErr != nil || !slices.Contains(activity.IsMains, true) || !slices.Contains(activity.IsMains, false) {
		return usage{mean: e.PerNode, max: e.MostPerNode}
	}
	var u usage
	total, batteries := 0.0, 0
	for node, joules := range activity.Joules {
		if activity.IsMains[node] {
			u.maxMains = max(u.maxMains, joules)
			continue
		}
		total += joules
		batteries++
		u.max = max(u.max, joules)
	}
	u.mean = total / float64(batteries)
	return u
}

func energyFigure(e *runfolder.Energy, u usage) figure {
	each, mains := "per\u00a0node", ""
	if u.maxMains > 0 {
		each, mains = "per\u00a0battery", "; mains-powered up to "+joules(u.maxMains)
	}
	breakdown := ""
	if shares := e.Batteries.Breakdown(); shares != "" {
		breakdown = "; of the batteries' energy: " + shares
	}
	used := joules(u.mean) + "\u00a0" + each + mains + breakdown
	switch {
	case e.FirstDeath != nil:
		node := layout.ClipID(e.FirstDeath.Node, maxIDLength)
		detail := "observed, until " + node + " ran out; " + used
		return figure{"Lifetime", format.Seconds(e.FirstDeath.Seconds), "", detail}
	case e.Lifetime != nil && len(e.Limiting) > 0:
		node := layout.ClipID(e.Limiting[0].Node, maxIDLength)
		return figure{"Lifetime", format.Seconds(*e.Lifetime), "", "projected, limited by " + node + "; " + used}
	}
	return figure{"Energy", joules(u.mean), each, "max " + joules(u.max) + mains + breakdown}
}

func joules(v float64) string { return format.Number(v) + "\u00a0J" }
