package cli

import (
	"github.com/spf13/cobra"

	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/scenarios"
)

// scenarioFlags change a scenario from the command line.
type scenarioFlags struct {
	seed string
	sets []string
}

func (f *scenarioFlags) addTo(command *cobra.Command) {
	command.Flags().StringVar(&f.seed, "seed", "", "use the seed `N` instead of the scenario's")
	command.Flags().StringArrayVar(&f.sets, "set", nil, "override a scenario key, as `key.path=YAML`; may be repeated")
}

func (f *scenarioFlags) overrides() ([]scenario.Override, error) {
	var overrides []scenario.Override
	for _, set := range f.sets {
		override, err := scenario.ParseOverride(set)
		if err != nil {
			return nil, err
		}
		overrides = append(overrides, override)
	}
	if f.seed != "" {
		overrides = append(overrides, scenario.Override{Key: "seed", Value: f.seed})
	}
	return overrides, nil
}

// load reads the scenario that the arguments name, or else the built-in town.
func (f *scenarioFlags) load(args []string, algorithms routing.Table) (*scenario.Scenario, error) {
	overrides, err := f.overrides()
	switch {
	case err != nil:
		return nil, err
	case len(args) == 0:
		town := scenario.Document{Data: scenarios.Town, Filename: "town.yaml", Dir: ".", Overrides: overrides}
		return town.Among(algorithms).Parse()
	}
	return scenario.Load(args[0], algorithms, overrides...)
}
