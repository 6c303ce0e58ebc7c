package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"thetanet/internal/base/format"
	"thetanet/internal/input/starter"
)

func initCommand(a app) *cobra.Command {
	var out string
	command := &cobra.Command{
		Use:   "init MAP [NODES]",
		Short: "Write a commented scenario for your own map and sensors",
		Example: `  simd init map.osm sensors.csv --out harbour.yaml
  simd init map.osm --out trial.yaml   # places sensors at random`,
		Args: arguments(1, 2),
		RunE: func(_ *cobra.Command, args []string) error {
			nodesPath := append(args, "")[1]
			text, guesses, loadErr := starter.Scenario(args[0], nodesPath, filepath.Dir(out))
			if text == "" {
				return loadErr
			}
			if err := writeNew(out, text); err != nil {
				return err
			}
			for _, guess := range guesses {
				a.print("Guessed %s\n", format.Text(guess))
			}
			if loadErr != nil {
				return fmt.Errorf("%w\n%s was written as a draft; fix the error there", loadErr, out)
			}
			argument := shellWord(out)
			a.print("Wrote %s\n", format.Text(out))
			a.print("  find its relays:  simd plan %s --set radio.preset=cc2420\n", argument)
			a.print("  or run it:        simd run %s\n", argument)
			return nil
		},
	}
	command.Flags().StringVar(&out, "out", "scenario.yaml", "write the scenario to `FILE`, which must not exist")
	return command
}

func writeNew(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s already exists, and was not changed; choose another --out", path)
	}
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return failed(cmp.Or(err, file.Close()))
}
