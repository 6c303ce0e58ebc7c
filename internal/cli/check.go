package cli

import (
	"github.com/spf13/cobra"

	"thetanet/internal/run"
)

func checkCommand(c *console) *cobra.Command {
	var flags scenarioFlags
	command := &cobra.Command{
		Use:   "check SCENARIO",
		Short: "Read a scenario and build its network, but simulate nothing",
		Example: `  simd check scenario.yaml
  simd check scenario.yaml --set radio.preset=cc2420   # can a real radio hold the links?`,
		Args: arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			s, err := flags.load(args, c.algorithms)
			if err != nil {
				return err
			}
			prepared, err := run.Prepare(s, c.status())
			if err != nil {
				return err
			}
			c.warn(prepared.Network.Warnings...)
			c.warn(prepared.RoomWarnings("runs", 1)...)
			c.print("%s\nThe scenario is ready to run.\n", prepared.Network.Text(s.Name))
			return nil
		},
	}
	flags.addTo(command)
	return command
}
