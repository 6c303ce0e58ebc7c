package sim

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"thetanet/internal/routing"
	"thetanet/protocol"
)

// puppet is a protocol that writes down what happens to it, and does what a test says.
type puppet struct {
	protocol.Env
	script
	lines *[]string
}

type script struct {
	boot      func(protocol.Env)
	originate func(protocol.Env, protocol.Message)
	receive   func(protocol.Env, *protocol.Frame)
	timer     func(protocol.Env)
	sendDone  func(*protocol.Frame)
}

// say names a node by its metres from the west.
func (p *puppet) say(layout string, args ...any) {
	*p.lines = append(*p.lines, fmt.Sprintf("%.1f s, %d m: ", p.Now().Seconds(), p.Position().X/1e6)+fmt.Sprintf(layout, args...))
}

func (p *puppet) Boot(env protocol.Env) {
	p.Env = env
	p.say("boot")
	if p.boot != nil {
		p.boot(env)
	}
}

func (p *puppet) Originate(m protocol.Message) { p.originate(p.Env, m) }

func (p *puppet) Timer(id protocol.TimerID) {
	p.say("timer %d", id)
	if p.timer != nil {
		p.timer(p.Env)
	}
}

func (p *puppet) Receive(f *protocol.Frame, _ protocol.Reception) {
	p.say("hears %q", f.Header)
	if p.receive != nil {
		p.receive(p.Env, f)
	}
}

func (p *puppet) SendDone(f *protocol.Frame, status protocol.Status) {
	p.say("sent %q with %q: %d", f.Header, f.Memo, status)
	if p.sendDone != nil {
		p.sendDone(f)
	}
}

// perform runs a script on three nodes in a line, 10 m apart.
func perform(t *testing.T, s script, routingKeys, text string) (result, string) {
	t.Helper()
	var lines []string
	algorithms, err := routing.BuiltIn.With(protocol.Algorithm{
		Name: "puppet", BootsAtOnce: s.boot != nil,
		Protocol: func(protocol.Config) protocol.Protocol { return &puppet{script: s, lines: &lines} },
	})
	if err != nil {
		t.Fatal(err)
	}
	text = line3 + "routing: {algorithm: puppet, " + routingKeys + "}\n" + text
	r := simulateSetup(t, setupAmong(t, algorithms, text), text)
	return r, strings.Join(lines, "\n")
}

func wantTranscript(t *testing.T, got, want string) {
	t.Helper()
	if got != strings.ReplaceAll(strings.TrimSpace(want), "\t", "") {
		t.Errorf("got\n%s", got)
	}
}

func inTheMiddle(act func(protocol.Env)) func(protocol.Env) {
	return func(env protocol.Env) {
		if len(env.Given().Neighbours) == 2 {
			act(env)
		}
	}
}

const quiet = "duration: 9s\ntraffic: {messages: 0}\n"

func TestTimersAreReplacedCancelledAndLostInACrash(t *testing.T) {
	_, got := perform(t, script{boot: inTheMiddle(func(env protocol.Env) {
		env.SetTimer(1, time.Second)
		env.SetTimer(1, 2*time.Second)
		env.SetTimer(2, time.Second)
		env.CancelTimer(2)
		env.SetTimer(3, 4500*time.Millisecond)
	})}, "", quiet+"failures: {list: [{node: g1, at: 3s, recover: 4s}, {node: g2, at: 0}]}")
	wantTranscript(t, got, `
		0.0 s, 0 m: boot
		0.0 s, 10 m: boot
		2.0 s, 10 m: timer 1
		4.0 s, 10 m: boot
		6.0 s, 10 m: timer 1
		8.5 s, 10 m: timer 3`)
}

func TestAFramesBytesAreItsOwn(t *testing.T) {
	r, got := perform(t, script{
		boot: inTheMiddle(func(env protocol.Env) {
			frame := protocol.Frame{To: protocol.Broadcast, Header: []byte("one"), Memo: []byte("a")}
			env.Send(&frame)
			copy(frame.Header, "two")
			frame.To, frame.Memo[0] = env.Given().Neighbours[0], 'b'
			env.Send(&frame)
		}),
		receive: func(_ protocol.Env, f *protocol.Frame) { clear(f.Header) },
	}, "", quiet)
	wantTranscript(t, got, `
		0.0 s, 0 m: boot
		0.0 s, 10 m: boot
		0.0 s, 20 m: boot
		0.0 s, 20 m: hears "one"
		0.0 s, 0 m: hears "one"
		0.0 s, 10 m: sent "one" with "a": 0
		0.0 s, 20 m: hears "two"
		0.0 s, 10 m: sent "two" with "b": 0`)
	if totals := r.Totals(); totals.ControlFrames != 2 || totals.Hops != 0 {
		t.Errorf("%+v", totals)
	}
}

// The node restarts and its radio does not, as a stand-in for news that is on its way at a crash.
func TestNoNewsOfAnEarlierLifeReachesANode(t *testing.T) {
	var lives int
	sendsOnce := script{boot: inTheMiddle(func(env protocol.Env) {
		lives++
		if lives == 1 {
			env.Send(&protocol.Frame{To: protocol.Broadcast, Header: []byte("old")})
		}
	})}
	r, _ := perform(t, sendsOnce, "", quiet)
	lives = 0
	var lines []string
	r.Router.Spec.Protocol = func(protocol.Config) protocol.Protocol { return &puppet{script: sendsOnce, lines: &lines} }
	run := New(r.Setup, Observers{}, nil)
	defer run.nodes.stopAll()
	run.clock.Step() // all boot, and the frame sets out
	run.nodes.stop(1)
	run.bootAll(0)
	for run.clock.Step() {
	}
	if got := strings.Join(lines, "\n"); !strings.Contains(got, `hears "old"`) || strings.Contains(got, "sent") {
		t.Errorf("got\n%s", got)
	}
}

func TestAProtocolsDataKeepsToTheHopLimit(t *testing.T) {
	r, got := perform(t, script{
		originate: func(env protocol.Env, m protocol.Message) {
			env.Send(&protocol.Frame{To: env.Given().Neighbours[0], Data: m.Data})
		},
		receive: func(env protocol.Env, f *protocol.Frame) { env.Send(&protocol.Frame{To: f.From, Data: f.Data}) },
	}, "hop_limit: 7", "duration: 1s\ntraffic: {pairs: [[g0, g2]], messages: 1}")
	if m := r.messages[0]; m.Outcome != "hop_limit" || m.Hops != 7 || m.Length != 70 {
		t.Errorf("%+v", m)
	}
	if !strings.HasSuffix(got, fmt.Sprintf(`10 m: sent "" with "": %d`, protocol.HopLimit)) {
		t.Errorf("the last sender is not told:\n%s", got)
	}
}

func TestASenderIsToldItsAttempts(t *testing.T) {
	var attempts []int
	perform(t, script{
		boot: inTheMiddle(func(env protocol.Env) {
			for _, neighbour := range env.Given().Neighbours {
				env.Send(&protocol.Frame{To: neighbour, Header: []byte("hi")})
			}
		}),
		sendDone: func(f *protocol.Frame) { attempts = append(attempts, f.Attempts) },
	}, "", quiet+"radio: {preset: cc2420, retries: 3, resends: 1}\nfailures: {list: [{node: g2, at: 0}]}")
	if fmt.Sprint(attempts) != "[8 1]" {
		t.Errorf("the frames to a dead and a living node took %v", attempts)
	}
}

func TestDataSentTwiceIsDeliveredOnce(t *testing.T) {
	r, _ := perform(t, script{
		originate: func(env protocol.Env, m protocol.Message) {
			env.Send(&protocol.Frame{To: m.Destination, Data: m.Data})
			env.Send(&protocol.Frame{To: m.Destination, Data: m.Data})
		},
		receive: func(env protocol.Env, f *protocol.Frame) { env.Deliver(f.Data) },
	}, "", "traffic: {pairs: [[g0, g1]], messages: 1}")
	if r.outcomes() != "[delivered:1]" || r.events["lose duplicate"] != 1 {
		t.Errorf("%s, %v", r.outcomes(), r.events)
	}
}

func TestACopyThatIsKeptAndReleasedIsNoLoss(t *testing.T) {
	var kept protocol.Data
	r, _ := perform(t, script{
		originate: func(env protocol.Env, m protocol.Message) {
			kept = m.Data
			env.Keep(kept)
			env.Send(&protocol.Frame{To: env.Given().Neighbours[0], Data: kept})
			env.SetTimer(0, time.Second)
			note := []int{1}
			env.Trace(note)
			note[0]++
		},
		receive: func(env protocol.Env, f *protocol.Frame) { env.Drop(f.Data, nil) },
		timer:   func(env protocol.Env) { env.Release(kept) },
	}, "", "traffic: {pairs: [[g0, g2]], messages: 1}")
	if m := r.messages[0]; m.Outcome != "dropped" || r.Topology.Names[m.At] != "g1" || m.Latency != time.Second || r.events["note [1]"] != 1 {
		t.Errorf("%+v, %v", m, r.events)
	}
}

func TestAProtocolThatStopsTheClockIsNamed(t *testing.T) {
	again := func(env protocol.Env) { env.SetTimer(0, 0) }
	r, _ := perform(t, script{boot: func(protocol.Env) {}}, "", quiet)
	r.Router.Spec.Protocol = func(protocol.Config) protocol.Protocol {
		return &puppet{script: script{boot: inTheMiddle(again), timer: again}, lines: new([]string)}
	}
	run := New(r.Setup, Observers{}, nil)
	run.Run(neverInterrupt, 1024)
	if err := run.Fault(); err == nil || !strings.Contains(err.Error(), "on node g1, at 0.000000000 s, with seed 1: time has stood still") {
		t.Errorf("got %v", err)
	}
}
