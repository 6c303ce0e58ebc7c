package radio

import (
	"cmp"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/radio/mac"
	"thetanet/internal/radio/mac/csma"
	"thetanet/internal/radio/propagation"
	"thetanet/internal/scheduler"
)

// model is one way to carry frames.
type model struct {
	name string
	// mac runs on the preset's PHY. The ideal radio has none, and so no channel, frame size limit or energy.
	mac *mac.Spec
}

// models are the values of radio.model. The first is the default, and the second that of a preset that names none.
var models = []model{
	{name: "ideal"},
	{name: "ieee802154", mac: csma.Spec},
}

// ModelNames lists the values of radio.model.
func ModelNames() (names []string) {
	return lists.Map(models, func(m model) string { return m.name })
}

// PhysicalModel names the model that a preset selects. The preset may be empty.
func PhysicalModel(preset string) string { return cmp.Or(presetNamed(preset).model, models[1].name) }

// IsIdeal reports whether a name, such as one stored in a summary, is that of a model with no PHY and no MAC.
func IsIdeal(name string) bool {
	m := modelNamed(name)
	return m.name == name && m.mac == nil
}

// modelNamed returns the default for an unknown name.
func modelNamed(name string) *model {
	return &models[max(0, slices.IndexFunc(models, func(m model) bool { return m.name == name }))]
}

// New builds the radios of a site, all switched on. The settings must be in range and free of conflicts.
func New(s Settings, site Site, clock *scheduler.Scheduler, listener Listener) Medium {
	if s.IsIdeal() {
		return newIdeal(s.PHY(), site, clock, listener)
	}
	cache := propagation.Cache{FaintBelow: s.phyConfig(site).FaintBelow(), MaxLinks: propagation.DefaultMaxLinks}
	return newPhysical(s, site, cache, clock, listener)
}
