package propagation

import (
	"slices"

	"thetanet/internal/radio/portable"
	"thetanet/internal/scheduler"
)

// uneven is log-distance path loss among radios that differ in height or in gain.
type uneven struct {
	*logDistance
	// bound has every radio as good as the best, so it reaches wherever any does.
	bound           *logDistance
	heights         []float64
	send, receiving []float64
}

func newUneven(c Config) Model { return buildUneven(c) }

func buildUneven(c Config) *uneven {
	m := &uneven{logDistance: buildLogDistance(c), heights: c.Heights, send: c.SendGains, receiving: c.ReceiveGains}
	m.bound = m.logDistance
	if len(m.send) > 0 {
		c.TxPower += slices.Max(m.send) + slices.Max(m.receiving)
		m.bound = buildLogDistance(c)
	}
	return m
}

func (m *uneven) InReach(from ID, radios []ID) []ID { return m.bound.InReach(from, radios) }
func (m *uneven) Reach() float64                    { return m.bound.Reach() }
func (m *uneven) Farthest(snr float64) float64      { return m.bound.Farthest(snr) }
func (m *uneven) Reciprocal() bool                  { return slices.Equal(m.send, m.receiving) }

// gain is the dB by which two radios do better than the common one.
func (m *uneven) gain(from, to ID) float64 {
	if len(m.send) == 0 {
		return 0
	}
	return m.send[from] + m.receiving[to]
}

func (m *uneven) SNR(from, to ID, _ scheduler.Time) float64 {
	distance2 := squaredDistance(m.positions[from], m.positions[to])
	if m.heights != nil {
		rise := m.heights[from] - m.heights[to]
		distance2 += float64(rise * rise)
	}
	dB := m.nearSNR + m.gain(from, to) - m.shadows[shadowLevel(m.tags[from], m.tags[to])]
	if distance2 > 1 {
		dB -= float64(m.exponent / 2 * portable.ToDecibels(distance2))
	}
	if dB >= m.cutOff && m.wallLoss != nil {
		dB -= m.wallLoss(min(from, to), max(from, to))
	}
	return m.ratio(dB)
}

func (m *uneven) ratio(dB float64) float64 {
	if dB < m.cutOff {
		return 0
	}
	return portable.FromDecibels(min(dB, MaxSNR))
}
