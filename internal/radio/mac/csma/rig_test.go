package csma_test

import (
	"math"
	"time"

	"thetanet/internal/radio"
	"thetanet/internal/scheduler"
)

// rig is a medium with a listener that records what it is told.
type rig struct {
	radio.Medium
	clock     scheduler.Scheduler
	received  []arrival
	finished  []ending
	incidents map[radio.Incident]int
}

type arrival struct {
	at   radio.ID
	tag  uint32
	when scheduler.Time
}

type ending struct {
	tag     uint32
	status  radio.Status
	arrived bool
	when    scheduler.Time
}

func newRig(s radio.Settings, site radio.Site) *rig {
	r := &rig{incidents: map[radio.Incident]int{}}
	r.Medium = radio.New(s, site, &r.clock, r)
	return r
}

func (r *rig) Received(at radio.ID, f *radio.Frame, _ float64) {
	r.received = append(r.received, arrival{at, f.Tag, r.clock.Now()})
}

func (r *rig) Finished(f *radio.Frame, status radio.Status, arrived bool) {
	r.finished = append(r.finished, ending{f.Tag, status, arrived, r.clock.Now()})
}

func (r *rig) Noted(_ *radio.Frame, incident radio.Incident) { r.incidents[incident]++ }
func (r *rig) Drained(radio.ID)                              {}

func (r *rig) run(length time.Duration) {
	end := r.clock.Now() + length
	for next, pending := r.clock.Next(); pending && next <= end; next, pending = r.clock.Next() {
		r.clock.Step()
	}
	r.clock.AdvanceTo(end)
}

// send queues a frame of 20 bytes of payload.
func (r *rig) send(from, to radio.ID, tag uint32) {
	r.Send(&radio.Frame{From: from, To: to, Tag: tag, Payload: 20})
}

// frameTime is the airtime of the frames of rig.send.
const frameTime = (6 + 11 + 20) * 32 * time.Microsecond

func (r *rig) count(status radio.Status) int {
	count := 0
	for _, e := range r.finished {
		if e.status == status {
			count++
		}
	}
	return count
}

// line places radios along the x axis.
func line(xs ...float64) radio.Site {
	site := radio.Site{Seed: 1}
	for _, x := range xs {
		site.AddRadios(radio.Position{X: x})
	}
	return site
}

// plainCC2420 is the cc2420 preset without shadowing, so that distance decides.
func plainCC2420() radio.Settings {
	s := radio.Defaults("ieee802154", "cc2420")
	s.Shadowing = 0
	return s
}

// punctual never backs off or tries again, so that a frame goes on the air
// exactly accessTime after Send.
func punctual(s radio.Settings) radio.Settings {
	s.MinBackoffExponent, s.MaxBackoffs, s.Retries, s.Resends = 0, 0, 0, 0
	return s
}

const accessTime = (128 + 192) * time.Microsecond

func sleepy() radio.Settings {
	s := plainCC2420()
	s.LowPowerListening = true
	return s
}

const microsecond = time.Microsecond

// hiddenPair has radios 0 and 2 on either side of radio 1, with an opaque wall between the two.
func hiddenPair(first, second float64) radio.Site {
	site := line(-first, 0, second)
	site.WallLoss = func(a, b radio.ID) float64 {
		if a != 1 && b != 1 {
			return math.Inf(1)
		}
		return 0
	}
	return site
}
