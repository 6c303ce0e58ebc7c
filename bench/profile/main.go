// Command profile records where simd spends its time, as cmd/simd/default.pgo. The go command finds that
// file by itself, and inlines the calls that it shows to be hot. Run it from the repository's root.
package main

import (
	"bytes"
	"cmp"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime/pprof"

	"github.com/google/pprof/profile"

	"thetanet"
)

const target = "cmd/simd/default.pgo"

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	if _, err := os.Stat(filepath.Dir(target)); err != nil {
		return fmt.Errorf("%w; run this from the repository's root", err)
	}
	var recorded bytes.Buffer
	if err := pprof.StartCPUProfile(&recorded); err != nil {
		return err
	}
	err := runWorkloads()
	pprof.StopCPUProfile()
	if err != nil {
		return err
	}
	whole, err := profile.Parse(&recorded)
	if err != nil {
		return err
	}
	var kept bytes.Buffer
	if err := callsOnly(whole).Write(&kept); err != nil {
		return err
	}
	return os.WriteFile(target, kept.Bytes(), 0o666)
}

func runWorkloads() (err error) {
	scratch, err := os.MkdirTemp("", "thetanet-profile")
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, os.RemoveAll(scratch)) }()
	for _, w := range workloads {
		file := filepath.Join(scratch, w.name+".yaml")
		if err := os.WriteFile(file, []byte(w.scenario), 0o666); err != nil {
			return err
		}
		if status := thetanet.Run([]string{"run", file, "--out", filepath.Join(scratch, "run")}); status != 0 {
			return fmt.Errorf("the workload %s ended with status %d", w.name, status)
		}
	}
	return nil
}

// callsOnly keeps what the compiler reads: the two innermost frames of each sample, by function and line.
// So the file is small, and names no path of the computer that made it.
func callsOnly(p *profile.Profile) *profile.Profile {
	for _, sample := range p.Sample {
		sample.Location = sample.Location[:min(2, len(sample.Location))]
	}
	for _, location := range p.Location {
		location.Mapping, location.Address = nil, 0
	}
	for _, function := range p.Function {
		function.Filename = ""
	}
	p.Mapping, p.TimeNanos = nil, 0
	return p.Compact()
}
