package results

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/internal/study/sweep"
)

const workerArgument = "be-a-worker"

// TestMain lets the test binary be its own worker.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == workerArgument {
		if err := sweep.Serve(os.Stdin, os.Stdout, routing.BuiltIn); err != nil {
			panic(err)
		}
		return
	}
	// The race detector would make each worker wait a second before it exits.
	if err := os.Setenv("GORACE", "atexit_sleep_ms=0"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// small has 2 settings of 3 seeds.
const small = `
nodes: {random: {count: 20, width: 100, height: 100}}
traffic: {messages: 30}
sweep: {seeds: 3, vary: {routing.algorithm: [greedy, shortest]}}
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func want[T any](t *testing.T, what string, got, wanted T) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(wanted) {
		t.Errorf("%s: got %v, want %v", what, got, wanted)
	}
}

func wantIn(t *testing.T, got any, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(got), part) {
			t.Errorf("no %q in:\n%v", part, got)
		}
	}
}

func documentIn(dir, text string, sets ...string) scenario.Document {
	document := scenario.Document{Data: []byte(text), Filename: "study.yaml", Dir: dir}
	for _, set := range sets {
		document.Overrides = append(document.Overrides, must(scenario.ParseOverride(set)))
	}
	return document
}

func planOf(text string, sets ...string) *sweep.Plan {
	return must(sweep.NewPlan(documentIn(".", text, sets...)))
}

// complete does a whole sweep and writes its results.
func complete(t *testing.T, p *sweep.Plan, dir string) *sweep.Batch {
	t.Helper()
	folder, _, err := p.Claim(dir)
	check(t, err)
	options := sweep.Options{Worker: []string{must(os.Executable()), workerArgument}, Jobs: 2}
	batch := must(p.Execute(t.Context(), folder, options))
	check(t, Of(batch.Collection).Write())
	return batch
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func read(path ...string) string { return string(must(os.ReadFile(filepath.Join(path...)))) }

func write(t *testing.T, text string, path ...string) {
	t.Helper()
	check(t, os.WriteFile(filepath.Join(path...), []byte(text), 0o666))
}

// table reads a CSV file by column.
func table(path ...string) map[string][]string {
	records := must(csv.NewReader(strings.NewReader(read(path...))).ReadAll())
	byColumn := map[string][]string{}
	for _, record := range records[1:] {
		for i, cell := range record {
			byColumn[records[0][i]] = append(byColumn[records[0][i]], cell)
		}
	}
	return byColumn
}
