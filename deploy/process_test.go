package deploy

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"sync"
	"testing"
	"time"
)

// patience only bounds a test that is going to fail.
const patience = time.Minute

var binDir string

func TestMain(m *testing.M) {
	var err error
	if binDir, err = os.MkdirTemp("", "simd-deploy"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(binDir)
	m.Run()
}

var buildSimd = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-buildvcs=false", "-o", binDir, "thetanet/cmd/simd").CombinedOutput()
})

// simd gives the path of the real command, built once.
func simd(t *testing.T) string {
	t.Helper()
	if output, err := buildSimd(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return filepath.Join(binDir, "simd")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path ...string) []byte {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return text
}

func succeed(t *testing.T, command *exec.Cmd) {
	t.Helper()
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", command, err, output)
	}
}

// eventually polls until a check passes.
func eventually(t *testing.T, check func() error) {
	t.Helper()
	deadline := time.Now().Add(patience)
	for err := check(); err != nil; err = check() {
		if time.Now().After(deadline) {
			t.Fatal(err)
		}
		time.Sleep(20 * time.Millisecond)
	}
}

// process is a program that runs until the test ends, at the latest.
type process struct {
	*exec.Cmd
	log string
	// ended is closed once the process has been waited for.
	ended chan struct{}
}

func start(t *testing.T, program string, args ...string) *process {
	t.Helper()
	p := &process{exec.CommandContext(t.Context(), program, args...), filepath.Join(t.TempDir(), "log"), make(chan struct{})}
	log, err := os.Create(p.log)
	must(t, err)
	defer log.Close()
	p.Stdout, p.Stderr = log, log
	must(t, p.Start())
	go func() {
		defer close(p.ended)
		_ = p.Wait() // ProcessState keeps the status
	}()
	t.Cleanup(func() { <-p.ended })
	return p
}

// await gives the last group of a pattern, once the process has printed it.
func (p *process) await(t *testing.T, pattern string) string {
	t.Helper()
	var match [][]byte
	eventually(t, func() error {
		log := read(t, p.log)
		if match = regexp.MustCompile(pattern).FindSubmatch(log); match != nil {
			return nil
		}
		select {
		case <-p.ended:
			t.Fatalf("%s ended early:\n%s", p, read(t, p.log))
		default:
		}
		return fmt.Errorf("%s did not print %s:\n%s", p, pattern, log)
	})
	return string(match[len(match)-1])
}
