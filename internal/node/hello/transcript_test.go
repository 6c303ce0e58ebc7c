package hello

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"thetanet/internal/testkit/transcript"
	"thetanet/protocol"
)

// places are round the node under test, which is at (100, 100). 1, 2 and 3 are in its cone 0, and 4 in its cone 3.
// From 10 up, a node stands so far to its east.
var places = map[protocol.Address]protocol.Point{1: {X: 110, Y: 102}, 2: {X: 120, Y: 103}, 3: {X: 130, Y: 104}, 4: {X: 90, Y: 98}}

var kindNames = map[kind]string{kindHello: "hello", kindChoose: "choose", kindRelease: "release", kindRefuse: "refuse", kindProbe: "probe"}

// sender stands in for a router: it sends each message to its destination.
type sender struct {
	protocol.Protocol
	env protocol.Env
}

func (s *sender) Boot(env protocol.Env)                     { s.env = env }
func (s *sender) SendDone(*protocol.Frame, protocol.Status) {}
func (s *sender) Originate(m protocol.Message) {
	s.env.Send(&protocol.Frame{To: m.Destination, Data: m.Data})
}

// A node boots on a graph, and hides its hellos after the word quiet. It hears a kind of frame, with any
// of: booting, asking, listing, slow, lost ADDRESS, rssi DBM.
func TestTranscripts(t *testing.T) {
	config := &Config{Interval: 4 * time.Second, Doublings: 6, ForgetAfter: 2, ForgetFor: time.Minute}
	config.AddressBytes, config.GoodRSSI = 2, -90
	isQuiet := false
	transcript.Play(t, transcript.Subject{
		New: func(e *transcript.Env, words []string) protocol.Protocol {
			config.Graph, isQuiet, e.Told.At = words[0], slices.Contains(words, "quiet"), protocol.Point{X: 100, Y: 100}
			config.Range, config.AddressBytes = 0, 2
			if config.Graph == "range" {
				config.Range, config.AddressBytes = 50, 8 // so that a hello lists only 10 choices
			}
			if config.hasGivenLinks() {
				e.Told.Links, e.Told.Neighbours = []protocol.Point{places[1], places[4]}, []protocol.Address{1, 4}
			}
			return New(config, &sender{})
		},
		Hear: func(_ *transcript.Env, from protocol.Address, words []string) (protocol.Frame, protocol.Reception) {
			m, rssi := message{at: places[from]}, -60
			if from >= 10 {
				m.at = protocol.Point{X: 100 + int32(from), Y: 100}
			}
			for i, word := range words {
				for k, name := range kindNames {
					if name == word {
						m.kind = k
					}
				}
				switch word {
				case "booting":
					m.isBooting = true
				case "asking":
					m.cones = 1 << protocol.ConeOf(m.at, protocol.Point{X: 100, Y: 100})
				case "listing":
					m.chosen = []protocol.Address{99, transcript.Own}
				case "slow":
					m.doubled = config.Doublings
				case "lost":
					m.lost = protocol.Address(transcript.Number(words[i+1]))
				case "rssi":
					rssi = transcript.Number(words[i+1])
				}
			}
			return protocol.Frame{Header: config.encode(&m)}, protocol.Reception{RSSI: float64(rssi)}
		},
		Describe: func(_ *transcript.Env, f *protocol.Frame) string {
			if f.Data != 0 {
				return "data"
			}
			h := config.decode(f.Header)
			switch {
			case h.kind != kindHello:
				return kindNames[h.kind]
			case isQuiet:
				return ""
			}
			return fmt.Sprintf("hello %+v, %d choices", h.announcement, len(h.list)/config.AddressBytes)
		},
	})
}

func TestAHelloWithTooManyChoicesFitsItsFrameAndSaysSo(t *testing.T) {
	for addressBytes, room := range map[int]int{2: 116, 8: 104} {
		config := &Config{Config: protocol.Config{AddressBytes: addressBytes}}
		m := message{kind: kindHello, doubled: 16, announcement: announcement{isBooting: true, cones: 5, lost: 7}}
		for address := range protocol.Address(100) {
			m.chosen = append(m.chosen, 10+address)
			wire := config.encode(&m)
			h := config.decode(wire)
			if len(wire) > room || h.announcement != m.announcement || h.doubled != 16 || h.isTruncated == config.isListed(&h, 10+address) {
				t.Fatalf("%d choices take %d bytes, and read as %+v", len(m.chosen), len(wire), h)
			}
		}
	}
}
