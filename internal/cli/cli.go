// Package cli owns simd's commands: their flags, what they print, and their exit statuses.
// It knows nothing of how a run is made.
package cli

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"

	"thetanet/internal/routing"
	"thetanet/internal/sim"
	"thetanet/protocol"
)

// version is that of the last release.
const version = "0.2.0"

// The exit statuses besides 0.
const (
	statusFailed   = 1
	statusBadInput = 2
)

// failure is an error that is not the fault of the input.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// failed marks an error, if there is one, as a failure.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

// Execute runs one command line with some algorithms added, and gives its exit status.
func Execute(args []string, algorithms ...protocol.Algorithm) (status int) {
	console := newConsole()
	if len(algorithms) > 0 {
		// A run reports its own panics. This is for a user's code outside one, where Go would exit as for bad input.
		defer func() {
			if recovered := recover(); recovered != nil {
				console.fail(fmt.Errorf("panic outside a run: %v\n%s", recovered, debug.Stack()))
				status = statusFailed
			}
		}()
	}
	var err error
	if console.algorithms, err = routing.BuiltIn.With(algorithms...); err != nil {
		console.fail(err)
		return statusFailed
	}
	root := &cobra.Command{
		Use:   "simd",
		Short: "Thetanet: a wireless sensor network simulator for real maps",
		Long: `Thetanet builds constrained Θ6 links between sensors among obstacles, and routes
messages over them with proven bounds, each node knowing only its neighbours.

Exit status: 0 done (lost messages are a result), 1 the run failed or a proven
bound was broken, 2 bad input or usage.`,
		Example: `  simd run                           # a made-up town; then open runs/town/report.html
  simd replay runs/town              # its worst journeys
  simd init map.osm sensors.csv      # a scenario for your own map
  simd plan scenario.yaml --set radio.preset=cc2420   # what to buy
  simd run plans/map/scenario.yaml   # the planned network`,
		Version:       fullVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	// The help lists the commands in the order of use.
	cobra.EnableCommandSorting = false
	for _, command := range commands {
		root.AddCommand(command(console))
	}
	root.SetFlagErrorFunc(usageError)
	root.SetArgs(args)
	err = root.Execute()
	if err == nil {
		err = failed(console.outputErr)
	}
	if err == nil {
		return 0
	}
	console.fail(err)
	if errors.As(err, new(failure)) || errors.Is(err, sim.ErrAlgorithm) {
		return statusFailed
	}
	return statusBadInput
}

var commands = []func(*console) *cobra.Command{
	runCommand,
	checkCommand,
	initCommand,
	planCommand,
	calibrateCommand,
	replayCommand,
	experimentCommand,
	reportCommand,
	sweepCommand, mergeCommand, workerCommand,
	exportCommand,
	schemaCommand,
}

func usageError(command *cobra.Command, err error) error {
	return errors.New(err.Error() + "\nusage: " + command.UseLine() + "; see " + command.CommandPath() + " --help")
}

// arguments accepts from least to most arguments.
func arguments(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if err := cobra.RangeArgs(least, most)(command, args); err != nil {
			return usageError(command, err)
		}
		return nil
	}
}

func fullVersion() string {
	if info, found := debug.ReadBuildInfo(); found {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return version + " (" + setting.Value[:min(12, len(setting.Value))] + ")"
			}
		}
	}
	return version
}
