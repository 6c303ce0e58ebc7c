package radio

import (
	"fmt"
	"math"

	"thetanet/internal/random"
	"thetanet/internal/scheduler"
)

// never is later than any event.
const never scheduler.Time = math.MaxInt64

// network is the IEEE 802.15.4 model. Its work is spread over these files:
//
//	channel.go    signals on the air: locking, interference, bit errors
//	mac.go        a frame's way out: CSMA/CA, retries and resends
//	ack.go        a frame's way in, and its acknowledgement
//	dutycycle.go  low-power listening: when a radio is awake
//	train.go      low-power listening: when, and how often, a frame is repeated
//	energy.go     time in each state, and batteries
//
// The listener may call back in, so every handler settles the radios' state
// before it tells the listener anything.
type network struct {
	settings  Settings
	clock     *scheduler.Scheduler
	listener  Listener
	mains     func(ID) bool
	depot     *depot
	capture   *capture
	addresses addressing
	earshots  *earshots
	streams   random.Stream

	lockRatio float64 // SINR
	ccaPower  power
	ccaWindow scheduler.Time
	watts     draws
	cycle     dutyCycle

	ears     []ear
	sleepers []sleeper  // nil without low-power listening
	stations []*station // nil until a radio does more than overhear
	decoded  []decoded  // by the frame that ended last
	signals  int        // on the air
	// lone is the sender of the only signal on the air, if that has met no
	// other yet. Until it does, its faint hearers are spared the work.
	lone *station

	macTimer, ackTimer, batteryTimer scheduler.Kind
}

// station is the state of a radio that takes part in an exchange.
type station struct {
	id     ID
	stream random.Stream
	sender
	answer    answer
	train     train
	reception reception
	signal    signal
	loudUntil scheduler.Time // when the power last fell from the CCA threshold
	sending   scheduler.Time // with the whole of the frame on the air
	outage    outage
	drained   bool
	// unwatched marks a battery whose timer lapsed while the radio was off.
	unwatched bool
}

func newNetwork(s Settings, site Site, clock *scheduler.Scheduler, listener Listener) Medium {
	n := &network{
		settings: s, clock: clock, listener: listener, mains: site.Mains,
		depot:     newDepot(clock, listener),
		capture:   newCapture(site),
		addresses: addressingFor(len(site.Positions)),
		streams:   random.New(site.Seed, "mac"),
		lockRatio: fromDecibels(s.LockThreshold),
		ccaPower:  power(fromDecibels(min(s.ccaThreshold()-s.noise(), maxSNR+30)) * float64(noisePower)),
		ccaWindow: ccaTime,
		watts:     drawsOf(s),
		ears:      make([]ear, len(site.Positions)),
		stations:  make([]*station, len(site.Positions)),
	}
	n.earshots = newEarshots(newPropagation(s, site), min(n.ccaPower, power(n.lockRatio*float64(noisePower))))
	if n.mains == nil {
		n.mains = func(ID) bool { return false }
	}
	n.macTimer = clock.Register(n.onMACTimer)
	n.ackTimer = clock.Register(n.onAckTimer)
	n.batteryTimer = clock.Register(n.checkBattery)
	if s.LowPowerListening {
		n.startDutyCycle(site.Seed)
	}
	n.watchBatteries()
	return n
}

// station gives a radio's state, which it makes at the first call.
func (n *network) station(id ID) *station {
	if n.stations[id] == nil {
		n.addStation(id)
	}
	return n.stations[id]
}

func (n *network) addStation(id ID) {
	s := &station{id: id, stream: n.streams.For(uint64(id))}
	s.sequence = uint8(s.stream.Uint64())
	n.stations[id] = s
}

func (n *network) Send(frame *Frame) {
	if size := n.addresses.frameBytes(frame); size > maxFrameBytes {
		panic(fmt.Sprintf("radio: a frame of %d bytes, which MaxPayload forbids", size))
	}
	s, p := n.station(frame.From), n.depot.wrap(frame)
	switch {
	case n.ears[s.id].off:
		n.depot.drop(p, SenderDown)
	case s.queued == n.settings.Queue:
		n.depot.drop(p, QueueFull)
	default:
		s.queue.push(p)
		if s.queued++; s.queued == 1 {
			n.beginFrame(s)
		} else {
			n.listener.Noted(&p.Frame, Queued)
		}
	}
}

func (n *network) SetPower(id ID, on bool) {
	switch s, off := n.station(id), n.ears[id].off; {
	case on && off && !s.drained:
		n.restart(s)
	case !on && !off:
		n.crash(s)
	}
}

// crash stops a radio in the middle of whatever it is doing.
func (n *network) crash(s *station) {
	now := n.clock.Now()
	if s.signal.onAir {
		s.sending -= s.signal.end - now
		n.endSignal(s, false)
	}
	n.deafen(s)
	n.ears[s.id].attention = 0
	n.abandonAnswer(s)
	n.depot.dropAll(&s.queue)
	s.sender = sender{sequence: s.sequence}
	s.train = train{}
	n.ears[s.id].off, s.outage.since = true, now
	if n.ears[s.id].sleeps {
		n.cycle.cutShort(&n.sleepers[s.id], now)
	}
}

func (n *network) restart(s *station) {
	now := n.clock.Now()
	s.outage.past += now - s.outage.since
	n.ears[s.id].off, n.ears[s.id].busyUntil = false, now
	if n.ears[s.id].sleeps {
		n.cycle.skipChecks(&n.sleepers[s.id], s.outage.since, now)
	}
	if s.unwatched {
		s.unwatched = false
		n.clock.After(0, n.batteryTimer, uint32(s.id))
	}
}
