package propagation

import (
	"fmt"

	"thetanet/internal/base/nodeid"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/scheduler"
)

// ID numbers a radio, from 0.
type ID = nodeid.ID

// Position is a place in metres.
type Position = plane.XY

// Config is what a channel is made from.
type Config struct {
	Model     string // a name in the table of models
	Positions []Position
	// WallLoss is the loss in dB to the walls between two radios. It is nil where there are no walls.
	WallLoss func(a, b ID) float64
	// Seed and Key are all that a model's random draws may depend on.
	Seed uint64
	Key  func(id ID) uint64

	TxPower, Noise   float64 // dBm
	ReferenceLoss    float64 // dB at 1 m
	PathLossExponent float64
	Shadowing        float64 // the standard deviation, in dB
	CutOff           float64 // dB below the noise
	MaxSuccess       float64 // the most that any unmeasured link carries; 0 stands for 1

	// Uneven and Measured heed these, each by radio and nil where all are alike. The gains are dB of SNR.
	Heights, SendGains, ReceiveGains []float64

	// Measured heeds these. TraceNumbers has each radio's number in the trace, and SuccessAt is the PHY's curve.
	Trace        *Trace
	TraceNumbers []int32
	SuccessAt    func(snr float64) float64
}

// Model gives the gain from one radio to another. Its methods may be called from many goroutines.
type Model interface {
	// SNR is the gain, as the ratio of the sender's signal to the receiver's noise. It is 0 beyond the cut-off,
	// and at most MaxSNR dB.
	SNR(from, to ID, at scheduler.Time) float64
	// Ceiling is the share of frames that a link carries when the noise destroys none. That of a measured
	// link has the noise's toll in it already.
	Ceiling(from, to ID, at scheduler.Time) (success float64, isMeasured bool)
	// InReach is a quick filter, in place. It may take out the radios at which a sender's SNR is always 0.
	InReach(from ID, radios []ID) []ID
	// Reach is the distance in metres beyond which no radio is in reach.
	Reach() float64
	// Reciprocal reports whether every link is the same in both directions.
	Reciprocal() bool
	// NextChange is the first time after another at which any gain may differ, or Never.
	NextChange(after scheduler.Time) scheduler.Time

	// Range is the distance in metres at which path loss alone leaves an SNR in dB, or 0 if none does.
	Range(snr float64) float64
	// Farthest is the distance in metres beyond which no link has an SNR in dB, or was measured.
	Farthest(snr float64) float64
	// DeepestShadow is the most dB by which a link in the open differs from its path loss.
	DeepestShadow() float64
}

// The names of the models.
const (
	LogDistance = "log-distance" // with log-normal shadowing
	Uneven      = "uneven"       // the same, among radios that differ
	Measured    = "measured"     // a trace
)

var models = map[string]func(Config) Model{
	LogDistance: newLogDistance,
	Uneven:      newUneven,
	Measured:    newMeasured,
}

// NewModel builds the model that a configuration names.
func NewModel(c Config) Model {
	build, known := models[c.Model]
	if !known {
		panic(fmt.Sprintf("channel: unknown model %q", c.Model))
	}
	return build(c)
}
