package report

import (
	"cmp"
	"hash/fnv"
	"maps"
	"math"
	"slices"

	"thetanet/internal/base/outcome"
	"thetanet/internal/base/random"
	"thetanet/internal/record/runfolder"
)

// mostReasons is far above the reasons for a loss that exist; a damaged table may name any number.
const mostReasons = 32

// lotOf gives each message a fixed, even chance that owes nothing to how it fared.
func lotOf(id []byte) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write(id) // a hash takes everything
	return random.Mix(hash.Sum64())
}

// shortlist keeps the first few of a stream of messages, in some order.
type shortlist struct {
	size   int
	order  func(a, b *message) int
	kept   []*message
	cutoff *message // none that comes after it can be among the first
}

func (s *shortlist) offer(m *message) {
	if s.size == 0 || s.cutoff != nil && s.order(m, s.cutoff) > 0 {
		return
	}
	if s.kept = append(s.kept, m); len(s.kept) >= 2*s.size {
		s.cutoff = s.first()[s.size-1]
	}
}

func (s *shortlist) first() []*message {
	slices.SortFunc(s.kept, s.order)
	s.kept = s.kept[:min(s.size, len(s.kept))]
	return s.kept
}

func byLot(a, b *message) int     { return cmp.Or(cmp.Compare(a.lot, b.lot), cmp.Compare(a.ID, b.ID)) }
func byStretch(a, b *message) int { return runfolder.WorstFirst(a.Message, b.Message) }

// byStrain puts first the messages that broke their bound, or came nearest to it.
func byStrain(a, b *message) int {
	strain := func(m *message) float64 {
		if m.Stretch == nil {
			return math.Inf(1)
		}
		return *m.Stretch / *m.Bound
	}
	return cmp.Or(cmp.Compare(strain(b), strain(a)), byLot(a, b))
}

// chooser picks the messages that are worth showing, in memory that does not grow with the run.
type chooser struct {
	worst, strained, sample shortlist
	lost                    map[string]*shortlist
}

func newChooser(sampleSize int) *chooser {
	return &chooser{
		worst: shortlist{size: sampleSize / 10, order: byStretch}, strained: shortlist{size: sampleSize / 10, order: byStrain},
		sample: shortlist{size: sampleSize, order: byLot}, lost: map[string]*shortlist{},
	}
}

func (c *chooser) offer(m *message) {
	c.sample.offer(m)
	if m.Bound != nil {
		c.strained.offer(m)
	}
	if m.Outcome == outcome.Delivered {
		c.worst.offer(m)
		return
	}
	if c.lost[m.Outcome] == nil && len(c.lost) < mostReasons {
		c.lost[m.Outcome] = &shortlist{size: c.worst.size, order: byLot}
	}
	if list := c.lost[m.Outcome]; list != nil {
		list.offer(m)
	}
}

// ranked merges the lists so that any first part of the result gives each its share
// of the cost: the sample half, and the worst, the strained and the lost the rest.
func (c *chooser) ranked(cost func(*message) int) []*message {
	type queue struct {
		waiting      []*message
		share, spent float64
	}
	queues := []*queue{{waiting: c.worst.first(), share: 3}, {waiting: c.strained.first(), share: 1}}
	for _, reason := range slices.Sorted(maps.Keys(c.lost)) {
		queues = append(queues, &queue{waiting: c.lost[reason].first(), share: 4 / float64(len(c.lost))})
	}
	queues = append(queues, &queue{waiting: c.sample.first(), share: 8})

	var ranked []*message
	isTaken := map[*message]bool{}
	for {
		if queues = slices.DeleteFunc(queues, func(q *queue) bool { return len(q.waiting) == 0 }); len(queues) == 0 {
			return ranked
		}
		q := slices.MinFunc(queues, func(a, b *queue) int { return cmp.Compare(a.spent/a.share, b.spent/b.share) })
		if m := q.waiting[0]; !isTaken[m] {
			ranked, isTaken[m] = append(ranked, m), true
			q.spent += float64(cost(m))
		}
		q.waiting = q.waiting[1:]
	}
}

// lotSet is a Bloom filter of messages. It may claim one that it was not given, which costs only a row of the table.
type lotSet [1 << 20]uint32

func (s *lotSet) add(lot uint64)      { s[lot>>44] |= bitsOf(lot) }
func (s *lotSet) has(lot uint64) bool { return s[lot>>44]&bitsOf(lot) == bitsOf(lot) }

func bitsOf(lot uint64) uint32 { return 1<<(lot&31) | 1<<(lot>>5&31) | 1<<(lot>>10&31) }
