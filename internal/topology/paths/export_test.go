package paths

// UseLandmarks makes them now, whatever they cost.
func (t *Tables) UseLandmarks() { t.placeLandmarks() }

// UseLandmarks makes them now, whatever they cost.
func (g *Geodesics) UseLandmarks() { g.placeLandmarks() }

// HasLandmarks reports whether they have been made.
func (a *pathCache) HasLandmarks() bool { return a.landmarks != nil }
