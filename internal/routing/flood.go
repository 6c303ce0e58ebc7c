package routing

import (
	"slices"

	"thetanet/internal/geom"
)

// RuleFlood is the only rule of flooding.
var RuleFlood = newRule("flood", Progress, "each node broadcasts the first copy that it hears")

// flood has every node but the target broadcast each message once.
func flood(Config) Design {
	return Design{Words: []Word{WordTarget, WordSerial}, Ends: true, Floods: true, Step: local(func(*geom.Neighbourhood, *Header) Decision {
		return Decision{Broadcast, RuleFlood}
	})}
}

// Seen is a node's bounded cache of flooded messages.
type Seen struct{ serials []uint32 } // rising

// SeenCapacity is the number of messages that a node remembers.
const SeenCapacity = 256

// Record notes a message, and reports whether this is surely its first copy. A full
// cache forgets its oldest, and refuses anything older still; so no flood can start
// again and run for ever.
func (s *Seen) Record(h *Header) (isNew, isTooOld bool) {
	at, found := slices.BinarySearch(s.serials, uint32(h.Serial))
	if found {
		return false, false
	}
	if len(s.serials) < SeenCapacity {
		s.serials = slices.Insert(s.serials, at, uint32(h.Serial))
	} else if at > 0 {
		copy(s.serials, s.serials[1:at])
		s.serials[at-1] = uint32(h.Serial)
	} else {
		return false, true
	}
	return true, false
}
