package sweep

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strconv"

	"thetanet/internal/input/scenario"
)

// worker does runs in a process of its own, one at a time. Workers thus share no
// heap, lock or collector, and a panic or a lack of memory costs only one run.
type worker struct {
	command  []string
	cores    int
	document scenario.Document
	warn     func(warnings ...string)

	process *exec.Cmd // nil until the first task, and after a crash
	input   io.Closer
	tasks   *gob.Encoder
	replies *gob.Decoder
	stderr  headBuffer
}

// inputError is a run's failure that the user can fix.
type inputError struct{ error }

func (w *worker) start(ctx context.Context) error {
	process := exec.CommandContext(ctx, w.command[0], w.command[1:]...)
	process.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(w.cores))
	w.stderr = headBuffer{}
	process.Stderr = &w.stderr
	input, inputErr := process.StdinPipe()
	output, outputErr := process.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr); err != nil {
		return err
	}
	if err := process.Start(); err != nil {
		return err
	}
	w.process = process
	w.input = input
	w.tasks, w.replies = gob.NewEncoder(input), gob.NewDecoder(output)
	if w.tasks.Encode(w.document) != nil {
		return w.crash()
	}
	return nil
}

// do returns when the task has ended, or the context has and the process is gone.
func (w *worker) do(ctx context.Context, t task) error {
	if w.process == nil {
		if err := w.start(ctx); err != nil {
			return err
		}
	}
	if w.tasks.Encode(t) != nil {
		return w.crash()
	}
	return w.awaitEnd()
}

func (w *worker) awaitEnd() error {
	var r reply
	switch {
	case w.replies.Decode(&r) != nil:
		return w.crash()
	case len(r.ResourceWarnings) > 0:
		w.warn(r.ResourceWarnings...)
		return w.awaitEnd()
	case r.IsInputError:
		return inputError{errors.New(r.Error)}
	case r.Error != "":
		return errors.New(r.Error)
	}
	return nil
}

// outOfMemory is how Go's runtime says that it was refused memory.
var outOfMemory = regexp.MustCompile(`(?m)^fatal error: (runtime: )?(out of memory|cannot allocate memory)`)

// crash says why the process stopped answering.
func (w *worker) crash() error {
	end := cmp.Or(w.stop(), errors.New("no reply"))
	stderr := bytes.TrimSpace(w.stderr.text)
	if outOfMemory.Match(stderr) {
		return fmt.Errorf("it ran out of memory; lower --jobs, or allow more memory\n%s", stderr)
	}
	if len(stderr) > 0 {
		return fmt.Errorf("simd crashed: %s", stderr)
	}
	return fmt.Errorf("its process ended (%w); if memory ran out, lower --jobs", end)
}

func (w *worker) stop() error {
	process := w.process
	if process == nil {
		return nil
	}
	w.process = nil
	_ = w.input.Close() // Wait says how the process ended
	return process.Wait()
}

// headBuffer keeps the start of what is written, since a crash may list a million goroutines.
type headBuffer struct{ text []byte }

func (b *headBuffer) Write(data []byte) (int, error) {
	const maxBytes = 32 << 10
	b.text = append(b.text, data[:min(len(data), maxBytes-len(b.text))]...)
	return len(data), nil
}
