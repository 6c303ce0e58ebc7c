package main

import (
	"bufio"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"thetanet/internal/testkit/external"
)

// newcomer types commands in a checkout.
type newcomer struct {
	*testing.T
	dir, shell string
	env        []string
}

func arrive(t *testing.T) newcomer {
	t.Helper()
	n := newcomer{T: t, dir: filepath.Join(t.TempDir(), "checkout"), shell: external.Program(t, "sh")}
	// The real sbatch has a test of its own. This one only takes the job.
	bin := t.TempDir()
	for _, err := range []error{
		os.CopyFS(filepath.Join(n.dir, "examples"), os.DirFS("../../examples")),
		os.CopyFS(filepath.Join(n.dir, "scenarios"), os.DirFS("../../scenarios")),
		os.WriteFile(filepath.Join(bin, "sbatch"), []byte("#!/bin/sh\ncat >/dev/null\necho 41\n"), 0o755),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	n.env = append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	return n
}

// withOwnMap brings the map.osm and the sensors.csv that the README and the help pages take a user to have.
func (n newcomer) withOwnMap() newcomer {
	n.Helper()
	n.types("cp scenarios/data/harbour/* .")
	return n
}

func (n newcomer) command(line string) *exec.Cmd {
	command := exec.CommandContext(n.Context(), n.shell, "-c", line)
	command.Dir, command.Env = n.dir, n.env
	return command
}

func (n newcomer) types(line string) string {
	n.Helper()
	if strings.Contains(line, "--listen") {
		n.watches(line)
		return ""
	}
	output, err := n.command(line).CombinedOutput()
	if err != nil {
		n.Fatalf("%s: %v\n%s", line, err, output)
	}
	return string(output)
}

// watches scrapes a paced run once, on a free port, and then presses Ctrl-C.
func (n newcomer) watches(line string) {
	n.Helper()
	command := n.command("exec " + strings.Replace(line, ":9464", ":0", 1))
	stderr, err := command.StderrPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		n.Fatal(err)
	}
	defer func() {
		_ = command.Process.Signal(os.Interrupt)
		_ = command.Wait() // an interrupted run exits 1
	}()
	first, _ := bufio.NewReader(stderr).ReadString('\n')
	url, isServing := strings.CutPrefix(strings.TrimSpace(first), "Serving metrics at ")
	if !isServing {
		n.Fatalf("%s: %s", line, first)
	}
	for range 6000 {
		reply, err := http.Get(url)
		if err != nil {
			n.Fatalf("%s: %v", line, err)
		}
		page, _ := io.ReadAll(reply.Body)
		_ = reply.Body.Close()
		if strings.Contains(string(page), "simd_") {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	n.Fatalf("%s never served a metric", line)
}

func TestTheExamplesOfEveryHelpPageWork(t *testing.T) {
	t.Parallel()
	n := arrive(t).withOwnMap()
	const mergePage = "simd merge --help"
	pages := []string{"simd --help"}
	_, listing, _ := strings.Cut(n.types(pages[0]), "Examples:\n")
	_, listing, _ = strings.Cut(listing, "\n\n")
	listing, _, _ = strings.Cut(listing, "Additional Commands:")
	for line := range strings.Lines(listing) {
		if strings.HasPrefix(line, "  ") {
			pages = append(pages, "simd "+strings.Fields(line)[0]+" --help")
		}
	}
	// The examples of merge read the folders that those of sweep write.
	pages = append(slices.DeleteFunc(pages, func(page string) bool { return page == mergePage }), mergePage)
	if len(pages) < 10 {
		t.Fatalf("found only %v", pages)
	}
	for _, page := range pages {
		_, examples, hasExamples := strings.Cut(n.types(page), "Examples:\n")
		if !hasExamples {
			t.Errorf("%s shows no example", page)
		}
		lines := strings.Split(examples, "\n")
		for _, line := range lines[:slices.Index(lines, "")] {
			n.types(strings.TrimSpace(line))
		}
	}
}
