package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/rs/zerolog"
	"golang.org/x/term"

	"thetanet/internal/base/format"
	"thetanet/internal/run"
)

// console sends results to standard output, and everything else to standard error.
type console struct {
	log        zerolog.Logger
	isTerminal bool
	outputErr  error

	mutex     sync.Mutex
	hasStatus bool
}

func newConsole() *console {
	c := &console{isTerminal: term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"}
	labels := map[any]string{"warn": "warning:", "error": "error:"}
	c.log = zerolog.New(zerolog.ConsoleWriter{
		Out: os.Stderr, NoColor: true, PartsOrder: []string{zerolog.LevelFieldName, zerolog.MessageFieldName},
		FormatLevel: func(level any) string { return labels[level] },
	})
	return c
}

// status returns the function that shows progress, or nil if standard error is not a terminal.
func (c *console) status() run.Status {
	if !c.isTerminal {
		return nil
	}
	return c.setStatus
}

func (c *console) setStatus(line string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 1 && len([]rune(line)) >= width {
		line = string([]rune(line)[:width-1])
	}
	if c.hasStatus || line != "" {
		fmt.Fprint(os.Stderr, "\r\x1b[K"+line)
	}
	c.hasStatus = line != ""
}

// stageProgress updates one line on a terminal. Elsewhere, as in a log, it prints each stage once.
func (c *console) stageProgress(ctx context.Context) func(stage string, done float64) {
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

func (c *console) note(layout string, args ...any) {
	c.setStatus("")
	c.log.Info().Msgf(layout, args...)
}

func (c *console) warn(warnings ...string) {
	c.setStatus("")
	for _, warning := range warnings {
		c.log.Warn().Msg(warning)
	}
}

func (c *console) fail(err error) {
	c.setStatus("")
	c.log.Error().Msg(err.Error())
}

// print writes a result. A write error makes the command fail when it ends.
func (c *console) print(layout string, args ...any) {
	c.setStatus("")
	_, err := fmt.Printf(layout, args...)
	c.outputErr = cmp.Or(c.outputErr, err)
}

func (c *console) printJSON(value any) error {
	text, err := json.MarshalIndent(value, "", "  ")
	c.print("%s\n", text)
	return failed(err)
}

// shellWord quotes a word for a command line that the user may copy.
func shellWord(word string) string { return format.Text(format.Argument(word)) }

// untilInterrupted returns a context that ends at the first Ctrl-C or SIGTERM. A second one ends the process.
func untilInterrupted() (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}
