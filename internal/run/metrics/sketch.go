package metrics

import (
	"maps"
	"math"
	"slices"

	"thetanet/internal/record/runfolder"
)

// sketch gathers values of 0 or more in bounded memory. Its mean and maximum are
// exact. Each quantile is a value that occurred, at most 0.025% below the true one.
type sketch struct {
	count    uint64
	sum, max float64
	buckets  map[uint32]bucket
}

type bucket struct {
	count uint64
	least float64
}

func (s *sketch) add(v float64) {
	const droppedBits = 52 - 12
	if s.buckets == nil {
		s.buckets = map[uint32]bucket{}
	}
	s.count++
	s.sum += v
	s.max = max(s.max, v)
	key := uint32(math.Float64bits(v) >> droppedBits)
	b := s.buckets[key]
	if b.count == 0 || v < b.least {
		b.least = v
	}
	s.buckets[key] = bucket{b.count + 1, b.least}
}

func (s *sketch) spread() runfolder.Distribution {
	if s.count == 0 {
		return runfolder.Distribution{}
	}
	keys := slices.Sorted(maps.Keys(s.buckets))
	byNearestRank := func(percent uint64) float64 {
		below := uint64(0)
		for _, key := range keys {
			below += s.buckets[key].count
			if 100*below >= percent*s.count {
				return s.buckets[key].least
			}
		}
		return s.max
	}
	mean := s.sum / float64(s.count)
	return runfolder.Distribution{Mean: mean, P50: byNearestRank(50), P99: byNearestRank(99), Max: s.max}
}
