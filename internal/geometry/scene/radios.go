package scene

import "thetanet/internal/radio"

// Radios is what a scene says of the radios, beyond their places and their common settings.
type Radios struct {
	// HasHeights says that each Sensor's Z counts. UsualHeight is for the nodes that are not listed.
	HasHeights  bool
	UsualHeight float64
	// BuildingLoss is in dB for each metre inside a solid.
	BuildingLoss float64
	// Own is by id, or by the groups sinks, sensors, relays and repeaters. Sinks holds the ids of the first.
	Own   map[string]*radio.Own
	Sinks []string
	// Trace is nil without measured links. Numbers gives each id's number in it.
	Trace   *radio.Trace
	Numbers map[string]int32
}
