package routing

import (
	"strings"
	"testing"

	"thetanet/protocol"
)

func stay(*protocol.Neighbourhood, *Header) Decision { return Decision{Link: Drop} }

func TestAnAlgorithmThatBreaksItsContractIsRefused(t *testing.T) {
	router := func(protocol.Config) protocol.Router { return protocol.Router{Step: stay} }
	for want, own := range map[string]protocol.Algorithm{
		"must begin with a lower-case letter": {Name: "My Router", Router: router},
		"either a Router or a Protocol":       {Name: "a"},
		`rule "r" has a name that is taken`:   {Name: "a", Router: router, Rules: []*Rule{{Name: "r"}, {Name: "r"}}},
		`outcome "delivered"`:                 {Name: "a", Router: router, Rules: []*Rule{{Name: "r", Outcome: "delivered"}}},
		"none of protocol's":                  {Name: "a", Router: router, Rules: []*Rule{{Name: "r", Phase: "late"}}},
		"needs a Default":                     {Name: "a", Router: router, Settings: []protocol.Setting{{Name: "s", Default: uint8(1)}}},
	} {
		if _, err := BuiltIn.With(own); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAHeaderThatCannotBeLaidOutIsRefused(t *testing.T) {
	for want, fields := range map[string][]protocol.Field{
		"an Index of its own below 5": {{Name: "a"}, {Name: "b"}},
		"an Index of its own below 6": {{Name: "a", Kind: protocol.Count, Index: 6}},
		"has a name that is taken":    {{Name: "hops", Kind: protocol.Count}},
	} {
		if err := checkRouter(protocol.Router{Step: stay, Fields: fields}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAStepMayNotWriteWhatTheWireWouldLose(t *testing.T) {
	rule := &Rule{Name: "r"}
	own := protocol.Algorithm{Rules: []*Rule{rule}}
	router := protocol.Router{Fields: []protocol.Field{{Name: "n", Kind: protocol.Count}}, Modes: []string{"only"}}
	for want, h := range map[string]Header{
		"does not fit in its 4 bytes": {Numbers: [6]uint64{1 << 32}},
		"set mode 1":                  {Mode: 1},
		"flags 0b1":                   {Flags: 1},
	} {
		err := checkStep(own.Rules, &router, &protocol.Neighbourhood{}, &h, Decision{Link: Drop, Rule: rule})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
