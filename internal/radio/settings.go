package radio

// Settings are the values of a radio model. Their tags make them the keys of
// a scenario's radio section.
type Settings struct {
	Model  string `yaml:"model" enum:"ideal,ieee802154" help:"The radio model."`
	Preset string `yaml:"preset" enum:"cc2420,ns3" help:"The hardware and channel that give the other keys their defaults."`

	Battery float64 `yaml:"battery" min:"0" help:"Joules in each battery; 0 is a battery that never runs out."`
}

// Defaults gives the settings of a model and a preset, either of which may be empty.
func Defaults(model, preset string) Settings {
	if model == "" {
		model = "ideal"
	}
	if preset == "" {
		preset = "cc2420"
	}
	return Settings{Model: model, Preset: preset}
}

// Conflict names two settings that cannot work together.
type Conflict struct{ Key, OtherKey, Reason string }

// Conflicts lists what is wrong with settings whose values are each in range.
func (s Settings) Conflicts() []Conflict { return nil }
