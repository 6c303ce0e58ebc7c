package sim

import (
	"encoding/binary"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/google/uuid"

	"thetanet/internal/input/radiosite"
	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/routing"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/topology"
)

// Setup is a scenario checked against its topology, with every id resolved.
type Setup struct {
	Scenario *scenario.Scenario
	Topology *topology.Topology
	Radios   radiosite.Radios
	Atlas    *atlas.Atlas
	Router   *routing.Router
	RunID    uuid.UUID
	// MayFail is set if links can be lost during the run.
	MayFail bool
	// AlgorithmWarnings are what the algorithm says of the scenario.
	AlgorithmWarnings []string

	reachability topology.Reachability
	usable       usable
	sinks        []topology.NodeID
	pairs        pairSource
	crashes      []crash
	isMains      []bool
	ownRadios    []*radio.Overrides
	stack        stack
	// freeBytes is nil unless the memory is watched.
	freeBytes func() float64
}

var runNamespace = uuid.NewSHA1(uuid.NameSpaceOID, []byte("thetanet"))

// NewSetup refuses what cannot be simulated. Its errors are faults of the input, or ErrAlgorithm.
func NewSetup(s *scenario.Scenario, t *topology.Topology, radios radiosite.Radios) (*Setup, error) {
	p := &Setup{
		Scenario: s, Topology: t, Radios: radios, Atlas: atlas.New(t), reachability: t.Links.Reachability(),
		RunID: uuid.NewSHA1(runNamespace, binary.BigEndian.AppendUint64(nil, s.Seed)),
	}
	for _, step := range []func() error{
		p.checkCoverage, p.planReachability, p.planTraffic, p.checkLimits, p.planMains, p.planRadios, p.planCrashes, p.planRouter,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *Setup) planRouter() (err error) {
	s := p.Scenario
	defer func() {
		if recovered := recover(); recovered != nil {
			err = fmt.Errorf(
				"%w: %s could not be set up: %s",
				ErrAlgorithm,
				s.Routing.Algorithm,
				describePanic(recovered, debug.Stack()),
			)
		}
	}()
	p.MayFail = !s.Radio.IsIdeal() || p.hasTimelyCrash() || s.KeepsOwnLinks()
	p.Router = p.Atlas.Router(s.Routing, p.MayFail)
	config := &p.Router.Config
	config.Payload, config.ToSinks = s.Traffic.Payload, s.Traffic.Pairs.Mode == scenario.PairsSink
	config.GoodRSSI = s.Radio.GoodRSSI(s.Topology.MinPDR)
	p.stack = p.chooseStack()
	if warn := p.Router.Spec.Warnings; warn != nil {
		p.AlgorithmWarnings = warn(config.Config)
	}
	if most := s.Radio.MaxPayload(p.Router.Size(), p.Topology.Size()); s.Traffic.Payload > most {
		return s.Errorf(
			"traffic.payload",
			"a payload of %d bytes does not fit in a frame of radio.model %s beside the %d-byte header "+
				"of routing.algorithm %s; the most that fits is %d",
			s.Traffic.Payload,
			s.Radio.Model,
			p.Router.Size(),
			s.Routing.Algorithm,
			most,
		)
	}
	return nil
}

// inGroup reports whether a node is among all, sensors, relays, repeaters or sinks.
func (p *Setup) inGroup(group string, id topology.NodeID) bool {
	return group == scenario.GroupAll || group == groupOfKind[p.Topology.Kinds[id]] ||
		group == scenario.GroupSinks && slices.Contains(p.sinks, id)
}

var groupOfKind = []string{
	topology.Sensor:   scenario.GroupSensors,
	topology.Relay:    scenario.GroupRelays,
	topology.Repeater: scenario.GroupRepeaters,
}

func (p *Setup) planMains() error {
	p.isMains = make([]bool, p.Topology.Size())
	for _, name := range p.Scenario.Radio.Mains {
		if name == scenario.GroupSinks || slices.Contains(groupOfKind, name) {
			for id := range p.isMains {
				p.isMains[id] = p.isMains[id] || p.inGroup(name, topology.NodeID(id))
			}
			continue
		}
		id, err := p.find("radio.mains", name)
		if err != nil {
			return err
		}
		p.isMains[id] = true
	}
	return nil
}

// IsMains reports whether a node needs no battery.
func (p *Setup) IsMains(id topology.NodeID) bool { return p.isMains[id] }

// Sinks gives the nodes that traffic.sink names.
func (p *Setup) Sinks() []topology.NodeID { return p.sinks }

func (p *Setup) site() radio.Site {
	site := p.Radios.Site(p.Topology)
	site.Mains, site.Seed = p.IsMains, p.Scenario.Seed
	return site
}
