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

// maxReasons is far above the number of loss reasons; a damaged table may name any number.
const maxReasons = 32

// sampleKeyOf hashes a message's id, so that the sample is uniform, repeatable and independent of outcomes.
func sampleKeyOf(id []byte) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write(id) // a hash cannot fail
	return random.Mix(hash.Sum64())
}

// topK keeps the first k of a stream of messages, in some order.
type topK struct {
	size   int
	order  func(a, b *message) int
	kept   []*message
	cutoff *message // none that comes after it can be among the first
}

func (s *topK) offer(m *message) {
	if s.size == 0 || s.cutoff != nil && s.order(m, s.cutoff) > 0 {
		return
	}
	s.kept = append(s.kept, m)
	if len(s.kept) >= 2*s.size {
		s.cutoff = s.first()[s.size-1]
	}
}

func (s *topK) first() []*message {
	slices.SortFunc(s.kept, s.order)
	s.kept = s.kept[:min(s.size, len(s.kept))]
	return s.kept
}

func bySampleKey(a, b *message) int {
	return cmp.Or(cmp.Compare(a.sampleKey, b.sampleKey), cmp.Compare(a.ID, b.ID))
}
func byStretch(a, b *message) int { return runfolder.WorstFirst(a.Message, b.Message) }

// byBoundRatio puts first the messages that broke their bound, or came nearest to it.
func byBoundRatio(a, b *message) int {
	ratio := func(m *message) float64 {
		if m.Stretch == nil {
			return math.Inf(1)
		}
		return *m.Stretch / *m.Bound
	}
	return cmp.Or(cmp.Compare(ratio(b), ratio(a)), bySampleKey(a, b))
}

// sampler picks the messages that are worth showing, in memory that does not grow with the run.
type sampler struct {
	worst, nearBound, sample topK
	lost                     map[string]*topK
}

func newSampler(sampleSize int) *sampler {
	return &sampler{
		worst:     topK{size: sampleSize / 10, order: byStretch},
		nearBound: topK{size: sampleSize / 10, order: byBoundRatio},
		sample:    topK{size: sampleSize, order: bySampleKey},
		lost:      map[string]*topK{},
	}
}

func (s *sampler) offer(m *message) {
	s.sample.offer(m)
	if m.Bound != nil {
		s.nearBound.offer(m)
	}
	if m.Outcome == outcome.Delivered {
		s.worst.offer(m)
		return
	}
	if s.lost[m.Outcome] == nil && len(s.lost) < maxReasons {
		s.lost[m.Outcome] = &topK{size: s.worst.size, order: bySampleKey}
	}
	if list := s.lost[m.Outcome]; list != nil {
		list.offer(m)
	}
}

// ranked merges the lists so that any prefix of the result gives each its share of the cost:
// half for the random sample, and half for the worst, those nearest to their bound, and the lost.
func (s *sampler) ranked(cost func(*message) int) []*message {
	type queue struct {
		waiting      []*message
		share, spent float64
	}
	queues := []*queue{{waiting: s.worst.first(), share: 3}, {waiting: s.nearBound.first(), share: 1}}
	for _, reason := range slices.Sorted(maps.Keys(s.lost)) {
		queues = append(queues, &queue{waiting: s.lost[reason].first(), share: 4 / float64(len(s.lost))})
	}
	queues = append(queues, &queue{waiting: s.sample.first(), share: 8})

	var ranked []*message
	isTaken := map[*message]bool{}
	for {
		queues = slices.DeleteFunc(queues, func(q *queue) bool { return len(q.waiting) == 0 })
		if len(queues) == 0 {
			return ranked
		}
		q := slices.MinFunc(queues, func(a, b *queue) int { return cmp.Compare(a.spent/a.share, b.spent/b.share) })
		if m := q.waiting[0]; !isTaken[m] {
			ranked = append(ranked, m)
			isTaken[m] = true
			q.spent += float64(cost(m))
		}
		q.waiting = q.waiting[1:]
	}
}
