package runfolder

import "thetanet/internal/routing"

// The kinds of algorithms, by what a node must know.
const (
	// OneLocal routers know only a node's own neighbourhood.
	OneLocal = "1-local"
	// Distributed protocols, such as RPL, also keep state that they learn from frames.
	Distributed = "distributed"
	// NonLocal routers are given more before deployment, such as the map.
	NonLocal = "non-local"
)

// Locality returns the kind of the algorithm.
func (n *Network) Locality() string {
	switch {
	case n.Local:
		return OneLocal
	case n.Needs == routing.ProtocolNeeds:
		return Distributed
	}
	return NonLocal
}

// Knowledge describes what a node must know, for the brackets after the algorithm's name.
func (n *Network) Knowledge() string {
	text := n.Locality()
	switch text {
	case Distributed:
		text += ": each node keeps routing state"
	case NonLocal:
		text += ": needs " + n.Needs
	}
	if n.Discovery != "" {
		text += ", with hellos"
	}
	return text
}
