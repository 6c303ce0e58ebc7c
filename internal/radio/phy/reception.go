package phy

import (
	"thetanet/internal/radio/portable"
	"thetanet/internal/radio/propagation"
	"thetanet/internal/scheduler"
)

// Reception is a radio that got a frame whole.
type Reception struct {
	Receiver ID
	strength float32
	key      uint64
}

// RSSI is the power of a frame at its receiver in dBm, without noise or interference.
func (p *PHY) RSSI(r Reception) float64 {
	return p.hardware(r.Receiver).Noise + portable.ToDecibels(float64(r.strength)/float64(propagation.Noise))
}

// Loss says what kept a frame from a receiver. No radio could know it, so a MAC only reports it to observers.
type Loss uint8

// The losses, from the mildest.
const (
	NoLoss    Loss = iota // also of a frame for a radio that is off, asleep or on another frequency
	Corrupted             // the noise alone was enough
	Collided              // another frame was to blame
)

// incoming follows the frame that a radio is decoding.
type incoming struct {
	from         ID
	strength     float32
	start, since scheduler.Time
	hazard       hazard // of the bits from start to since
}

// closeChunk accounts for the bits that a radio has decoded at the present SINR, which is about to change.
func (p *PHY) closeChunk(id ID) {
	in, now := &p.transceivers[id].incoming, p.clock.Now()
	if in.hazard < hopeless {
		interference := p.power[id] - propagation.Power(in.strength)
		in.hazard += p.hazards.of(p.Capture(propagation.Power(in.strength), interference), now-in.since)
	}
	in.since = now
}

// decode draws whether a radio got the frame that it has followed to the end. The
// same draw shows whether the frame would have been lost to the noise alone.
func (p *PHY) decode(t *transceiver) Loss {
	in := &t.incoming
	draw := t.bitErrors.Float64()
	if p.config.HasMaxPDR {
		draw = p.capAtMaxPDR(draw, in, t.id)
	}
	if draw < in.hazard.survival() {
		p.receptions = append(p.receptions, Reception{Receiver: t.id, strength: in.strength, key: t.key})
		return NoLoss
	}
	p.KeepAwake(t.id, p.clock.Now()+p.linger)
	if draw < p.survivalAlone(in) {
		return Collided
	}
	return Corrupted
}

func (p *PHY) survivalAlone(in *incoming) float64 {
	return p.hazards.of(float64(in.strength)/float64(propagation.Noise), in.since-in.start).survival()
}

// capAtMaxPDR scales a draw so that a link's PDR cannot exceed its maximum. On a measured link it
// also takes the noise out of the draw, which leaves the measured PDR for a lone frame, and less for any other.
func (p *PHY) capAtMaxPDR(draw float64, in *incoming, to ID) float64 {
	maxPDR, isMeasured := p.channel.MaxPDR(in.from, to, in.start)
	switch {
	case draw >= maxPDR:
		return 1
	case isMeasured:
		return draw / maxPDR * p.survivalAlone(in)
	}
	return draw / maxPDR
}

// whyMissed explains why a radio has not locked on to the signal that another has just started.
func (p *PHY) whyMissed(s *signal, to ID) Loss {
	switch {
	case p.IsOff(to):
		return NoLoss
	case !p.audible(s.coverage.StrengthAt(to)):
		return Corrupted
	case p.nextListen(to, s.start) > s.start || !p.isTuned(to, s):
		return NoLoss
	}
	return Collided
}

// audible reports whether a radio could lock on to a signal in a quiet channel.
func (p *PHY) audible(strength float32) bool {
	return float64(strength) > p.lockRatio*float64(propagation.Noise)
}
