package propagation

import (
	"runtime"
	"sync/atomic"

	"thetanet/internal/base/parallel"
	"thetanet/internal/scheduler"
)

// ahead has other cores find the coverages of radios that have not yet sent. It changes no result.
type ahead struct {
	job *parallel.Job
	// found holds each coverage until its radio sends, and from then on the mark taken.
	found []atomic.Pointer[Coverage]
}

var taken = new(Coverage)

// take gives nil unless a radio's coverage is ready. One that is found later is dropped.
func (a *ahead) take(from ID) *Coverage {
	if a.found == nil {
		return nil
	}
	if coverage := a.found[from].Swap(taken); coverage != taken {
		return coverage
	}
	return nil
}

// considerFindingAhead guesses that once so many radios have sent, most will. All their coverages must fit, and be
// cheap and lasting. Without walls, finding one reads nothing that the run changes.
func (c *Channel) considerFindingAhead(now scheduler.Time) {
	// One radio in every share has sent. Their coverages may be smaller than the others', hence the margin.
	const share, margin = 32, 4
	fits := margin*share*int64(c.links) < int64(c.cache.MaxLinks)
	if c.senders != len(c.known)/share || !fits || c.hasWalls || c.expires != Never {
		return
	}
	found := make([]atomic.Pointer[Coverage], len(c.known))
	for id, coverage := range c.known {
		if coverage != nil {
			found[id].Store(taken)
		}
	}
	scratches := make([]scratch, runtime.GOMAXPROCS(0))
	var links atomic.Int64
	c.ahead = ahead{found: found, job: parallel.Begin(len(scratches), len(found), func(worker, id int) {
		if found[id].Load() == nil && links.Load() < int64(c.cache.MaxLinks/2) {
			coverage := c.find(ID(id), now, &scratches[worker])
			links.Add(int64(coverage.size()))
			found[id].CompareAndSwap(nil, coverage)
		}
	})}
}

// Close ends the work of the other cores.
func (c *Channel) Close() {
	if c.ahead.job != nil {
		c.ahead.job.Abandon()
	}
}
