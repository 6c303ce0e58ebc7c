package reliability

import (
	"math/bits"

	"thetanet/internal/base/random"
)

// A draw is one installation, in which each link works or fails. A set of draws is a row of bits.
type drawSet = []uint64

const (
	drawsPerWord = 64
	// maxWords bounds the words of a block: the draws that are handled together.
	maxWords  = 1024
	poolWords = 1 << 14
)

// sampler decides in which draws a link works. Many goroutines may use it.
type sampler struct {
	// pool holds random words, and then its own start again. Reading it at a random offset is several times
	// quicker than generating words.
	pool []uint64
}

func newSampler(stream random.Stream) *sampler {
	pool := make([]uint64, poolWords, poolWords+maxWords)
	// With the complement of each word in the pool too, each bit at a random offset is exactly fair.
	for i := range poolWords / 2 {
		pool[i] = stream.Uint64()
		pool[i+poolWords/2] = ^pool[i]
	}
	return &sampler{append(pool, pool[:maxWords]...)}
}

// roll sets the draws in which a link works. It compares a random number in each draw with the odds, one binary
// digit at a time. The numbers come from the stream alone, so with better odds a link keeps every draw that it had.
func (s *sampler) roll(works drawSet, odds Odds, stream random.Stream) {
	if odds == Certain {
		fill(works)
		return
	}
	clear(works)
	for digit := bits.TrailingZeros16(uint16(odds)); digit < oddsBits; digit++ {
		offset := stream.For(uint64(digit))
		coins := s.pool[offset.Below(poolWords):][:len(works)]
		if odds>>digit&1 == 1 {
			for i, coin := range coins {
				works[i] |= coin
			}
		} else {
			for i, coin := range coins {
				works[i] &= coin
			}
		}
	}
}

func fill(set drawSet) {
	for i := range set {
		set[i] = ^uint64(0)
	}
}

// countInBoth counts the draws that two sets share.
func countInBoth(a, b drawSet) (count int) {
	for i, word := range a {
		count += bits.OnesCount64(word & b[i])
	}
	return count
}
