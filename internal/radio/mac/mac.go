// Package mac owns unslotted CSMA/CA, ACKs and low-power listening. It knows nothing of places, gains or
// powers, and a station learns of another only from the frames that the PHY gives it. The one exception saves
// an event and tells a station nothing: see awaitAck.
//
// The listener may call back in, so every handler settles the stations' state before it tells the listener anything.
package mac

import (
	"fmt"

	"thetanet/internal/base/random"
	"thetanet/internal/radio/frame"
	"thetanet/internal/radio/phy"
	"thetanet/internal/scheduler"
)

// ID numbers a radio, and stands for its address.
type ID = frame.ID

// Config holds the MAC's attributes.
type Config struct {
	Acks            bool
	MinBE, MaxBE    int // macMinBE, macMaxBE
	MaxCSMABackoffs int // macMaxCSMABackoffs
	MaxFrameRetries int // macMaxFrameRetries
	Resends         int
	ResendPause     scheduler.Time
	Queue           int // frames

	LowPowerListening       bool
	WakeInterval, CheckTime scheduler.Time
	PhaseLock               bool
	PhaseGuard              scheduler.Time
	// Mains reports whether a radio can afford never to sleep.
	Mains func(id ID) bool

	// Seed and Key are all that the draws depend on.
	Seed uint64
	Key  func(id ID) uint64
	// Sniffer, unless nil, is shown every frame as it goes on the air.
	Sniffer Sniffer
}

// Header is what the MAC adds to a data frame, beside the addresses.
type Header struct {
	// Sequence does not wrap, though only its lowest byte takes airtime.
	Sequence   uint32
	AckRequest bool
	// FramePending asks the receiver to stay awake for another frame.
	FramePending bool
}

// Sniffer records frames.
type Sniffer interface {
	Data(at scheduler.Time, f *frame.Frame, header Header)
	Ack(at scheduler.Time, sequence uint8)
}

// CSMA is the MAC of all the radios of a run.
type CSMA struct {
	config     Config
	phy        *phy.PHY
	clock      *scheduler.Scheduler
	listener   frame.Listener
	pool       *frame.Pool
	addressing frame.Addressing
	ccaLength  scheduler.Time
	cycle      phy.DutyCycle
	streams    random.Stream

	stations []*station // nil until a radio does more than overhear

	stepTimer, ackTimer scheduler.Kind

	controlJoules float64
}

// station is the MAC's state in one radio.
type station struct {
	id       ID
	sequence uint32 // macDSN, of the first frame in the queue
	stream   random.Stream
	sender
	reply    reply
	unicasts unicastHistory
	// unicastRoom holds a short history, which spares each frame a cache miss.
	unicastRoom [4]frameID
	// lowPower is nil without low-power listening.
	lowPower *lowPower
}

// NewCSMA takes charge of radios that have not yet been used.
func NewCSMA(config Config, radios *phy.PHY, clock *scheduler.Scheduler, listener frame.Listener) *CSMA {
	m := &CSMA{
		config: config, phy: radios, clock: clock, listener: listener,
		pool:       frame.NewPool(clock, listener),
		addressing: frame.AddressingFor(radios.Radios()),
		ccaLength:  phy.CCATime,
		streams:    random.New(config.Seed, "mac"),
		stations:   make([]*station, radios.Radios()),
	}
	m.stepTimer = clock.Register(m.onStepTimer)
	m.ackTimer = clock.Register(m.onAckTimer)
	if config.LowPowerListening {
		m.startDutyCycle()
	}
	radios.WatchBatteries(m.onEmptyBattery)
	return m
}

// station gives a radio's state, which it makes at the first call.
func (m *CSMA) station(id ID) *station {
	if m.stations[id] == nil {
		m.addStation(id)
	}
	return m.stations[id]
}

func (m *CSMA) addStation(id ID) {
	s := &station{id: id, stream: m.streams.For(m.config.Key(id))}
	s.unicasts = s.unicastRoom[:0]
	s.sequence = uint32(s.stream.Below(256))
	if m.config.LowPowerListening {
		s.lowPower = new(lowPower)
	}
	m.stations[id] = s
}

// Send copies a frame into its sender's queue.
func (m *CSMA) Send(f *frame.Frame) {
	if size := m.addressing.FrameBytes(f); size > phy.MaxFrameBytes {
		panic(fmt.Sprintf("radio: a frame of %d bytes, which MaxPayload forbids", size))
	}
	s, buffer := m.station(f.From), m.pool.Get(f)
	switch {
	case m.phy.IsOff(s.id):
		m.pool.Drop(buffer, frame.SenderDown)
	case int(s.queued) == m.config.Queue:
		m.pool.Drop(buffer, frame.QueueFull)
	default:
		s.queue.Push(buffer)
		s.queued++
		if s.queued == 1 {
			m.beginFrame(s)
		} else {
			m.listener.Noted(&buffer.Frame, frame.Queued)
		}
	}
}

// SetPower crashes a radio or restarts it.
func (m *CSMA) SetPower(id ID, on bool) {
	if on {
		m.phy.SwitchOn(id)
		return
	}
	m.phy.SwitchOff(id)
	m.reset(id)
}

func (m *CSMA) onEmptyBattery(id ID) {
	m.reset(id)
	m.listener.Drained(id)
}

// reset makes a radio that is off forget all but its sequence number and those that it has received.
func (m *CSMA) reset(id ID) {
	s := m.stations[id]
	if s == nil {
		return
	}
	m.endReply(s)
	m.pool.DropAll(&s.queue)
	s.sender = sender{}
	if s.lowPower != nil {
		*s.lowPower = lowPower{broadcasts: s.lowPower.broadcasts}
	}
}
