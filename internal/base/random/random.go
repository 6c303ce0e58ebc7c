// Package random gives each purpose its own stream of numbers, hashed from the
// run's seed, so that drawing more for one purpose leaves the others as they
// were. It knows nothing of what the numbers are for.
package random

import (
	"math"
	"math/bits"
)

// Stream is a SplitMix64 generator. It is one word, so every node can own one.
type Stream struct{ state uint64 }

const golden = 0x9e3779b97f4a7c15

// New returns the stream of a purpose under a seed.
func New(seed uint64, purpose string) Stream {
	return Stream{Mix(seed + golden)}.ForName(purpose)
}

// For derives the stream of one node, link or message, and leaves s as it is.
func (s Stream) For(key uint64) Stream {
	return Stream{Mix(s.state ^ Mix(key+golden))}
}

// ForName is For with a text as the key.
func (s Stream) ForName(name string) Stream {
	for i := range len(name) {
		s = s.For(uint64(name[i]))
	}
	return s
}

// Mix scrambles a word, one to one.
func Mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Uint64 draws a word.
func (s *Stream) Uint64() uint64 {
	s.state += golden
	return Mix(s.state)
}

// Below draws from 0 to n-1, with a bias under n/2⁶⁴.
func (s *Stream) Below(n int64) int64 {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int64(high)
}

// Float64 draws from [0, 1).
func (s *Stream) Float64() float64 {
	return float64(s.Uint64()>>11) / (1 << 53)
}

// Exponential draws a value of mean 1. It is rounded to single precision
// because the last bits of a logarithm differ between processors.
func (s *Stream) Exponential() float64 {
	return float64(float32(-math.Log(1 - s.Float64())))
}

// Shuffle puts a list in random order, by Fisher and Yates.
func Shuffle[T any](s *Stream, list []T) { Sample(s, list, len(list)) }

// Sample moves so many items, drawn without replacement, to the front of a list, and gives them.
func Sample[T any](s *Stream, list []T, count int) []T {
	for i := range count {
		j := i + int(s.Below(int64(len(list)-i)))
		list[i], list[j] = list[j], list[i]
	}
	return list[:count]
}
