package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"thetanet/internal/base/format"
	"thetanet/internal/study/planner"
)

type planFlags struct {
	scenarioFlags
	out string
}

func planCommand(c *console) *cobra.Command {
	var flags planFlags
	command := &cobra.Command{
		Use:   "plan SCENARIO",
		Short: "Find the few relays that connect the sensors, and check that they do",
		Long: `Place few relays so that every sensor is connected, as the scenario's plan section asks. Then
route and simulate the result, and write the relays, a report and a scenario that runs as it is.

A demand that cannot be met is a result: the best plan is written, and what is unmet is named.`,
		Example: `  simd plan scenario.yaml --set topology.range=50
  simd plan scenario.yaml --set topology.range=50 --set plan.survive=1 --out plans/robust
  simd plan scenario.yaml --set radio.preset=cc2420 --set plan.detour=0`,
		Args: arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error { return flags.plan(c, args) },
	}
	flags.addTo(command)
	command.Flags().StringVar(&flags.out, "out", "", "write the plan's folder `DIR` (default plans/NAME)")
	return command
}

func (f *planFlags) plan(c *console, args []string) error {
	s, err := f.load(args, c.algorithms)
	if err != nil {
		return err
	}
	out := cmp.Or(f.out, filepath.Join("plans", s.FolderName()))
	if err := planner.CheckOut(out, append(s.Files(), args[0])...); err != nil {
		return err
	}
	ctx, stop := untilInterrupted()
	defer stop()
	progress := planProgress(ctx, c)
	var job *planner.Job
	if err := unlessInterrupted(ctx, func() (err error) {
		job, err = planner.Prepare(s, progress)
		return err
	}); err != nil {
		return err
	}
	c.warn(job.Warnings...)
	if err := unlessInterrupted(ctx, func() error { return job.FindCandidates(progress) }); err != nil {
		return err
	}
	answer, err := job.Make(ctx, out, progress)
	if err != nil && ctx.Err() != nil {
		return failed(errPlanInterrupted)
	}
	if err != nil {
		return failed(err)
	}
	c.print("%s\nWrote %s\n", answer.Text(), format.Text(out))
	c.print("  see it:  %s\n", format.Text(filepath.Join(out, planner.ReportFile)))
	c.print("  buy:     %s\n", format.Text(filepath.Join(out, planner.RelaysFile)))
	c.print("  run it:  simd run %s\n", format.Text(format.Argument(filepath.Join(out, planner.ScenarioFile))))
	if len(answer.Breaches) > 0 {
		return failed(fmt.Errorf("the plan's check broke a proven guarantee, which is a fault in simd; please report it with the plan\n%s",
			strings.Join(answer.Breaches, "\n")))
	}
	return nil
}

var errPlanInterrupted = errors.New("the plan was interrupted, and nothing was written")

// unlessInterrupted waits for a step that writes nothing, and so can be left to end with the process.
func unlessInterrupted(ctx context.Context, step func() error) error {
	done := make(chan error, 1)
	go func() { done <- step() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return failed(errPlanInterrupted)
	}
}

// planProgress keeps one line up to date on a terminal. Elsewhere, as in a log, it names each stage once.
func planProgress(ctx context.Context, c *console) planner.Progress {
	var mutex sync.Mutex
	shown := ""
	return func(stage string, done float64) {
		line := stage
		if c.isTerminal && done > 0 {
			line = fmt.Sprintf("%s: %.0f%%", stage, 100*done)
		}
		mutex.Lock()
		defer mutex.Unlock()
		switch {
		case line == shown || ctx.Err() != nil:
		case c.isTerminal:
			c.setStatus(line)
		default:
			c.note("%s", line)
		}
		shown = line
	}
}
