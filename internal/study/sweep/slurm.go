package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

// DefaultShards is the size of the job array, unless the sweep has fewer runs.
const DefaultShards = 16

// Slurm says how to submit a sweep.
type Slurm struct {
	// Program is simd. The jobs call a copy of it in the sweep's folder.
	Program string
	// Shards is the size of the job array, and Jobs the cores of each of its tasks. Both may be 0.
	Shards, Jobs int
	// Options are the user's for sbatch, each as one argument.
	Options []string
}

// Submission is a sweep in Slurm's queue.
type Submission struct {
	// Array and Merge are job ids. Cluster is where they hold, if sbatch had a choice.
	Array, Merge, Cluster string
	Shards                int
	// Logs is the folder of the jobs' output.
	Logs string
	// HasFailed is set if sbatch waited for the merge, and that failed.
	HasFailed bool
	Warnings  []string
}

// Check refuses a submission that cannot work, before anything is written.
func (s Slurm) Check(dir string) error {
	if _, err := s.options(); err != nil {
		return err
	}
	if path, err := filepath.Abs(dir); err != nil || strings.Contains(path, `\`) {
		return fmt.Errorf("--out %s: Slurm cannot write logs under a path that holds a backslash; choose another", dir)
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("--slurm needs sbatch, which is not on the PATH; run this on the cluster's login node, or use --shard")
	}
	return nil
}

// options also settles the number of shards.
func (s Slurm) options() (sbatchOptions, error) {
	options, err := sortOptions(s.Options)
	if err == nil && s.Shards > 0 && options.shards > 0 && s.Shards != options.shards {
		err = fmt.Errorf("--sbatch: --array has %d tasks, and --shards is %d; each task is a shard, so remove --shards, "+
			"or give --array only a limit, as in --array=%%2", options.shards, s.Shards)
	}
	options.shards = cmp.Or(s.Shards, options.shards, DefaultShards)
	return options, err
}

// Submit queues a job array with a task for each shard, and a merge that starts
// when they have all ended, however they ended: it is the merge that names what is missing.
func (s Slurm) Submit(ctx context.Context, p *Plan, f *Folder) (*Submission, error) {
	options, err := s.options()
	if err != nil {
		return nil, err
	}
	here, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(f.Dir)
	if err != nil {
		return nil, err
	}
	queued := &Submission{Shards: min(options.shards, len(p.distinctRuns())), Logs: f.path(slurmFolder)}
	if err := errors.Join(os.MkdirAll(queued.Logs, 0o777), f.recordShards(queued.Shards)); err != nil {
		return nil, err
	}
	if s.Program, queued.Warnings, err = s.lastingProgram(ctx, f); err != nil {
		return nil, err
	}
	logs := strings.ReplaceAll(filepath.Join(dir, slurmFolder), "%", "%%")

	// The user's options may replace the defaults, but not the essentials.
	defaults := []string{"--job-name=simd-sweep", "--output=" + logs + "/shard-%A-%a.log"}
	if s.Jobs > 0 {
		defaults = append(defaults, "--cpus-per-task="+strconv.Itoa(s.Jobs))
	}
	essentials := []string{fmt.Sprintf("--array=0-%d%s", queued.Shards-1, options.throttle)}
	array, err := sbatch(ctx, script(here, s.shardCommand(p, dir, queued.Shards)), defaults, options.array, essentials)
	if err != nil {
		return nil, err
	}

	defaults = []string{"--job-name=simd-merge", "--output=" + logs + "/merge-%j.log"}
	essentials = []string{"--dependency=afterany:" + array.id}
	if array.cluster != "" {
		essentials = append(essentials, "--clusters="+array.cluster)
	}
	merge, err := sbatch(ctx, script(here, shellWords(s.Program, "merge", dir)), defaults, options.merge, essentials)
	if err != nil {
		return nil, fmt.Errorf("the shards are queued as job %s, but their merge is not: %w\n"+
			"when they have ended, run: simd merge %s", array.id, err, format.Argument(f.Dir))
	}
	queued.Array, queued.Cluster = array.id, array.cluster
	queued.Merge, queued.HasFailed = merge.id, merge.hasFailed
	return queued, nil
}

// lastingProgram gives the simd for the jobs to call.
func (s Slurm) lastingProgram(ctx context.Context, f *Folder) (path string, warnings []string, err error) {
	kept, err := f.keepProgram(ctx, s.Program)
	if err == nil {
		return kept, nil, nil
	}
	err = fmt.Errorf("no copy of simd can be run from %s (%w)", format.Text(f.Dir), err)
	if isTemporary(s.Program) {
		return "", nil, fmt.Errorf("%w, and go run does not keep its own; build simd with go build, and run that", err)
	}
	warning := fmt.Sprintf("%v, so the jobs call %s; leave that as it is until they have ended", err, format.Text(s.Program))
	return s.Program, []string{warning}, nil
}

func (s Slurm) shardCommand(p *Plan, dir string, shards int) string {
	words := []string{s.Program, "sweep", "--planned", "--out=" + dir}
	for _, o := range p.document.Overrides {
		words = append(words, "--set="+o.Key+"="+o.Value)
	}
	return fmt.Sprintf(`%s --shard="$SLURM_ARRAY_TASK_ID/%d" --jobs="${SLURM_CPUS_PER_TASK:-1}" -- %s`, shellWords(words...), shards, shellWords(p.document.Filename))
}

func shellWords(words ...string) string { return strings.Join(mapped(words, format.Argument), " ") }

// script has a command on its second line, after which sbatch looks for no #SBATCH line.
func script(dir, command string) string {
	return "#!/bin/sh\nset -e\ncd " + format.Argument(dir) + "\nexec " + command + "\n"
}
