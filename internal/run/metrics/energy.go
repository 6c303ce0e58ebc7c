package metrics

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/radio"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/sim"
	"thetanet/internal/topology"
)

// supply adds up the radios with one kind of supply.
type supply runfolder.Consumption

func (c *supply) add(u radio.Usage) {
	c.Nodes++
	c.Joules += u.Joules
	c.MostPerNode = max(c.MostPerNode, u.Joules)
	c.Readings += u.Readings
	c.SelfDischarge += u.SelfDischarge
}

// summed fills in the mean, or gives nil if there is no node.
func (c *supply) summed() *runfolder.Consumption {
	if c.Nodes == 0 {
		return nil
	}
	c.PerNode = c.Joules / float64(c.Nodes)
	return (*runfolder.Consumption)(c)
}

// DutyCycle is the share of a radio's time, while it had power, for which it was awake.
func DutyCycle(u radio.Usage) float64 {
	awake := u.Sending + u.Receiving + u.Listening
	if awake == 0 {
		return 0
	}
	return float64(awake) / float64(awake+u.Sleeping)
}

func energyOf(run *sim.Sim, delivered uint64) *runfolder.Energy {
	t := run.Topology
	e := &runfolder.Energy{}
	var batteries, mains supply
	for node := range topology.NodeID(t.Size()) {
		u := run.Usage(node)
		e.Joules += u.Joules
		if run.IsMains(node) {
			mains.add(u)
			continue
		}
		batteries.add(u)
		e.DutyCycle += DutyCycle(u)
		noteLifetime(e, LifetimeOf(run, node, u))
	}
	e.Batteries, e.Mains = batteries.summed(), mains.summed()
	e.Readings, e.SelfDischarge = batteries.Readings+mains.Readings, batteries.SelfDischarge
	e.PerNode, e.MostPerNode = e.Joules/float64(t.Size()), max(batteries.MostPerNode, mains.MostPerNode)
	e.DutyCycle /= float64(max(batteries.Nodes, 1))
	if delivered > 0 {
		e.PerDelivered = e.Joules / float64(delivered)
	}
	if totals := run.Totals(); totals.Drained > 0 {
		e.FirstDeath = new(LifetimeOf(run, totals.FirstDrained, run.Usage(totals.FirstDrained)))
		e.Lifetime, e.LifetimeKind = &e.FirstDeath.Seconds, runfolder.Observed
	} else if len(e.Limiting) > 0 {
		e.Lifetime, e.LifetimeKind = &e.Limiting[0].Seconds, runfolder.Projected
		if steady := steadyStart(run); steady != nil {
			e.ProjectedFrom = steady.At.Seconds()
		}
	}
	return e
}

// noteLifetime keeps the few shortest.
func noteLifetime(e *runfolder.Energy, lifetime runfolder.Lifetime) {
	const mostLimiting = 5
	if math.IsInf(lifetime.Seconds, 1) {
		return
	}
	e.Limiting = append(e.Limiting, lifetime)
	slices.SortStableFunc(e.Limiting, func(a, b runfolder.Lifetime) int { return cmp.Compare(a.Seconds, b.Seconds) })
	e.Limiting = e.Limiting[:min(len(e.Limiting), mostLimiting)]
}
