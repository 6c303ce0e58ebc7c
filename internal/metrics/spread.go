package metrics

import (
	"maps"
	"math"
	"slices"
)

// Spread describes a set of values. All of it is 0 for an empty set.
type Spread struct {
	Mean float64 `json:"mean"`
	P50  float64 `json:"p50"`
	P99  float64 `json:"p99"`
	Max  float64 `json:"max"`
}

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
	s.count, s.sum, s.max = s.count+1, s.sum+v, max(s.max, v)
	key := uint32(math.Float64bits(v) >> droppedBits)
	b := s.buckets[key]
	if b.count == 0 || v < b.least {
		b.least = v
	}
	s.buckets[key] = bucket{b.count + 1, b.least}
}

func (s *sketch) spread() Spread {
	if s.count == 0 {
		return Spread{}
	}
	keys := slices.Sorted(maps.Keys(s.buckets))
	byNearestRank := func(percent uint64) float64 {
		below := uint64(0)
		for _, key := range keys {
			if below += s.buckets[key].count; 100*below >= percent*s.count {
				return s.buckets[key].least
			}
		}
		return s.max
	}
	return Spread{s.sum / float64(s.count), byNearestRank(50), byNearestRank(99), s.max}
}
