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

// output runs a program, and returns all that it printed.
func output(program string, args ...string) string {
	text, _ := execute(nil, program, args...)
	return text
}

// execute takes extra environment variables, and also returns the times that the program took.
func execute(environment []string, program string, args ...string) (string, cost) {
	command := exec.Command(program, args...)
	command.Env = append(os.Environ(), environment...)
	began := time.Now()
	text, err := command.CombinedOutput()
	if err != nil {
		check(fmt.Errorf("%s: %w\n%s", command, err, text))
	}
	cpu := command.ProcessState.UserTime() + command.ProcessState.SystemTime()
	spent := cost{elapsed: time.Since(began).Seconds(), cpu: cpu.Seconds()}
	spent.PeakBytes = peakBytesOf(command.ProcessState)
	return string(text), spent
}

func readJSON(dir, name string, into any) {
	check(json.Unmarshal(must(os.ReadFile(filepath.Join(dir, name))), into))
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
	return figure(output(b.driver(driver), args...), ` `+name+`=([\d.]+)`)
}

// driver gives the path of one, and builds them all if no folder of them was given.
func (b *bench) driver(name string) string {
	if b.peers == "" {
		b.peers = b.path("peers")
		output("bench/peers/build", b.peers)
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
	_, spent := execute(nil, program, simdArgs("run", file, dir, sets)...)
	readJSON(dir, runfolder.TimingFile, &spent.Timing)
	return spent
}

func simdArgs(command, file, dir string, sets []string) []string {
	args := []string{command, file, "--out", dir}
	for _, set := range sets {
		args = append(args, "--set", set)
	}
	return args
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
	_, spent := execute(environment, b.path("simd"), args...)
	return spent.elapsed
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
