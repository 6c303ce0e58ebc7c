package placement

import (
	"slices"

	"thetanet/internal/routing"
	"thetanet/internal/topology"
)

// Links gives a node's neighbours, over the links that some algorithm depends on.
type Links func(topology.NodeID) []topology.NodeID

// FaceLinks are those of a network's face graph.
func FaceLinks(network *topology.Topology) Links {
	neighbours := make([][]topology.NodeID, len(network.Points))
	for node := range neighbours {
		neighbours[node] = faceNeighbours(network, topology.NodeID(node))
	}
	return func(node topology.NodeID) []topology.NodeID { return neighbours[node] }
}

func faceNeighbours(network *topology.Topology, node topology.NodeID) (neighbours []topology.NodeID) {
	n := network.Neighbourhood(network.Wiring, node)
	for link, other := range network.Links.Of(node) {
		if routing.InFaceGraph(&n, link) {
			neighbours = append(neighbours, other)
		}
	}
	return neighbours
}

// Reports says where the sensors' messages go. With no Sinks, they go to each other.
type Reports struct {
	Sinks []topology.NodeID
	// SinkOf gives the one sink that a sensor keeps to. It is nil if a report can go to any.
	SinkOf func(sensor topology.NodeID) topology.NodeID
}

// Cut is a single point of failure.
type Cut struct {
	Node topology.NodeID
	// Parted lists the sensors that its death parts from their sinks, or else from the largest piece that is left.
	Parted []topology.NodeID
}

// Cuts lists a network's single points of failure. A lone sink is listed only if it also joins sensors to each other.
func Cuts(network *topology.Topology, links Links, reports Reports) (cuts []Cut) {
	terminals := slices.Concat(reports.Sinks, network.Sensors)
	f := cutFinder{
		Reports: reports, sensors: network.Sensors, graph: graph{terminals, links},
		isTerminal: make([]bool, len(network.Points)), survey: newSurvey(len(network.Points)),
	}
	for _, node := range terminals {
		f.isTerminal[node] = true
	}
	f.survey.findCuts(f.graph, f.isTerminal)
	f.groupBefore = slices.Clone(f.survey.group)
	suspects := slices.DeleteFunc(slices.Clone(f.survey.reached), func(node vertex) bool {
		isOneOfSeveralSinks := len(reports.Sinks) > 1 && slices.Contains(reports.Sinks, node)
		return f.survey.pieces[node] < 2 && !isOneOfSeveralSinks
	})
	for _, node := range suspects {
		if parted := f.partedBy(node); len(parted) > 0 {
			cuts = append(cuts, Cut{node, parted})
		}
	}
	return cuts
}

type cutFinder struct {
	Reports
	sensors     []topology.NodeID
	graph       graph
	isTerminal  []bool
	survey      *survey
	groupBefore []int32
}

func (f *cutFinder) partedBy(dead topology.NodeID) []topology.NodeID {
	f.survey.label(f.graph, f.isTerminal, dead)
	others := slices.DeleteFunc(slices.Clone(f.sensors), func(sensor topology.NodeID) bool {
		return sensor == dead || f.groupBefore[sensor] != f.groupBefore[dead]
	})
	if len(f.Sinks) == 0 {
		return f.outsideLargestPiece(others)
	}
	return slices.DeleteFunc(others, func(sensor topology.NodeID) bool {
		sinks := f.Sinks
		if f.SinkOf != nil {
			sinks = []topology.NodeID{f.SinkOf(sensor)}
		}
		reached := func(sink topology.NodeID) bool { return f.groupBefore[sink] == f.groupBefore[sensor] }
		reaches := func(sink topology.NodeID) bool {
			return sink != dead && f.survey.group[sink] == f.survey.group[sensor]
		}
		return !slices.ContainsFunc(sinks, reached) || slices.ContainsFunc(sinks, reaches)
	})
}

func (f *cutFinder) outsideLargestPiece(sensors []topology.NodeID) []topology.NodeID {
	sizes := make([]int, len(f.survey.holdsTerminal))
	for _, sensor := range sensors {
		sizes[f.survey.group[sensor]]++
	}
	largest := int32(slices.Index(sizes, slices.Max(sizes)))
	return slices.DeleteFunc(sensors, func(sensor topology.NodeID) bool { return f.survey.group[sensor] == largest })
}
