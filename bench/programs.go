package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"thetanet/internal/record/runfolder"
)

// output runs a program with extra environment variables, and gives all that it printed.
func output(environment []string, program string, args ...string) string {
	text, _ := execute(environment, program, args...)
	return text
}

func execute(environment []string, program string, args ...string) (string, *os.ProcessState) {
	command := exec.Command(program, args...)
	command.Env = append(os.Environ(), environment...)
	text, err := command.CombinedOutput()
	if err != nil {
		check(fmt.Errorf("%s: %w\n%s", command, err, text))
	}
	return string(text), command.ProcessState
}

// figure reads the number that the pattern's group matches.
func figure(text, pattern string) float64 {
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if match == nil {
		check(fmt.Errorf("found no %s in\n%s", pattern, text))
	}
	return must(strconv.ParseFloat(match[1], 64))
}

// peer runs one of the drivers, and reads one of its name=value figures.
func (b *bench) peer(driver, name string, args ...string) float64 {
	return figure(output(nil, b.driver(driver), args...), ` `+name+`=([\d.]+)`)
}

// driver gives the path of one, and builds them all if no folder of them was given.
func (b *bench) driver(name string) string {
	if b.peers == "" {
		b.peers = b.path("peers")
		output(nil, "bench/peers/build", b.peers)
	}
	return filepath.Join(b.peers, name)
}

// cost is what one run of simd took.
type cost struct {
	runfolder.Timing
	// elapsed and cpu are those of the whole command, in seconds.
	elapsed, cpu float64
}

func (c cost) mebibytes() float64 { return float64(c.PeakBytes) / (1 << 20) }

// runSimd runs a scenario file with any build of simd, into a folder that it empties first.
func runSimd(program, file, dir string, sets ...string) cost {
	check(os.RemoveAll(dir))
	args := []string{"run", file, "--out", dir}
	for _, set := range sets {
		args = append(args, "--set", set)
	}
	began := time.Now()
	_, state := execute(nil, program, args...)
	c := cost{elapsed: time.Since(began).Seconds(), cpu: (state.UserTime() + state.SystemTime()).Seconds()}
	check(json.Unmarshal(must(os.ReadFile(filepath.Join(dir, runfolder.TimingFile))), &c.Timing))
	return c
}

// outcome is one run of this tree's simd.
type outcome struct {
	cost
	*runfolder.Summary
}

const quiet = "output: {journeys: none, report: false}\n"

// simulate leaves its run folder at b.path("run").
func (b *bench) simulate(scenario string, sets ...string) outcome {
	dir := b.path("run")
	spent := runSimd(b.path("simd"), b.write("scenario.yaml", scenario), dir, sets...)
	return outcome{spent, must(runfolder.ReadSummary(dir))}
}

func (b *bench) timeSimd(environment []string, args ...string) (seconds float64) {
	began := time.Now()
	output(environment, b.path("simd"), args...)
	return time.Since(began).Seconds()
}

func (b *bench) write(name, text string) (path string) {
	check(os.WriteFile(b.path(name), []byte(text), 0o666))
	return b.path(name)
}

// timed gives the median time of a scenario's whole command, and its last run.
func (b *bench) timed(scenario string, sets ...string) (seconds float64, last outcome) {
	return b.inTurn(func() float64 {
		last = b.simulate(scenario, sets...)
		return last.elapsed
	})[0], last
}
