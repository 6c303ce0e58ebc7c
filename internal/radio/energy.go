package radio

import (
	"math"

	"thetanet/internal/scheduler"
)

// draws are the watts that a radio takes in each state.
type draws struct{ sending, receiving, listening, sleeping, peak float64 }

func drawsOf(s Settings) draws {
	send, listen := s.SendCurrent, s.ListenCurrent
	if send == 0 {
		send = cc2420SendCurrent(s.TxPower)
	}
	if listen == 0 {
		listen = s.ReceiveCurrent
	}
	watts := func(milliamps float64) float64 { return milliamps * s.Voltage / 1000 }
	return draws{
		watts(send), watts(s.ReceiveCurrent), watts(listen), watts(s.SleepCurrent),
		watts(max(send, s.ReceiveCurrent, listen, s.SleepCurrent)),
	}
}

var cc2420SendCurrents = []struct{ dBm, milliamps float64 }{{-25, 8.5}, {-15, 9.9}, {-10, 11}, {-5, 14}, {0, 17.4}}

// cc2420SendCurrent interpolates the chip's current in mA. Above its greatest
// power the last slope goes on; below its least the current stays.
func cc2420SendCurrent(dBm float64) float64 {
	dBm = max(dBm, cc2420SendCurrents[0].dBm)
	i := 1
	for i < len(cc2420SendCurrents)-1 && cc2420SendCurrents[i].dBm < dBm {
		i++
	}
	low, high := cc2420SendCurrents[i-1], cc2420SendCurrents[i]
	return high.milliamps + (dBm-high.dBm)*(high.milliamps-low.milliamps)/(high.dBm-low.dBm)
}

func (d draws) joules(u Usage) float64 {
	return (float64(d.sending*float64(u.Sending)) + float64(d.receiving*float64(u.Receiving)) +
		float64(d.listening*float64(u.Listening)) + float64(d.sleeping*float64(u.Sleeping))) / 1e9
}

// Usage counts a radio as receiving while it is locked on to any frame, and as
// listening for the rest of its time awake, turnarounds included.
func (n *network) Usage(id ID) Usage {
	e, now := &n.ears[id], n.clock.Now()
	u := Usage{Receiving: e.receiving - e.receptionLeft(now)}
	lastOn := now
	if s := n.stations[id]; s != nil {
		u.Sending, u.Off = s.sending, s.outage.past
		if s.signal.onAir {
			u.Sending -= s.signal.end - now
		}
		if e.off {
			lastOn = s.outage.since
			u.Off += now - lastOn
		}
	}
	awake := now - u.Off
	if e.sleeps {
		awake = n.cycle.timeAwake(&n.sleepers[id], lastOn)
	}
	u.Listening = awake - u.Sending - u.Receiving
	u.Sleeping = now - u.Off - awake
	u.Joules = n.watts.joules(u)
	return u
}

// watchBatteries sets one timer for all the batteries, since none can run out before it.
func (n *network) watchBatteries() {
	if n.settings.Battery == 0 {
		return
	}
	checkAll := n.clock.Register(func(uint32) {
		for id := range ID(len(n.ears)) {
			if !n.mains(id) {
				n.checkBattery(uint32(id))
			}
		}
	})
	n.whenCouldSpend(n.settings.Battery, checkAll, 0)
}

// checkBattery stops a radio whose battery is empty, or else looks again at the
// earliest time when it could be. So frames never have to move a battery's timer.
func (n *network) checkBattery(subject uint32) {
	id := ID(subject)
	// A sum of products can fall a few bits short of the battery that it has spent.
	const rounding = 1e-15
	left := n.settings.Battery - n.Usage(id).Joules
	if left <= n.settings.Battery*rounding {
		n.SetPower(id, false)
		n.stations[id].drained = true
		n.listener.Drained(id)
	} else if n.ears[id].off {
		n.stations[id].unwatched = true
	} else {
		n.whenCouldSpend(left, n.batteryTimer, subject)
	}
}

// whenCouldSpend sets a timer for when a radio at its peak draw would have spent
// some joules. It waits at least a symbol, which is how late a death can be.
func (n *network) whenCouldSpend(joules float64, timer scheduler.Kind, subject uint32) {
	nanoseconds := math.Ceil(joules / n.watts.peak * 1e9)
	if nanoseconds < float64(never-n.clock.Now())/2 {
		n.clock.After(max(scheduler.Time(nanoseconds), symbolTime), timer, subject)
	}
}
