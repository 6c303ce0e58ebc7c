// Package capacity says how much more memory and disk the process may take. It knows nothing of scenarios, and no
// result may depend on its answers.
package capacity

import "math"

// Room is what is left under the tightest limit.
type Room struct {
	// Bytes is +Inf where the system does not say.
	Bytes float64
	// Limit names that limit, so as to follow "are left", as in "under ulimit -v".
	Limit string
}

// Unlimited is the room where no limit is known.
var Unlimited = Room{Bytes: math.Inf(1)}

func (r Room) atMost(bytes float64, limit string) Room {
	if bytes < r.Bytes {
		return Room{max(0, bytes), limit}
	}
	return r
}
