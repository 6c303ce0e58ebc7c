package radio

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"thetanet/internal/base/random"
	"thetanet/internal/scheduler"
)

// village is a few radios that keep their keys, 0 to villagers-1, whatever their IDs and whoever else is on the site.
// They all draw from one stream as they answer frames, so any change in the order of events shows.
type village struct {
	medium  Medium
	clock   scheduler.Scheduler
	stream  random.Stream
	keys    []uint64 // by ID
	history []string
}

const villagers = 8

// runVillage adds far radios, and shuffles all the IDs unless there are none. Some far radios talk to each other.
func runVillage(seed uint64, farRadios int) []string {
	v := &village{stream: random.New(seed, "village")}
	settings := stormSettings(&v.stream)
	settings.Model = "ieee802154"
	for key := range uint64(villagers + farRadios) {
		v.keys = append(v.keys, key)
	}
	shuffle := random.New(seed, "shuffle").For(uint64(farRadios))
	for i := len(v.keys) - 1; i > 0 && farRadios > 0; i-- {
		j := shuffle.Below(int64(i + 1))
		v.keys[i], v.keys[j] = v.keys[j], v.keys[i]
	}
	places := randomPlaces(seed, len(v.keys), 60)
	site := Site{Seed: seed, Key: func(id ID) uint64 { return v.keys[id] }}
	site.Mains = func(id ID) bool { return v.keys[id] == 0 }
	for _, key := range v.keys {
		place := places[key]
		if key >= villagers {
			place.X -= 1e5
		}
		site.AddRadios(place)
	}
	v.medium = New(settings, site, &v.clock, v)
	for range 30 {
		v.send(v.idOf(uint64(v.stream.Below(villagers))))
		if farRadios > 1 {
			v.medium.Send(&Frame{From: v.idOf(villagers), To: Broadcast})
		}
		runUntil(&v.clock, v.clock.Now()+30*time.Millisecond)
	}
	runUntil(&v.clock, time.Hour)
	budget := NewLinkBudget(settings, site)
	for key := range uint64(villagers) {
		v.record(v.idOf(key), v.medium.Usage(v.idOf(key)), budget.PDR(v.idOf(key), v.idOf(0), 50))
	}
	return v.history
}

func (v *village) idOf(key uint64) ID { return ID(slices.Index(v.keys, key)) }

func (v *village) send(from ID) {
	to := v.idOf(uint64(v.stream.Below(villagers)))
	if to == from || v.stream.Below(3) == 0 {
		to = Broadcast
	}
	v.medium.Send(&Frame{From: from, To: to, Payload: 30})
}

func (v *village) record(id ID, values ...any) {
	if v.keys[id] < villagers {
		v.history = append(v.history, fmt.Sprint(v.clock.Now(), v.keys[id], values))
	}
}

func (v *village) Received(at ID, f *Frame, rssi float64) {
	v.record(at, "received", v.keys[f.From], rssi)
	if v.keys[at] < villagers && v.clock.Now() < time.Second && v.stream.Below(4) == 0 {
		v.send(at)
	}
}

func (v *village) Finished(f *Frame, status Status, arrived bool) { v.record(f.From, status, arrived) }
func (v *village) Noted(f *Frame, incident Incident)              { v.record(f.From, "noted", incident) }
func (v *village) Drained(id ID)                                  { v.record(id, "drained") }

func TestFarRadiosAndNewIDsChangeNothing(t *testing.T) {
	events := 0
	for seed := range uint64(60) {
		want := runVillage(seed, 0)
		events += len(want)
		for _, farRadios := range []int{1, 2, 20} {
			if got := runVillage(seed, farRadios); !slices.Equal(got, want) {
				t.Fatalf("seed %d: %d far radios change the run", seed, farRadios)
			}
		}
	}
	if events < 5000 {
		t.Errorf("only %d events, so the test shows little", events)
	}
}
