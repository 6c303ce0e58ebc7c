package scene

// Physical holds the facts that a real radio depends on, and that the plane does not show.
type Physical struct {
	// HasHeights says that each Sensor's Z counts. UsualHeight is for the nodes that are not listed.
	HasHeights  bool
	UsualHeight float64
	// BuildingLoss is in dB for each metre inside a solid.
	BuildingLoss float64
	// SurveyNumbers gives each id's number in the link survey. It is nil without measured links.
	SurveyNumbers map[string]int32
}
