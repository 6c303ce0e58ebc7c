package cli

import (
	"github.com/spf13/cobra"

	"thetanet/internal/input/scenario"
	"thetanet/internal/run"
	"thetanet/internal/study/planner"
)

func checkCommand(a app) *cobra.Command {
	var flags scenarioFlags
	command := &cobra.Command{
		Use:   "check SCENARIO",
		Short: "Validate a scenario and build its network, without simulating",
		Example: `  simd check scenario.yaml
  simd check scenario.yaml --set radio.preset=cc2420   # are the links within a real radio's range?`,
		Args: arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			s, err := flags.load(args, a.algorithms)
			if err != nil {
				return err
			}
			if s.AwaitsGateways() {
				return checkForPlan(a, s)
			}
			prepared, err := run.Prepare(s, a.status())
			if err != nil {
				return err
			}
			a.warn(prepared.Network.Warnings...)
			a.warn(prepared.RoomWarnings("runs", 1)...)
			a.print("%s\nThe scenario is ready to run.\n", prepared.Network.Text(s.Name))
			return nil
		},
	}
	flags.addTo(command)
	return command
}

// checkForPlan is for a scenario that cannot run until a plan has given it a sink.
func checkForPlan(a app, s *scenario.Scenario) error {
	job, err := planner.Prepare(s, func(string, float64) {})
	if err != nil {
		return err
	}
	a.warn(job.Warnings...)
	a.print("The scenario is ready for simd plan, which chooses its gateways.\n")
	return nil
}
