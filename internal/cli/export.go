package cli

import (
	"cmp"
	"path/filepath"

	"github.com/spf13/cobra"

	"thetanet/internal/base/format"
	"thetanet/internal/view/export"
)

func exportCommand(a app) *cobra.Command {
	var out string
	command := &cobra.Command{
		Use:   "export DIR",
		Short: "Write a run's nodes, links, walls and journeys as GeoJSON",
		Long: `Write a run's nodes, links, walls and journeys as GeoJSON files, and its fences if it has any.
They use the input's coordinates, so a GIS overlays them on the source map.`,
		Example: "  simd export runs/town --out layers",
		Args:    arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			layers, warnings, err := export.GeoJSON(args[0], cmp.Or(out, filepath.Join(args[0], "geojson")))
			a.warn(warnings...)
			for _, layer := range layers {
				a.print("Wrote %s (%s)\n", format.Text(layer.Path), format.Counted(layer.Features, "feature"))
			}
			return failedIfUnwritten(err)
		},
	}
	command.Flags().StringVar(&out, "out", "", "write into `FOLDER` (default DIR/geojson)")
	return command
}
