package forwarding

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"thetanet/internal/routing"
	"thetanet/protocol"
)

// recorder is an Env that writes down what a node does.
type recorder struct {
	protocol.Env
	given protocol.Given
	lines []string
	sent  protocol.Frame
}

func (r *recorder) note(layout string, args ...any) {
	r.lines = append(r.lines, fmt.Sprintf(layout, args...))
}

func (r *recorder) Given() *protocol.Given   { return &r.given }
func (r *recorder) Position() protocol.Point { return r.given.At }
func (r *recorder) Rand() *rand.Rand         { return rand.New(rand.NewPCG(1, 2)) }
func (r *recorder) Trace(any)                {}

func (r *recorder) Send(f *protocol.Frame) {
	r.sent = *f
	r.sent.Header, r.sent.Memo = slices.Clone(f.Header), slices.Clone(f.Memo)
	r.note("send to %d by %s", f.To, f.Rule.Name)
}

func (r *recorder) IgnoreSuccesses(on bool)                       { r.note("ignore successes %t", on) }
func (r *recorder) SetTimer(id protocol.TimerID, d time.Duration) { r.note("set %d for %v", id, d) }
func (r *recorder) CancelTimer(id protocol.TimerID)               { r.note("cancel %d", id) }
func (r *recorder) Drop(_ protocol.Data, rule *protocol.Rule)     { r.note("drop by %s", rule.Name) }
func (r *recorder) TraceLinks(to []protocol.Address, why string)  { r.note("%s, now %v", why, to) }

// play tells a transcript to a greedy node that has the neighbours 1 to the east, 2 to the north-east and 3 to the west.
// A line with ">" is a stimulus, and those after it are what the node must do.
func play(t *testing.T, transcript string) {
	t.Helper()
	router := routing.BuiltIn.Find("greedy").NewRouter(routing.Config{HopLimit: 9}, nil)
	node := (&Firmware{Router: router, ForgetAfter: 2, ForgetFor: time.Minute}).NewGeographic()
	env := &recorder{given: protocol.Given{
		Neighbourhood: protocol.Neighbourhood{Links: []protocol.Point{{X: 10}, {X: 5, Y: 5}, {X: -10}}},
		Neighbours:    []protocol.Address{1, 2, 3},
	}}
	var want []string
	for line := range strings.Lines(strings.TrimSpace(transcript)) {
		line = strings.TrimSpace(line)
		want = append(want, line)
		if !strings.HasPrefix(line, ">") {
			continue
		}
		env.note("%s", line)
		frame := env.sent
		map[string]func(){
			"> boot":          func() { node.Boot(env) },
			"> east":          func() { node.Originate(protocol.Message{Target: protocol.Point{X: 99}, Data: 1}) },
			"> west":          func() { node.Originate(protocol.Message{Target: protocol.Point{X: -99}, Data: 1}) },
			"> no ack":        func() { node.SendDone(&frame, protocol.NoAck) },
			"> channel busy":  func() { node.SendDone(&frame, protocol.ChannelBusy) },
			"> ack":           func() { node.SendDone(&frame, protocol.Sent) },
			"> timer 0 fires": func() { node.Timer(0) },
			"> repair": func() {
				env.given.Masked = nil
				node.(protocol.Repairable).Repaired()
			},
		}[line]()
	}
	if !slices.Equal(env.lines, want) {
		t.Errorf("the node did:\n%s", strings.Join(env.lines, "\n"))
	}
}

const givesUpEast = `
	> boot
	ignore successes true
	> east
	send to 1 by greedy
	> no ack
	ignore successes false
	> no ack
	set 0 for 1m0s
	forgot, now [2 3]
	send to 2 by greedy`

func TestALinkIsGivenUpAndTakenBack(t *testing.T) {
	play(t, givesUpEast+`
	> ack
	> east
	send to 2 by greedy
	> timer 0 fires
	ignore successes true
	cancel 0
	retried, now [1 2 3]
	> east
	send to 1 by greedy`)
}

func TestOnlyMissesInARowCount(t *testing.T) {
	play(t, `
	> boot
	ignore successes true
	> east
	send to 1 by greedy
	> channel busy
	> no ack
	ignore successes false
	> ack
	ignore successes true
	> no ack
	ignore successes false`)
}

func TestWithNoOtherWayAGivenUpLinkIsTriedOnceAndTheLastIsKept(t *testing.T) {
	play(t, givesUpEast+`
	> no ack
	> no ack
	set 1 for 1m0s
	forgot, now [3]
	send to 1 by last-resort
	> no ack
	> west
	send to 3 by greedy
	> no ack
	> no ack
	> east
	send to 1 by last-resort
	> ack
	cancel 0
	retried, now [1 3]`)
}

func TestARepairCancelsTheTimers(t *testing.T) {
	play(t, givesUpEast+`
	> repair
	cancel 0
	cancel 1
	cancel 2
	ignore successes true
	> east
	send to 1 by greedy`)
}

func TestEachFloodIsNewOnceAndEachSourceCountsForItself(t *testing.T) {
	var cache duplicateCache
	const first = 1<<16 - 500 // so that the high half changes on the way
	for round := range 2 {
		for serial := range uint32(1000) {
			for _, source := range []protocol.Point{{X: 1}, {X: 2}} {
				// Copies arrive a little out of order.
				if isNew, _ := cache.record(source, first+(serial^7)); isNew != (round == 0) {
					t.Fatalf("round %d, serial %d", round, serial^7)
				}
			}
		}
	}
}

func TestAFloodOlderThanTheWindowIsRefused(t *testing.T) {
	var cache duplicateCache
	cache.record(protocol.Point{}, 1000)
	if isNew, isTooOld := cache.record(protocol.Point{}, 1000-routing.FloodWindow+1); !isNew || isTooOld {
		t.Error("the oldest in the window is refused")
	}
	if isNew, isTooOld := cache.record(protocol.Point{}, 1000-routing.FloodWindow); isNew || !isTooOld {
		t.Error("one before the window is taken")
	}
}
