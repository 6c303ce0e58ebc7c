package radio

import (
	"math"

	"thetanet/internal/radio/frame"
	"thetanet/internal/radio/phy"
	"thetanet/internal/radio/portable"
	"thetanet/internal/radio/propagation"
)

// LinkBudget predicts how links will hold at the start of a run, without simulating them.
type LinkBudget struct {
	settings     Settings
	channel      propagation.Model // nil on the ideal model
	overhead     int
	isReciprocal bool
}

// NewLinkBudget predicts for the same channel that New builds from these arguments.
func NewLinkBudget(s Settings, site Site) *LinkBudget {
	b := &LinkBudget{settings: s, overhead: frame.AddressingFor(site.Radios).Overhead(false)}
	if models[s.Model].physical {
		b.channel = propagation.NewModel(s.channel(site))
		b.isReciprocal = b.channel.Reciprocal()
	}
	return b
}

// PDR is the chance that one transmission of a header and payload of so
// many bytes gets from a to b without interference, with that link's shadowing
// and walls. It is 1 on the ideal model.
func (l *LinkBudget) PDR(a, b ID, frameBodyBytes int) float64 {
	if l.channel == nil {
		return 1
	}
	snr := l.channel.SNR(a, b, 0)
	if snr <= portable.FromDecibels(l.settings.LockThreshold) {
		return 0
	}
	ceiling, isMeasured := l.channel.Ceiling(a, b, 0)
	if isMeasured {
		return ceiling
	}
	return ceiling * phy.FrameSuccess(snr, l.overhead+frameBodyBytes)
}

// TwoWayPDR is the lesser Success of a link's two directions.
func (l *LinkBudget) TwoWayPDR(a, b ID, frameBodyBytes int) float64 {
	success := l.PDR(a, b, frameBodyBytes)
	if l.isReciprocal || success == 0 {
		return success
	}
	return min(success, l.PDR(b, a, frameBodyBytes))
}

// IsMeasured reports whether a trace says how a link is, both ways.
func (l *LinkBudget) IsMeasured(a, b ID) bool {
	_, isMeasured := l.channel.Ceiling(a, b, 0)
	return isMeasured
}

// Reach is the length in metres beyond which no link of a real radio carries a share of the largest frames.
func (l *LinkBudget) Reach(success float64) float64 {
	return l.channel.Farthest(l.settings.neededSNR(success))
}

// LongestMeasured is the length in metres of the longest link that a trace has heard.
func (l *LinkBudget) LongestMeasured() float64 { return l.channel.Farthest(math.Inf(1)) }

// MetresForLoss is the distance, from 1 m, at which the path loss is so many dB.
func (s Settings) MetresForLoss(loss float64) float64 {
	const mostDecades = 4 // no such radio carries 10 km
	return portable.FromDecibels(max(0, min(10*mostDecades, (loss-s.ReferenceLoss)/s.PathLossExponent)))
}

// neededSNR is the dB at which a link carries a share of the largest frames.
func (s Settings) neededSNR(success float64) float64 {
	return max(phy.SNRForLoss(1-success/s.MaxPDR, phy.MaxFrameBytes), s.LockThreshold)
}

// SafeLength is the length in metres up to which a link that crosses no wall
// loses at most 10% of its transmissions, even in the deepest shadow. It is
// +Inf on the ideal model, and 0 when no link is short enough.
func (l *LinkBudget) SafeLength(frameBodyBytes int) float64 {
	if l.channel == nil {
		return math.Inf(1)
	}
	needed := max(phy.SNRForLoss(0.1, l.overhead+frameBodyBytes), l.settings.LockThreshold)
	return l.channel.Range(needed + l.channel.DeepestShadow())
}

// ReferencePDR is WeakerWay for the largest frame.
func (l *LinkBudget) ReferencePDR(a, b ID) float64 {
	return l.TwoWayPDR(a, b, phy.MaxFrameBytes-l.overhead)
}

// Ranges tells how far a real radio carries a share of its largest frames.
type Ranges struct {
	channel   propagation.Model
	neededSNR float64 // dB
}

// NewRanges is for a model with a channel, and a success below MaxSuccess.
func NewRanges(s Settings, success float64) Ranges {
	return Ranges{propagation.NewModel(s.channel(Site{})), s.neededSNR(success)}
}

// DeepestShadow is the most dB that shadowing takes from a link, or adds to it.
func (r Ranges) DeepestShadow() float64 { return r.channel.DeepestShadow() }

// With gives the length in metres of the longest link that bears so many dB of further loss, or 0 if none does.
func (r Ranges) With(loss float64) float64 { return r.channel.Range(r.neededSNR + loss) }

// GoodRSSI is the weakest signal, in dBm, that carries a share of the largest frames. It is -Inf on the ideal model.
func (s Settings) GoodRSSI(success float64) float64 {
	if !models[s.Model].physical {
		return math.Inf(-1)
	}
	return s.NoiseFloor() + s.neededSNR(success)
}
