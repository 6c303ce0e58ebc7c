package channel

import (
	"math"
	"slices"
	"sort"

	"thetanet/internal/scheduler"
)

// Sample is how a link was from some time on.
type Sample struct {
	At scheduler.Time
	// RSSI is in dBm, and -Inf where no signal arrived.
	RSSI float64
	// Success is the share of lone frames that arrived.
	Success float64
}

// Trace holds measured links, between nodes that it numbers itself.
type Trace struct {
	// Links gives each directed link's samples, in order of time.
	Links map[[2]int32][]Sample
	// Changes lists the times after 0 at which any sample starts, in order.
	Changes []scheduler.Time
	// TxPower is what the senders used, in dBm.
	TxPower float64
	// IsComplete says that a link with no sample was unheard. Otherwise it is like its
	// reverse, or failing that follows the path loss.
	IsComplete bool
}

// The numbers of radios that a trace does not name.
const (
	// Silent is heard by none of a complete trace's nodes, and hears none.
	Silent int32 = -1
	// Newcomer follows the path loss to every radio.
	Newcomer int32 = -2
)

// measured replays a trace, and leaves what that does not cover to the path loss.
type measured struct {
	*uneven
	trace   *Trace
	numbers []int32
	// toSNR turns a sample's RSSI into dB of SNR, and extra is the part of it that the survey did not have.
	toSNR, extra float64
	curve        func(snr float64) float64
	longest      float64 // metres, of the links that were ever heard
}

func newMeasured(c Config) Model {
	m := &measured{
		uneven: buildUneven(c), trace: c.Trace, numbers: c.TraceNumbers, curve: c.SuccessAt,
		extra: c.TxPower - c.Trace.TxPower,
	}
	m.toSNR = m.extra - c.Noise
	radioOf := map[int32]int{}
	for id, number := range m.numbers {
		radioOf[number] = id
	}
	for link, samples := range m.trace.Links {
		from, hasFrom := radioOf[link[0]]
		to, hasTo := radioOf[link[1]]
		if hasFrom && hasTo && slices.ContainsFunc(samples, Sample.isHeard) {
			m.longest = max(m.longest, math.Sqrt(squaredDistance(m.positions[from], m.positions[to])))
		}
	}
	return m
}

func (s Sample) isHeard() bool { return !math.IsInf(s.RSSI, -1) }

func (m *measured) InReach(_ ID, radios []ID) []ID { return radios }
func (m *measured) Reach() float64                 { return max(m.longest, m.uneven.Reach()) }
func (m *measured) Farthest(snr float64) float64   { return max(m.longest, m.uneven.Farthest(snr)) }
func (*measured) Reciprocal() bool                 { return false }

func (m *measured) NextChange(after scheduler.Time) scheduler.Time {
	changes := m.trace.Changes
	if i := sort.Search(len(changes), func(i int) bool { return changes[i] > after }); i < len(changes) {
		return changes[i]
	}
	return Never
}

func (m *measured) sample(from, to ID, at scheduler.Time) (s Sample, isKnown bool) {
	a, b := m.numbers[from], m.numbers[to]
	if a == Newcomer || b == Newcomer {
		return s, false
	}
	if s, isKnown = latest(m.trace.Links[[2]int32{a, b}], at); isKnown {
		return s, true
	}
	if m.trace.IsComplete {
		return Sample{RSSI: math.Inf(-1)}, true
	}
	return latest(m.trace.Links[[2]int32{b, a}], at)
}

func latest(samples []Sample, at scheduler.Time) (s Sample, found bool) {
	i := sort.Search(len(samples), func(i int) bool { return samples[i].At > at })
	if i == 0 {
		return s, false
	}
	return samples[i-1], true
}

// surveyedSNR is in dB. Frames that arrived were not under the noise, whatever the chip or the preset says.
func (m *measured) surveyedSNR(s Sample) float64 {
	snr := s.RSSI + m.toSNR - m.extra
	if s.Success > 0 {
		return max(snr, 0)
	}
	return snr
}

func (m *measured) SNR(from, to ID, at scheduler.Time) float64 {
	s, isKnown := m.sample(from, to, at)
	if !isKnown {
		return m.uneven.SNR(from, to, at)
	}
	return m.ratio(m.surveyedSNR(s) + m.extra + m.gain(from, to))
}

// Ceiling lowers a link's success as bit errors would if its radios are weaker than the survey's.
func (m *measured) Ceiling(from, to ID, at scheduler.Time) (success float64, isMeasured bool) {
	s, isKnown := m.sample(from, to, at)
	if !isKnown {
		return m.uneven.Ceiling(from, to, at)
	}
	if change := m.extra + m.gain(from, to); change != 0 && s.Success > 0 {
		snr := m.surveyedSNR(s)
		return min(1, s.Success*m.curve(m.ratio(snr+change))/m.curve(m.ratio(snr))), true
	}
	return s.Success, true
}
