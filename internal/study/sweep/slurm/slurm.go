// Package slurm submits a sweep to a Slurm cluster, as a job array of shards and a merge that waits for them.
// It runs nothing itself, and knows nothing of results.
package slurm

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/base/wholefile"
	"thetanet/internal/study/sweep"
)

// The folders that a submission adds to the sweep's.
const (
	logsFolder    = "slurm"
	programFolder = "program"
)

// DefaultShards is the size of the job array, unless the sweep has fewer runs.
const DefaultShards = 16

// Request says how to submit a sweep.
type Request struct {
	// Program is simd. The jobs call a copy of it in the sweep's folder.
	Program string
	// Shards is the size of the job array, and Jobs the cores of each of its tasks. Both may be 0.
	Shards, Jobs int
	// Options are the user's for sbatch, each as one argument.
	Options []string
}

// Submission is a sweep in Slurm's queue.
type Submission struct {
	// Array and Merge are job ids. Cluster is where they are valid, if sbatch had a choice.
	Array, Merge, Cluster string
	Shards                int
	// Logs is the folder of the jobs' output.
	Logs string
	// HasFailed is set if sbatch waited for the merge, and that failed.
	HasFailed bool
	Warnings  []string
}

// Check refuses a submission that cannot work, before anything is written.
func (r Request) Check(dir string) error {
	if _, err := r.options(); err != nil {
		return err
	}
	if path, err := filepath.Abs(dir); err != nil || strings.Contains(path, `\`) {
		return fmt.Errorf("--out %s: Slurm cannot write logs under a path that holds a backslash; choose another", dir)
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("--slurm needs sbatch, which is not on the PATH; " +
			"run this on the cluster's login node, or use --shard")
	}
	return nil
}

// options also decides the number of shards.
func (r Request) options() (sbatchOptions, error) {
	options, err := sortOptions(r.Options)
	if err == nil && r.Shards > 0 && options.shards > 0 && r.Shards != options.shards {
		err = fmt.Errorf("--sbatch: --array has %d tasks, and --shards is %d; each task is a shard, so remove "+
			"--shards, or give --array only a limit, as in --array=%%2", options.shards, r.Shards)
	}
	options.shards = cmp.Or(r.Shards, options.shards, DefaultShards)
	return options, err
}

// Submit queues a job array with a task for each shard, and a merge that starts
// when they have all ended, however they ended: it is the merge that names what is missing.
func (r Request) Submit(ctx context.Context, p *sweep.Plan, f *sweep.Folder) (*Submission, error) {
	options, optionsErr := r.options()
	here, hereErr := os.Getwd()
	dir, dirErr := filepath.Abs(f.Dir)
	err := cmp.Or(optionsErr, hereErr, dirErr)
	if err != nil {
		return nil, err
	}
	queued := &Submission{Shards: min(options.shards, len(p.DistinctRuns())), Logs: f.Path(logsFolder)}
	if err := errors.Join(os.MkdirAll(queued.Logs, 0o777), f.RecordShards(queued.Shards)); err != nil {
		return nil, err
	}
	if r.Program, queued.Warnings, err = r.programForJobs(ctx, f.Dir); err != nil {
		return nil, err
	}
	logs := strings.ReplaceAll(filepath.Join(dir, logsFolder), "%", "%%")

	// The user's options may replace the defaults, but not the essentials.
	defaults := []string{"--job-name=simd-sweep", "--output=" + logs + "/shard-%A-%a.log"}
	if r.Jobs > 0 {
		defaults = append(defaults, "--cpus-per-task="+strconv.Itoa(r.Jobs))
	}
	essentials := []string{fmt.Sprintf("--array=0-%d%s", queued.Shards-1, options.throttle)}
	array, err := sbatch(ctx, script(here, r.shardCommand(p, dir, queued.Shards)), defaults, options.array, essentials)
	if err != nil {
		return nil, err
	}

	defaults = []string{"--job-name=simd-merge", "--output=" + logs + "/merge-%j.log"}
	essentials = []string{"--dependency=afterany:" + array.id}
	if array.cluster != "" {
		essentials = append(essentials, "--clusters="+array.cluster)
	}
	merge, err := sbatch(ctx, script(here, shellWords(r.Program, "merge", dir)), defaults, options.merge, essentials)
	if err != nil {
		return nil, fmt.Errorf("the shards are queued as job %s, but their merge is not: %w\n"+
			"when they have ended, run: simd merge %s", array.id, err, format.Argument(f.Dir))
	}
	queued.Array, queued.Cluster = array.id, array.cluster
	queued.Merge, queued.HasFailed = merge.id, merge.hasFailed
	return queued, nil
}

// programForJobs returns the simd for the jobs to call.
func (r Request) programForJobs(ctx context.Context, dir string) (path string, warnings []string, err error) {
	kept, err := keepProgram(ctx, r.Program, dir)
	if err == nil {
		return kept, nil, nil
	}
	err = fmt.Errorf("no copy of simd can be run from %s (%w)", format.Text(dir), err)
	if strings.Contains(filepath.ToSlash(r.Program), "/go-build") {
		return "", nil, fmt.Errorf("%w, and go run does not keep its own; build simd with go build, and run that", err)
	}
	warning := fmt.Sprintf("%v, so the jobs call %s; do not change that file until they have ended",
		err, format.Text(r.Program))
	return r.Program, []string{warning}, nil
}

// keepProgram copies simd into the folder for jobs that start later: go run removes its program at once, and a
// build replaces one. Each build has its own folder, as queued jobs may still need an earlier one.
func keepProgram(ctx context.Context, program, dir string) (string, error) {
	data, err := os.ReadFile(program)
	if err != nil {
		return "", err
	}
	sum := sha256.Sum256(data)
	kept, err := filepath.Abs(filepath.Join(dir, programFolder, fmt.Sprintf("%x", sum[:6]), filepath.Base(program)))
	if err != nil {
		return "", err
	}
	// An existing copy may be running on another machine, where replacing it would stop it.
	runs := func() error { return exec.CommandContext(ctx, kept, "--version").Run() }
	if runs() == nil {
		return kept, nil
	}
	if err := wholefile.Put(kept, data, 0o777); err != nil {
		return "", err
	}
	return kept, runs() // a file system may forbid programs
}

func (r Request) shardCommand(p *sweep.Plan, dir string, shards int) string {
	words := []string{r.Program, "sweep", "--planned", "--out=" + dir}
	for _, o := range p.Study.Overrides {
		words = append(words, "--set="+o.Key+"="+o.Value)
	}
	return fmt.Sprintf(`%s --shard="$SLURM_ARRAY_TASK_ID/%d" --jobs="${SLURM_CPUS_PER_TASK:-1}" -- %s`,
		shellWords(words...), shards, shellWords(p.Study.Filename))
}

func shellWords(words ...string) string { return strings.Join(lists.Map(words, format.Argument), " ") }

// script has a command on its second line, after which sbatch looks for no #SBATCH line.
func script(dir, command string) string {
	return "#!/bin/sh\nset -e\ncd " + format.Argument(dir) + "\nexec " + command + "\n"
}
