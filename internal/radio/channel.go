package radio

import "thetanet/internal/scheduler"

// ear is the part of a radio that every frame within reach touches. It is kept
// small and apart from the station, since a run's time goes on these.
type ear struct {
	power     power          // of all signals, without the noise
	busyUntil scheduler.Time // until then it can lock on to no frame
	receiving scheduler.Time // with the whole of the frame it is locked on to
	locked    bool           // it is busy receiving, not sending or off
	sleeps    bool           // between channel checks
	off       bool
	attention attention
}

// attention says why a radio must be told when the power at its ear changes.
// One that only overhears need not be.
type attention uint8

const (
	decoding  attention = 1 << iota // it is locked on to a frame meant for it
	assessing                       // it is about to judge whether the channel is clear
)

// signal is a radio's own frame on the air.
type signal struct {
	earshot *earshot
	end     scheduler.Time
	onAir   bool
}

// reception follows the frame that a radio is decoding.
type reception struct {
	from         ID
	strength     power
	start, since scheduler.Time
	hazard       hazard // of the bits from start to since
}

// decoded is a radio that got a frame whole, and its place among the sender's plain hearers.
type decoded struct {
	id    ID
	place int32
}

// mishap is the incident, if any, that kept a frame from its receiver.
type mishap struct {
	incident Incident
	happened bool
}

// deafen stops a radio from receiving until its signal ends or it restarts.
func (n *network) deafen(s *station) {
	e := &n.ears[s.id]
	e.receiving -= e.receptionLeft(n.clock.Now())
	e.busyUntil, e.locked = never, false
	e.attention &^= decoding
}

func (e *ear) receptionLeft(now scheduler.Time) scheduler.Time {
	if !e.locked {
		return 0
	}
	return max(0, e.busyUntil-now)
}

// startSignal puts a deafened radio's frame on the air, and reports whether a
// radio that it is meant for has locked on to it.
func (n *network) startSignal(s *station, to ID, length scheduler.Time) (caught bool) {
	now := n.clock.Now()
	end := now + length
	s.signal = signal{n.earshots.of(s.id), end, true}
	s.sending += length
	n.keepAwake(s.id, end)
	n.startFaintSignals(s)
	ears, sleepers, lockRatio, span := n.ears, n.sleepers, n.lockRatio, n.cycle.spanOf(now, length)
	for _, h := range s.signal.earshot.plain {
		e := &ears[h.id]
		if e.attention&decoding != 0 {
			n.closeStretch(h.id)
		}
		others := e.power
		e.power += power(h.strength)
		if e.sleeps && (span.sleptThrough(&sleepers[h.id]) || !n.sleeperHears(h, span)) {
			continue
		}
		if e.busyUntil > now || float64(h.strength) <= lockRatio*float64(noisePower+others) || e.attention&decoding != 0 {
			if e.sleeps {
				n.awaitNextCopy(h, now, end)
			}
			continue
		}
		e.busyUntil, e.locked = end, true
		e.receiving += length
		if e.sleeps {
			n.keepAwake(h.id, end)
		}
		if h.id == to || to == Broadcast {
			caught = true
			e.attention |= decoding
			n.station(h.id).reception = reception{from: s.id, strength: power(h.strength), start: now, since: now}
		}
	}
	return caught
}

// endSignal takes a radio's frame off the air, whole or cut short. It leaves in
// n.decoded the radios that got it, and tells why any that tried did not.
func (n *network) endSignal(s *station, whole bool) (lost mishap) {
	if whole { // a crash may come while the listener is being told of the last frame
		n.decoded = n.decoded[:0]
	}
	ears := n.ears
	for place, h := range s.signal.earshot.plain {
		e := &ears[h.id]
		if e.attention != 0 {
			if r := n.stations[h.id]; n.hearEnd(r, s.id) && whole {
				n.judge(r, int32(place), &lost)
			}
		}
		e.power -= power(h.strength)
	}
	n.endFaintSignal(s)
	s.signal = signal{}
	ears[s.id].busyUntil = n.clock.Now() + turnaround
	return lost
}

// startFaintSignals brings a new signal to its faint hearers, unless it is
// alone on the air, and with it the signal that was alone until now.
func (n *network) startFaintSignals(s *station) {
	if n.signals++; n.signals == 1 {
		n.lone = s
		return
	}
	for _, sender := range [...]*station{n.lone, s} {
		if sender == nil {
			continue
		}
		for _, h := range sender.signal.earshot.faint {
			if n.ears[h.id].attention&decoding != 0 {
				n.closeStretch(h.id)
			}
			n.ears[h.id].power += power(h.strength)
		}
	}
	n.lone = nil
}

func (n *network) endFaintSignal(s *station) {
	if n.signals--; n.lone == s {
		n.lone = nil
		return
	}
	for _, h := range s.signal.earshot.faint {
		if n.ears[h.id].attention != 0 {
			n.hearEnd(n.stations[h.id], s.id)
		}
		n.ears[h.id].power -= power(h.strength)
	}
}

// hearEnd tells an attentive radio that a signal is about to end, and reports
// whether it was decoding that signal.
func (n *network) hearEnd(s *station, from ID) bool {
	e := &n.ears[s.id]
	if e.power >= n.ccaPower {
		s.loudUntil = n.clock.Now()
	}
	if e.attention&decoding == 0 {
		return false
	}
	own := s.reception.from == from
	if own || !n.settings.SINRMissesEnded {
		n.closeStretch(s.id)
	}
	if own {
		e.attention &^= decoding
	}
	return own
}

// closeStretch accounts for the bits that a radio has decoded at the present
// power, which is about to change.
func (n *network) closeStretch(id ID) {
	r, now := &n.stations[id].reception, n.clock.Now()
	r.hazard += hazardOf(float64(r.strength)/float64(noisePower+n.ears[id].power-r.strength), now-r.since)
	r.since = now
}

// judge draws whether a radio got the frame that it has decoded to the end. The
// same draw tells whether the frame would have been lost to the noise alone.
func (n *network) judge(s *station, place int32, lost *mishap) {
	r, luck := &s.reception, s.stream.Float64()
	if luck < r.hazard.survival() {
		n.decoded = append(n.decoded, decoded{s.id, place})
		return
	}
	n.keepAwake(s.id, n.clock.Now()+copyGap)
	if luck < hazardOf(float64(r.strength)/float64(noisePower), r.since-r.start).survival() {
		*lost = mishap{Collided, true}
	} else if !lost.happened {
		*lost = mishap{Corrupted, true}
	}
}

// whyMissed explains why a receiver has not locked on to the signal that a
// radio has just started. To be off or asleep is no mishap.
func (n *network) whyMissed(s *station, to ID) mishap {
	if n.ears[to].off {
		return mishap{}
	}
	if !n.audible(s.signal.earshot.strengthAt(to)) {
		return mishap{Corrupted, true}
	}
	return mishap{Collided, !n.ears[to].sleeps || n.cycle.awake(&n.sleepers[to], n.clock.Now())}
}

// audible reports whether a radio could lock on to a signal in a quiet channel.
func (n *network) audible(strength float32) bool {
	return float64(strength) > n.lockRatio*float64(noisePower)
}

// channelBusy is the verdict of a clear channel assessment that ends now.
func (n *network) channelBusy(s *station) bool {
	e, since := &n.ears[s.id], n.clock.Now()-n.ccaWindow
	if n.settings.CCAMissesEnded {
		since += ccaTime // a longer window, for low-power listening, still spans the gaps in a train
	}
	return e.busyUntil > since || e.attention&decoding != 0 || e.power >= n.ccaPower || s.loudUntil > since
}
