package node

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

// probe is a protocol that records its callbacks, and runs onTimer for each timer. It is also its own World.
type probe struct {
	env     protocol.Env
	calls   []string
	onTimer func(protocol.Env)
}

func (p *probe) NewProtocol() protocol.Protocol { return p }
func (p *probe) Address() protocol.Address      { return 7 }
func (p *probe) Rand() *rand.Rand               { return nil }
func (p *probe) IsSink() bool                   { return true }

func (p *probe) record(layout string, args ...any) {
	p.calls = append(p.calls, fmt.Sprintf(layout, args...))
}

func (p *probe) Boot(env protocol.Env) {
	p.env = env
	p.record("boot %d, sink %v, at %v", env.Address(), env.IsSink(), env.Now())
	env.TraceJoining()
}

func (p *probe) Originate(m protocol.Message) { p.record("originate to %d", m.Destination) }
func (p *probe) Repaired()                    { p.record("repaired %v", p.env.Given().Neighbours) }

func (p *probe) Receive(f *protocol.Frame, r protocol.Reception) {
	p.record("receive %s, %g dBm", f.Header, r.RSSI)
}

func (p *probe) SendDone(f *protocol.Frame, status protocol.Status) {
	p.record("done %s, no ACK %v", f.Memo, status == protocol.NoAck)
}

func (p *probe) Timer(id protocol.TimerID) {
	p.record("timer %d", id)
	if p.onTimer != nil {
		p.onTimer(p.env)
	}
}

// onBothEngines boots a probe at 1 s in a traced turn, with a goroutine and without.
func onBothEngines(t *testing.T, test func(t *testing.T, p *probe, turn *Turn, n *Node)) {
	t.Helper()
	for name, inline := range map[string]bool{"goroutine": false, "inline": true} {
		t.Run(name, func(t *testing.T) {
			p := new(probe)
			turn := NewTurn(p)
			turn.Begin(time.Second, true)
			n := Boot(turn, protocol.Given{}, inline, new(Footprint))
			defer n.Stop()
			test(t, p, turn, n)
		})
	}
}

func wantVerbs(t *testing.T, turn *Turn, want ...Verb) {
	t.Helper()
	var got []Verb
	for _, action := range turn.Actions() {
		got = append(got, action.Verb)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("got the verbs %v, want %v", got, want)
	}
}

func panicOf(call func()) (value any) {
	defer func() { value = recover() }()
	call()
	return nil
}

func TestEachEventReachesItsCallback(t *testing.T) {
	onBothEngines(t, func(t *testing.T, p *probe, _ *Turn, n *Node) {
		n.Originate(protocol.Message{Destination: 9})
		n.Receive(&protocol.Frame{Header: []byte("hi")}, protocol.Reception{RSSI: -70})
		n.SendDone(&protocol.Frame{Memo: []byte("m")}, protocol.NoAck)
		n.Timer(3)
		n.Repair(protocol.Given{Neighbours: []protocol.Address{4, 5}})
		want := []string{
			"boot 7, sink true, at 1s", "originate to 9", "receive hi, -70 dBm", "done m, no ACK true",
			"timer 3", "repaired [4 5]",
		}
		if !slices.Equal(p.calls, want) {
			t.Errorf("got %q", p.calls)
		}
	})
}

func TestTheBootAndTheFirstEventShareOneTurn(t *testing.T) {
	onBothEngines(t, func(t *testing.T, p *probe, turn *Turn, n *Node) {
		p.onTimer = func(env protocol.Env) { env.CancelTimer(1) }
		n.Timer(0)
		wantVerbs(t, turn, TraceJoining, CancelTimer)
		turn.Begin(2*time.Second, true)
		n.Timer(0)
		wantVerbs(t, turn, CancelTimer)
	})
}

func TestActionsKeepWhatTheProtocolLaterOverwrites(t *testing.T) {
	onBothEngines(t, func(t *testing.T, p *probe, turn *Turn, n *Node) {
		p.onTimer = func(env protocol.Env) {
			bytes, neighbours := []byte("ab"), []protocol.Address{4}
			env.Send(&protocol.Frame{Header: bytes[:1], Memo: bytes[1:]})
			env.Trace(neighbours)
			env.TraceLinks(neighbours, "chosen")
			clear(bytes)
			clear(neighbours)
		}
		turn.Begin(time.Second, true)
		n.Timer(0)
		wantVerbs(t, turn, Send, Trace, TraceLinks)
		a := turn.Actions()
		got := fmt.Sprintf("%s %s %s %v %s", a[0].Frame.Header, a[0].Frame.Memo, a[1].Note, a[2].Neighbours, a[2].Note)
		if got != "a b [4] [4] chosen" {
			t.Errorf("got %q", got)
		}
	})
}

func TestAnActionWithoutDataInheritsNoneFromAnEarlierTurn(t *testing.T) {
	onBothEngines(t, func(t *testing.T, p *probe, turn *Turn, n *Node) {
		for _, c := range []struct {
			act  func(protocol.Env)
			want protocol.Data
		}{
			{func(env protocol.Env) { env.Keep(5) }, 5},
			{func(env protocol.Env) { env.SetTimer(0, time.Second) }, 0},
		} {
			p.onTimer = c.act
			turn.Begin(time.Second, false)
			n.Timer(0)
			if got := turn.Actions()[0].Frame.Data; got != c.want {
				t.Errorf("got the data %d, want %d", got, c.want)
			}
		}
	})
}

func TestNotesAndHeadersAreCollectedOnlyInATracedTurn(t *testing.T) {
	onBothEngines(t, func(t *testing.T, p *probe, turn *Turn, n *Node) {
		p.onTimer = func(env protocol.Env) {
			turn.TraceHeader(&routing.Wire{1})
			env.Trace("note")
			env.TraceLinks(nil, "lost")
		}
		turn.Begin(time.Second, true)
		n.Timer(0)
		wantVerbs(t, turn, TraceHeader, Trace, TraceLinks)
		turn.Begin(time.Second, false)
		n.Timer(0)
		wantVerbs(t, turn, TraceLinks)
	})
}

func TestAnEnvWorksOnlyInItsOwnNodesCall(t *testing.T) {
	const want = "outside that node's own call"
	onBothEngines(t, func(t *testing.T, p *probe, turn *Turn, _ *Node) {
		first := p.env
		if got := fmt.Sprint(panicOf(func() { first.Deliver(1) })); !strings.Contains(got, want) {
			t.Errorf("between turns: got %s", got)
		}
		second := Boot(turn, protocol.Given{}, true, new(Footprint))
		p.onTimer = func(protocol.Env) { first.Position() }
		if got := fmt.Sprint(panicOf(func() { second.Timer(0) })); !strings.Contains(got, want) {
			t.Errorf("in another node's turn: got %s", got)
		}
	})
}

func TestAPanicLeavesTheGoroutineWithItsStack(t *testing.T) {
	p := &probe{onTimer: func(protocol.Env) { panic("broken") }}
	n := Boot(NewTurn(p), protocol.Given{}, false, new(Footprint))
	got, _ := panicOf(func() { n.Timer(0) }).(Panic)
	if got.Value != "broken" || !strings.Contains(string(got.Stack), "(*probe).Timer") {
		t.Errorf("got %v in\n%s", got.Value, got.Stack)
	}
}
