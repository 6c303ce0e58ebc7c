package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

// sbatchOption is an option of sbatch that cannot just be given to both jobs.
type sbatchOption struct {
	name string
	// shortest is the shortest prefix of the name that sbatch accepts, and letter its short form.
	shortest, letter string
}

var (
	arrayOption      = sbatchOption{"array", "ar", "a"}
	clustersOption   = sbatchOption{"clusters", "cluster", "M"}
	dependencyOption = sbatchOption{"dependency", "dep", "d"}
	quietOption      = sbatchOption{"quiet", "qui", "Q"}
	waitOption       = sbatchOption{"wait", "wait", "W"}

	// With these, sbatch does not queue the script that it is given.
	refusedOptions = []sbatchOption{
		{"wrap", "wr", ""}, {"test-only", "te", ""}, {"help", "he", "h"}, {"usage", "usa", ""},
		{"version", "vers", "V"},
	}
)

// valueIn returns the option's value, if an argument is this option.
func (o sbatchOption) valueIn(argument string) (value string, matches bool) {
	if long, isLong := strings.CutPrefix(argument, "--"); isLong {
		name, value, _ := strings.Cut(long, "=")
		return value, strings.HasPrefix(o.name, name) && strings.HasPrefix(name, o.shortest)
	}
	value, matches = strings.CutPrefix(argument, "-"+o.letter)
	return strings.TrimSpace(value), matches && o.letter != ""
}

func (o sbatchOption) is(argument string) bool {
	_, matches := o.valueIn(argument)
	return matches
}

// sbatchOptions are the user's options, sorted by the job that they are for.
type sbatchOptions struct {
	array, merge []string
	// shards is the size that --array gives, or 0. throttle is its %N, if any.
	shards   int
	throttle string
}

var wholeArray = regexp.MustCompile(`^(?:0-(\d{1,7}))?(%[1-9]\d*)?$`)

func sortOptions(arguments []string) (sorted sbatchOptions, err error) {
	arguments, err = unbundled(arguments)
	if err != nil {
		return sorted, err
	}
	for _, argument := range arguments {
		indexes, isArray := arrayOption.valueIn(argument)
		switch {
		case !strings.HasPrefix(argument, "-") || strings.Trim(argument, "-") == "":
			return sorted, optionError(argument,
				"expected one option of sbatch with its value, as in --sbatch=--time=30")
		case slices.ContainsFunc(refusedOptions, func(o sbatchOption) bool { return o.is(argument) }):
			return sorted, optionError(argument, "with it, sbatch would not queue the sweep; remove it")
		case isArray:
			parts := wholeArray.FindStringSubmatch(indexes)
			if parts == nil || indexes == "" {
				return sorted, optionError(argument, "the array has a task for each shard, numbered from 0; "+
					"write --array=0-3%2 for 4 shards, 2 at a time, or just --array=%2")
			}
			sorted.shards = 0
			sorted.throttle = parts[2]
			if last, err := strconv.Atoi(parts[1]); err == nil {
				sorted.shards = last + 1
			}
		case quietOption.is(argument): // it would hide the job's id, and sbatch's output is not shown anyway
		case waitOption.is(argument):
			sorted.merge = append(sorted.merge, argument)
		case clustersOption.is(argument) || dependencyOption.is(argument): // the merge follows the array
			sorted.array = append(sorted.array, argument)
		default:
			sorted.array = append(sorted.array, argument)
			sorted.merge = append(sorted.merge, argument)
		}
	}
	return sorted, nil
}

// Of sbatch's short options, these take no value, and these need one. -k may have one.
const (
	switchLetters = "hHOQsvVW"
	valueLetters  = "aAbBcCdDeFGiJLmMnNopqStwx"
)

// unbundled splits short options as getopt does: -Qt30 is -Q and -t30.
func unbundled(arguments []string) (options []string, err error) {
	for _, argument := range arguments {
		letters, isShort := strings.CutPrefix(argument, "-")
		if !isShort || strings.HasPrefix(letters, "-") {
			options = append(options, argument)
			continue
		}
		for len(letters) > 1 && strings.Contains(switchLetters, letters[:1]) {
			options = append(options, "-"+letters[:1])
			letters = letters[1:]
			if first := letters[0]; !strings.ContainsRune(switchLetters+valueLetters+"k", rune(first)) {
				return nil, optionError(argument,
					"expected letters of sbatch's options; give each option its own --sbatch")
			}
		}
		// sbatch would take the next option, which may be the sweep's own, for the value.
		if len(letters) == 1 && strings.Contains(valueLetters, letters) {
			return nil, optionError(argument, "-"+letters+" needs its value in the same argument, as in --sbatch=-t30")
		}
		options = append(options, "-"+letters)
	}
	return options, nil
}

func optionError(argument, cause string) error {
	return fmt.Errorf("--sbatch %s: %s", format.Text(argument), cause)
}

// job is one that Slurm has accepted.
type job struct {
	id string
	// cluster is where the id is valid, if sbatch had a choice.
	cluster string
	// hasFailed is set if sbatch waited for the job, and it ended badly.
	hasFailed bool
}

// parsableJob is the last line of sbatch --parsable. A site may print a banner before it.
var parsableJob = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?\s*\z`)

// sbatch queues a script. Of options that repeat, the last wins.
func sbatch(ctx context.Context, script string, options ...[]string) (job, error) {
	command := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable"}, slices.Concat(options...)...)...)
	// This variable is --array, and would make an array of the merge.
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "SBATCH_ARRAY_INX=")
	})
	var stderr bytes.Buffer
	command.Stdin = strings.NewReader(script)
	command.Stderr = &stderr
	output, err := command.Output()
	complaint := strings.TrimSpace(stderr.String())
	switch match := parsableJob.FindSubmatch(output); {
	case match != nil:
		return job{string(match[1]), string(match[2]), err != nil}, nil
	case err == nil:
		return job{}, fmt.Errorf("sbatch gave no job id, but printed %q; see squeue for whether the job is queued",
			strings.TrimSpace(string(output)+complaint))
	case strings.Contains(complaint, "Invalid job array specification"):
		return job{}, fmt.Errorf("the cluster allows no job array this large; lower --shards to the MaxArraySize and "+
			"max_array_tasks of scontrol show config (by default, 1001)\n%s", complaint)
	}
	return job{}, fmt.Errorf("sbatch refused the job (%w); check the --sbatch options\n%s", err, complaint)
}
