package sim

import (
	"thetanet/internal/topology/paths"

	"thetanet/internal/base/lists"
)

// lookAhead draws the pairs of a single stream one batch ahead of the run, and announces them to the atlas, so that
// other cores can find their paths. Those pairs do not depend on the run, so drawing them early changes none.
func (c *Class) lookAhead() (next func(stream int) (pair, bool)) {
	p := c.setup
	// The atlas expects one batch at a time.
	if c.pairs.streams != 1 || c.IsPerSensor() || len(p.classes) > 1 {
		return c.pairs.next
	}
	// An interrupt may wait for a batch, and a search takes longer in a larger network.
	largest := int64(min(4096, 1<<27/len(p.Topology.Points)+1))
	drawn := int64(0)
	drawBatch := func() (batch []pair) {
		// The batches grow with the run, so one that ends early has wasted little.
		for end := drawn + min(drawn/2+1, largest); drawn < end && drawn != c.pairs.total; drawn++ {
			if ends, found := c.pairs.next(0); found {
				batch = append(batch, ends)
			}
		}
		return batch
	}
	var batch []pair
	coming := drawBatch()
	return func(int) (pair, bool) {
		if len(batch) == 0 {
			batch, coming = coming, drawBatch()
			p.Atlas.Expect(endsOf(coming))
		}
		if len(batch) == 0 {
			return pair{}, false
		}
		first := batch[0]
		batch = batch[1:]
		return first, true
	}
}

func endsOf(pairs []pair) []paths.Pair {
	return lists.Map(pairs, func(each pair) paths.Pair { return paths.PairOf(each.source.node, each.destination) })
}
