package radio

import (
	"math"
	"sync"

	"thetanet/internal/random"
)

const (
	// shadowLevels is the number of equally likely values of a link's shadowing.
	shadowLevels = 1024
	// maxShadow clips shadowing, in standard deviations, which bounds how far a frame carries.
	maxShadow = 3
	// maxSNR, in dB, keeps the sum of a million signals within a word.
	maxSNR = 80
)

// normalQuantiles are the shadow levels in standard deviations, ascending. They
// are rounded because the last bits of Erfinv differ between processors.
var normalQuantiles = sync.OnceValue(func() (levels [shadowLevels]float64) {
	for i := range levels {
		z := math.Sqrt2 * math.Erfinv(float64(2*i+1-shadowLevels)/shadowLevels)
		levels[i] = max(-maxShadow, min(maxShadow, math.Round(z*1e4)/1e4))
	}
	return levels
})

// propagation gives the strength of each radio's signal at each other radio.
// It is the same in both directions, and for the whole run.
type propagation struct {
	positions []Position
	wallLoss  func(a, b ID) float64
	shadowKey uint64
	nearSNR   float64 // dB, at 1 m without shadowing
	exponent  float64
	cutOff    float64               // the weakest SNR that counts, in dB
	shadows   [shadowLevels]float64 // dB of loss
	reach2    [shadowLevels]float64 // for each shadow, the squared distance of the cut-off
}

func newPropagation(s Settings, site Site) *propagation {
	stream := random.New(site.Seed, "shadowing")
	p := &propagation{
		positions: site.Positions, wallLoss: site.WallLoss, shadowKey: stream.Uint64(),
		nearSNR: s.TxPower - s.ReferenceLoss - s.noise(), exponent: s.PathLossExponent, cutOff: -s.CutOff,
	}
	for i, z := range normalQuantiles() {
		p.shadows[i] = float64(z * s.Shadowing)
		reach := p.distanceAt(p.cutOff + p.shadows[i])
		p.reach2[i] = reach * reach
	}
	return p
}

// distanceAt is the distance in metres at which path loss alone leaves an SNR, or 0 if none does.
func (p *propagation) distanceAt(snr float64) float64 {
	if snr > p.nearSNR {
		return 0
	}
	return fromDecibels((p.nearSNR - snr) / p.exponent)
}

// reach is the distance beyond which no signal counts.
func (p *propagation) reach() float64 { return math.Sqrt(p.reach2[0]) }

func (p *propagation) shadowLevel(a, b ID) uint64 {
	return random.Mix(p.shadowKey^(uint64(min(a, b))<<32|uint64(max(a, b)))) % shadowLevels
}

// inReach reports whether two radios, so far apart, could hear each other but for walls.
func (p *propagation) inReach(a, b ID, distance2 float64) bool {
	return distance2 <= p.reach2[p.shadowLevel(a, b)]
}

// snr is the ratio of a link's signal to the noise, or 0 beyond the cut-off.
func (p *propagation) snr(a, b ID) float64 {
	distance2 := squaredDistance(p.positions[a], p.positions[b])
	if !p.inReach(a, b, distance2) {
		return 0
	}
	dB := p.nearSNR - p.shadows[p.shadowLevel(a, b)]
	if p.wallLoss != nil {
		dB -= p.wallLoss(min(a, b), max(a, b))
	}
	if dB >= p.cutOff && distance2 > 1 {
		dB -= float64(p.exponent / 2 * toDecibels(distance2))
	}
	if dB < p.cutOff {
		return 0
	}
	return fromDecibels(min(dB, maxSNR))
}

func squaredDistance(a, b Position) float64 {
	dx, dy := a.X-b.X, a.Y-b.Y
	return float64(dx*dx) + float64(dy*dy)
}
