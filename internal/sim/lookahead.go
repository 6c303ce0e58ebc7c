package sim

import "thetanet/internal/topology/paths"

// lookAhead draws the pairs of a lone stream in batches and tells the atlas of them, so that all cores can find
// their paths. That stream's pairs owe nothing to what happens in the run, so drawing them early changes none.
func (p *Plan) lookAhead() (next func(stream int) (pair, bool)) {
	if p.pairs.streams != 1 || p.pairs.reports != nil {
		return p.pairs.next
	}
	// An interrupt waits for a batch, and a search takes longer in a larger network.
	largest := int64(min(4096, 1<<27/len(p.Topology.Points)+1))
	draw, drawn := p.pairs.next, int64(0)
	var batch []paths.Pair
	return func(stream int) (pair, bool) {
		if len(batch) == 0 {
			// The batches double, so a run that ends early has wasted less than it used.
			for end := drawn + min(drawn+1, largest); drawn < end && drawn != p.pairs.total; drawn++ {
				if ends, goesOn := draw(stream); goesOn {
					batch = append(batch, paths.Pair{From: ends.source, To: ends.destination})
				}
			}
			p.Atlas.Expect(batch)
		}
		if len(batch) == 0 {
			return pair{}, false
		}
		first := batch[0]
		batch = batch[1:]
		return pair{first.From, first.To}, true
	}
}
