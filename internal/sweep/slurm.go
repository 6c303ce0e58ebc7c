package sweep

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/format"
)

// DefaultShards is the size of the job array, unless the sweep has fewer runs.
const DefaultShards = 16

// Slurm says how to submit a sweep.
type Slurm struct {
	// Program is simd, at a path that the cluster's nodes can reach.
	Program string
	// Shards is the size of the job array, and Jobs the cores of each of its tasks. Both may be 0.
	Shards, Jobs int
	// Options go to both calls of sbatch, each as one argument.
	Options []string
}

// Submission is a sweep in Slurm's queue.
type Submission struct {
	// Array and Merge are job ids.
	Array, Merge string
	Shards       int
	// Logs is the folder of the jobs' output.
	Logs string
}

// Check refuses a submission that cannot work, before anything is written.
func (s Slurm) Check(dir string) error {
	for _, option := range s.Options {
		if !strings.HasPrefix(option, "-") || strings.Trim(option, "-") == "" {
			return fmt.Errorf("--sbatch %s: expected one option of sbatch with its value, as in --sbatch=--time=30", format.Text(option))
		}
	}
	if path, err := filepath.Abs(dir); err != nil || strings.Contains(path, `\`) {
		return fmt.Errorf("--out %s: Slurm cannot write logs under a path that holds a backslash; choose another", dir)
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("--slurm needs sbatch, which is not on the PATH; run this on the cluster's login node, or use --shard")
	}
	return nil
}

// Submit queues a job array with a task for each shard, and a merge that starts
// when they have all ended, however they ended: it is the merge that names what is missing.
func (s Slurm) Submit(ctx context.Context, p *Plan, f *Folder) (*Submission, error) {
	here, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(f.Dir)
	if err != nil {
		return nil, err
	}
	queued := &Submission{Shards: min(cmp.Or(s.Shards, DefaultShards), len(p.distinctRuns())), Logs: f.path(slurmFolder)}
	if err := errors.Join(os.MkdirAll(queued.Logs, 0o777), f.recordShards(queued.Shards)); err != nil {
		return nil, err
	}
	logs := strings.ReplaceAll(filepath.Join(dir, slurmFolder), "%", "%%")

	defaults := []string{"--job-name=simd-sweep", "--output=" + logs + "/shard-%A-%a.log"}
	if s.Jobs > 0 {
		defaults = append(defaults, "--cpus-per-task="+strconv.Itoa(s.Jobs))
	}
	queued.Array, err = s.sbatch(ctx, script(here, s.shardCommand(p, dir, queued.Shards)), defaults, fmt.Sprintf("--array=0-%d", queued.Shards-1))
	if err != nil {
		return nil, err
	}
	defaults = []string{"--job-name=simd-merge", "--output=" + logs + "/merge-%j.log"}
	queued.Merge, err = s.sbatch(ctx, script(here, shellWords(s.Program, "merge", dir)), defaults, "--dependency=afterany:"+queued.Array)
	if err != nil {
		return nil, fmt.Errorf("the shards are queued as job %s, but their merge is not: %w\nwhen they have ended, run: simd merge %s", queued.Array, err, format.Argument(f.Dir))
	}
	return queued, nil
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

// jobID is the last line of sbatch --parsable. A site may print a banner before it.
var jobID = regexp.MustCompile(`(?m)^(\d+)(;\S+)?\s*\z`)

// sbatch lets the user's options replace the defaults, but not the essential one.
func (s Slurm) sbatch(ctx context.Context, script string, defaults []string, essential string) (id string, err error) {
	command := exec.CommandContext(ctx, "sbatch", slices.Concat(defaults, s.Options, []string{"--parsable", essential})...)
	var complaint bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(script), &complaint
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("sbatch refused the job (%w); check the --sbatch options\n%s", err, bytes.TrimSpace(complaint.Bytes()))
	}
	match := jobID.FindSubmatch(output)
	if match == nil {
		return "", fmt.Errorf("sbatch gave no job id, but said %q; see squeue for whether the job is queued", bytes.TrimSpace(append(output, complaint.Bytes()...)))
	}
	return string(match[1]), nil
}
