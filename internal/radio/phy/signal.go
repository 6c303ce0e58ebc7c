package phy

import (
	"cmp"
	"slices"

	"thetanet/internal/radio/propagation"
	"thetanet/internal/scheduler"
)

// signal is a radio's own frame on the air.
type signal struct {
	coverage *propagation.Coverage
	end      scheduler.Time
}

func (s signal) onAir() bool { return s.coverage != nil }

// StopReceiving turns a radio round to send. It hears nothing until its transmission has ended.
func (p *PHY) StopReceiving(id ID) {
	p.receivers[id].receiving -= p.receptionLeft(id)
	p.deafen(p.transceiver(id), Never)
	p.attention[id] &^= decoding
}

func (p *PHY) deafen(t *transceiver, until scheduler.Time) {
	p.receivers[t.id].busyUntil, t.deafUntil = until, until
}

func (p *PHY) receptionLeft(id ID) scheduler.Time {
	until := p.receivers[id].busyUntil
	if t := p.transceivers[id]; t != nil && t.deafUntil == until {
		return 0
	}
	return max(0, until-p.clock.Now())
}

// StartTransmission puts a frame on the air. Every radio in reach may lock on to it, but only its destination
// decodes it. The result is for observers: why a single destination has not locked on.
func (p *PHY) StartTransmission(from, to ID, length scheduler.Time) Loss {
	t, now := p.transceiver(from), p.clock.Now()
	end := now + length
	t.signal = signal{p.channel.Coverage(from, now), end}
	t.sending += length
	p.KeepAwake(from, end)
	p.startFaintSignals(t)
	if to != Broadcast {
		p.attention[to] |= addressed
	}
	caught := false
	span := p.cycle.spanOf(now, length)
	links := t.signal.coverage.Strong
	for i := 0; ; i++ {
		if p.sleepers != nil {
			i = p.passSleepers(links, i, &span)
		} else if to != Broadcast {
			i = p.passBystanders(links, i, &span)
		}
		if i == len(links) {
			break
		}
		link := links[i]
		if p.sparesSleepers {
			p.woken = append(p.woken, link)
		}
		locked := p.arrive(link, &span)
		if locked && (link.To == to || to == Broadcast) {
			caught = true
			p.attention[link.To] |= decoding
			p.transceiver(link.To).incoming = incoming{from: from, strength: link.Strength, start: now, since: now}
		}
	}
	if to == Broadcast {
		return NoLoss
	}
	p.attention[to] &^= addressed
	if caught {
		return NoLoss
	}
	return p.whyMissed(t, to)
}

// arrive brings the start of a signal to one radio, and reports whether that locks on to it.
func (p *PHY) arrive(link propagation.Link, t *span) (locked bool) {
	r, sleeps := &p.receivers[link.To], p.sleeps(link.To)
	isDecoding := p.attention[link.To]&decoding != 0
	if isDecoding {
		p.closeStretch(link.To)
	}
	canLock := !isDecoding && r.busyUntil <= t.start && isLoudEnough(link.Strength, p.power[link.To], p.lockRatio)
	p.power[link.To] += propagation.Power(link.Strength)
	if sleeps && !p.catchesStart(link, t) {
		return false
	}
	if !canLock {
		if sleeps {
			p.linger(link, t.start, t.end)
		}
		return false
	}
	r.busyUntil = t.end
	r.receiving += t.end - t.start
	if sleeps {
		p.cycle.wake(&p.sleepers[link.To], t.start, t.end)
	}
	return true
}

// isLoudEnough reports whether an idle radio locks on to a signal, over the power that is there already.
func isLoudEnough(strength float32, others propagation.Power, lockRatio float64) bool {
	return float64(strength) > lockRatio*float64(propagation.Noise+others)
}

// EndTransmission takes a frame off the air, and gives the radios that got it, in a list that lasts until the next
// call. They come by key, since what they do next is queued in that order and IDs change with edits far away.
// The loss is for observers: the worst that befell any radio that was decoding the frame.
func (p *PHY) EndTransmission(from ID) ([]Reception, Loss) {
	p.receptions = p.receptions[:0]
	loss := p.endSignal(p.transceivers[from], true)
	if len(p.receptions) > 1 {
		slices.SortFunc(p.receptions, func(a, b Reception) int { return cmp.Compare(a.key, b.key) })
	}
	return p.receptions, loss
}

// endSignal takes a radio's frame off the air, whole or cut short.
func (p *PHY) endSignal(t *transceiver, whole bool) (loss Loss) {
	links := t.signal.coverage.Strong
	if p.sparesSleepers {
		links, p.sparesSleepers = p.woken, false
	}
	for i := p.lowerPower(links, 0); i < len(links); i = p.lowerPower(links, i+1) {
		listener := p.transceivers[links[i].To]
		wasDecoding := p.hearEnd(listener, t.id)
		if wasDecoding && whole {
			loss = max(loss, p.decode(listener))
		}
		p.power[listener.id] -= propagation.Power(links[i].Strength)
	}
	p.endFaintSignal(t)
	t.signal = signal{}
	p.deafen(t, p.clock.Now()+Turnaround)
	return loss
}

// startFaintSignals brings a new signal over its faint links, unless it is
// alone on the air, and with it the signal that was alone until now.
func (p *PHY) startFaintSignals(t *transceiver) {
	p.signals++
	if p.signals == 1 {
		p.lone, p.sparesSleepers, p.woken = t, p.sleepers != nil, p.woken[:0]
		return
	}
	p.stopSparingSleepers()
	if p.lone != nil {
		p.addInterference(p.lone.signal.coverage.Faint)
		p.lone = nil
	}
	p.addInterference(t.signal.coverage.Faint)
}

// stopSparingSleepers brings the lone signal to those that it has passed by, as one of them may now need its power.
func (p *PHY) stopSparingSleepers() {
	if !p.sparesSleepers {
		return
	}
	p.sparesSleepers = false
	addPower(p.power, p.lone.signal.coverage.Strong)
	for _, link := range p.woken {
		p.power[link.To] -= propagation.Power(link.Strength)
	}
}

func (p *PHY) addInterference(links []propagation.Link) {
	for i := p.raisePower(links, 0); i < len(links); i = p.raisePower(links, i+1) {
		p.closeStretch(links[i].To)
		p.power[links[i].To] += propagation.Power(links[i].Strength)
	}
}

func (p *PHY) endFaintSignal(t *transceiver) {
	p.signals--
	if p.lone == t {
		p.lone = nil
		return
	}
	links := t.signal.coverage.Faint
	for i := p.lowerPower(links, 0); i < len(links); i = p.lowerPower(links, i+1) {
		p.hearEnd(p.transceivers[links[i].To], t.id)
		p.power[links[i].To] -= propagation.Power(links[i].Strength)
	}
}

// hearEnd tells an attentive radio that a signal is about to end, and reports
// whether it was decoding that signal.
func (p *PHY) hearEnd(t *transceiver, from ID) bool {
	if p.power[t.id] >= p.ccaPower {
		t.loudUntil = p.clock.Now()
	}
	if p.attention[t.id]&decoding == 0 {
		return false
	}
	own := t.incoming.from == from
	if own || !p.config.SINRMissesEnded {
		p.closeStretch(t.id)
	}
	if own {
		p.attention[t.id] &^= decoding
	}
	return own
}
