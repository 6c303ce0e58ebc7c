package cli

import (
	"errors"
	"path/filepath"

	"github.com/spf13/cobra"

	"thetanet/internal/base/format"
	"thetanet/internal/base/wholefile"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/view/report"
)

func reportCommand(a app) *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Regenerate a run folder's report.html",
		Long: `Write DIR/report.html from the other files of a run folder. It is one page that needs no
server and no network: the summary, a map that replays messages, and the distributions.`,
		Example: "  simd report runs/town",
		Args:    arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			warnings, err := report.Write(args[0])
			a.warn(warnings...)
			if err != nil {
				return failedIfUnwritten(err)
			}
			a.print("Wrote %s\n", format.Text(filepath.Join(args[0], runfolder.ReportFile)))
			return nil
		},
	}
}

// failedIfUnwritten distinguishes a write error from an invalid run folder.
func failedIfUnwritten(err error) error {
	if errors.As(err, new(*wholefile.Error)) {
		return failed(err)
	}
	return err
}
