package cli

import (
	"github.com/spf13/cobra"

	"thetanet/internal/input/scenario"
)

func schemaCommand(a app) *cobra.Command {
	return &cobra.Command{
		Use:     "schema",
		Short:   "Print the JSON Schema of scenarios, for editors",
		Example: "  simd schema > scenario.schema.json",
		Args:    arguments(0, 0),
		RunE: func(*cobra.Command, []string) error {
			schema, err := scenario.Schema(a.algorithms)
			a.print("%s\n", schema)
			return failed(err)
		},
	}
}
