package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"thetanet/internal/base/format"
	"thetanet/internal/base/wholefile"
	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/run/verify"
	"thetanet/internal/view/export"
)

type replayFlags struct {
	message, svg           string
	top                    int
	header, verify, asJSON bool
}

func replayCommand(c *console) *cobra.Command {
	var flags replayFlags
	command := &cobra.Command{
		Use:   "replay DIR",
		Short: "List a run's journeys, tell one hop by hop, or decide every hop again",
		Example: `  simd replay runs/town                  # the worst journeys first
  simd replay runs/town --message 7eb1   # one of them, by the start of its id
  simd replay runs/town --message 7eb1 --header
  simd replay runs/town --message 7eb1 --svg route.svg
  simd replay runs/town --verify         # exits 1 if a hop is not what its router chooses`,
		Args: arguments(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			if flags.asJSON && !command.Flags().Changed("top") {
				flags.top = 0
			}
			return flags.replay(c, args[0])
		},
	}
	command.Flags().StringVar(&flags.message, "message", "", "tell the message whose id starts with `ID`")
	command.Flags().BoolVar(&flags.header, "header", false, "also give that message's header at each hop")
	command.Flags().StringVar(&flags.svg, "svg", "", "draw that message's journey in the picture `FILE`")
	command.Flags().BoolVar(&flags.verify, "verify", false, "decide each logged hop again from its node's neighbourhood and its header")
	command.Flags().BoolVar(&flags.asJSON, "json", false, "print JSON")
	command.Flags().IntVar(&flags.top, "top", 20, "list the worst `N` journeys; 0 is all, as with --json")
	return command
}

func (f *replayFlags) replay(c *console, dir string) error {
	if f.top < 0 {
		return fmt.Errorf("--top %d: expected 0 or more", f.top)
	}
	if f.svg != "" && (f.message == "" || f.verify || f.asJSON) {
		return errors.New("--svg draws one journey: give it with --message ID, and without --verify or --json")
	}
	if f.header && (f.message == "" || f.verify || f.svg != "") {
		return errors.New("--header adds to the telling of one journey: " +
			"give it with --message ID, and without --verify or --svg")
	}
	// The other files of a folder with a damaged or missing summary may still be whole.
	if summary, err := runfolder.ReadSummary(dir); err == nil && summary.Interrupted {
		c.warn("this run was interrupted")
	} else if err != nil && !runfolder.HoldsPartOfRun(dir, err) {
		return err
	} else if err != nil {
		c.warn(err.Error())
	}
	switch {
	case f.verify:
		return f.verifyHops(c, dir)
	case f.message != "":
		return f.tell(c, dir)
	}
	return f.list(c, dir)
}

func (f *replayFlags) list(c *console, dir string) error {
	worst, total, err := journey.Worst(dir, f.top)
	if err != nil && total == 0 {
		return err
	}
	if err != nil {
		c.warn(err.Error())
	}
	switch {
	case f.asJSON:
		return c.printJSON(append([]runfolder.Message{}, worst...))
	case total == 0:
		c.print("This run has no journeys.\n")
	default:
		c.print("%s", journey.Table(worst))
		c.note("\nThe worst %s of %s; --top 0 lists all, and --message ID tells one.", format.Count(len(worst)), format.Counted(total, "journey"))
	}
	return nil
}

func (f *replayFlags) tell(c *console, dir string) error {
	story, err := journey.Find(dir, f.message)
	if err != nil {
		return err
	}
	if story.Damage != nil {
		c.warn(story.Damage.Error())
	}
	switch {
	case f.svg != "":
		return f.draw(c, dir, story)
	case f.asJSON:
		return c.printJSON(story)
	}
	var names journey.Names
	if f.header {
		if names, err = story.ReadNames(dir); err != nil {
			c.warn(err.Error())
		}
	}
	c.print("%s", story.Text(names))
	return nil
}

func (f *replayFlags) draw(c *console, dir string, story *journey.Story) error {
	picture, warnings, err := export.SVG(dir, story)
	if err != nil {
		return err
	}
	c.warn(warnings...)
	if err := wholefile.Write(f.svg, func(w *bufio.Writer) { _, _ = w.Write(picture) }); err != nil {
		return failed(err)
	}
	c.note("Wrote %s", format.Text(f.svg))
	return nil
}

func (f *replayFlags) verifyHops(c *console, dir string) error {
	verdict, err := verify.Folder(dir, strings.ToLower(f.message), c.algorithms)
	if verdict.Messages == 0 && verdict.Differences == 0 {
		return cmp.Or(err, errors.New("there is no logged hop to check"))
	}
	if f.asJSON {
		err = errors.Join(err, c.printJSON(verdict))
	} else {
		c.print("Checked %s of %s: %s.\n", format.Counted(verdict.Hops, "hop"), format.Counted(verdict.Messages, "message"), format.Counted(verdict.Differences, "difference"))
		for _, limit := range verdict.Unchecked {
			c.print("Not checked: %s.\n", format.Text(limit))
		}
	}
	if verdict.Differences > 0 {
		return failed(errors.Join(errors.New("the log is not whole, or differs from what a fresh router chooses\n"+strings.Join(verdict.First, "\n")), err))
	}
	return err
}
