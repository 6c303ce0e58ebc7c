package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"thetanet/internal/base/format"
	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/study/calibrate"
)

type calibrateFlags struct {
	scenarioFlags
	nodes, out                        string
	missing, channel, preset, txPower string
	rssiOffset                        string
}

func calibrateCommand(c *console) *cobra.Command {
	var flags calibrateFlags
	command := &cobra.Command{
		Use:   "calibrate LINKS --nodes FILE",
		Short: "Fit the radio's channel to links that you have measured",
		Long: `Fit path loss, shadowing and the noise floor to a survey: a table with a row for each link or for
each packet, a matrix, or a K7 trace. Say how well the fit predicts links that it has not seen, and
write a scenario that runs and plans as it is.

--set takes the keys that say how to read the two files, under nodes and radio.links, and those of
the radio.`,
		Example: `  simd calibrate scenarios/data/office-links.csv --nodes scenarios/data/office-nodes.csv --out fits/office
  simd plan fits/office/scenario.yaml
  simd calibrate scenarios/data/office-links.csv --nodes scenarios/data/office-nodes.csv --preset nrf52840 --missing unmeasured`,
		Args: arguments(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			if flags.nodes == "" {
				return usageError(command, errors.New("a fit needs the nodes' places, in --nodes FILE; "+
					"without them, a scenario can replay the survey as radio.links.file"))
			}
			return flags.calibrate(c, args[0])
		},
	}
	flags.addTo(command)
	set := command.Flags()
	set.Lookup("seed").Usage = "deal the folds by the seed `N`"
	set.StringVar(&flags.nodes, "nodes", "", "read the nodes' ids and places from `FILE`")
	set.StringVar(&flags.out, "out", "", "write the calibration's folder `DIR` (default fits/NAME)")
	set.StringVar(&flags.missing, "missing", "", "take a link with no row as `unheard|unmeasured` (default unheard)")
	set.StringVar(&flags.channel, "channel", "", "fit the channel `N` alone (default all)")
	set.StringVar(&flags.preset, "preset", "", "take what the survey cannot tell from the chip `NAME` (default cc2420)")
	set.StringVar(&flags.txPower, "tx-power", "", "the survey was made at `DBM` (default the file's, or 0)")
	set.StringVar(&flags.rssiOffset, "rssi-offset", "", "add `DB` to each RSSI, to turn a radio's raw values into dBm")
	return command
}

// calibrationKeys are the sections that a calibration heeds.
var calibrationKeys = []string{"nodes", "radio", "coordinates", "area", "name", "seed"}

// scenarioOf states the files and the flags as a scenario, which checks them and fills in the defaults.
func (f *calibrateFlags) scenarioOf(links string) (*scenario.Scenario, error) {
	sets, err := f.overrides()
	if err != nil {
		return nil, err
	}
	for _, set := range sets {
		if section, _, _ := strings.Cut(set.Key, "."); !slices.Contains(calibrationKeys, section) {
			return nil, fmt.Errorf("--set %s has no effect on a calibration; set it when you run or plan its scenario", format.Text(set.Key))
		}
	}
	name, _, _ := strings.Cut(strings.ToValidUTF8(filepath.Base(links), "_"), ".")
	overrides := slices.Concat([]scenario.Override{{Key: "name", Value: strconv.Quote(cmp.Or(name, "survey"))}}, sets)
	overrides = append(overrides,
		scenario.Override{Key: "radio.model", Value: radio.PhysicalModel(f.preset)},
		scenario.Override{Key: "nodes.file", Value: scenario.Quote(f.nodes)},
		scenario.Override{Key: "radio.links.file", Value: scenario.Quote(links)})
	var asTyped []string
	for _, flag := range []struct{ name, key, value string }{
		{"--missing", "radio.links.missing", f.missing}, {"--channel", "radio.links.channel", f.channel},
		{"--preset", "radio.preset", f.preset}, {"--tx-power", "radio.tx_power", f.txPower},
		{"--rssi-offset", "radio.links.rssi_offset", f.rssiOffset},
	} {
		if flag.value != "" {
			overrides = append(overrides, scenario.Override{Key: flag.key, Value: flag.value})
			asTyped = append(asTyped, "--set "+flag.key+"="+flag.value+": "+flag.key, flag.name)
		}
	}
	s, err := scenario.Parse(nil, "simd calibrate", ".", overrides...)
	if err != nil {
		return nil, errors.New(strings.NewReplacer(asTyped...).Replace(err.Error()))
	}
	if len(s.Radio.Nodes) > 0 || s.Nodes.Random.Count > 0 {
		return nil, errors.New("a calibration finds each node's offsets itself, and needs their places; " +
			"remove radio.nodes and nodes.random")
	}
	return s, nil
}

func (f *calibrateFlags) calibrate(c *console, links string) error {
	s, err := f.scenarioOf(links)
	if err != nil {
		return err
	}
	out := cmp.Or(f.out, filepath.Join("fits", s.FolderName()))
	if err := calibrate.CheckOut(out, s.Files()...); err != nil {
		return err
	}
	job, err := calibrate.Prepare(s)
	c.warn(job.Warnings...)
	if err != nil {
		return err
	}
	ctx, stop := untilInterrupted()
	defer stop()
	result, err := job.Make(ctx, out, planProgress(ctx, c))
	if err != nil && ctx.Err() != nil {
		return failed(errors.New("the calibration was interrupted, and nothing was written"))
	}
	if err != nil {
		return failed(err)
	}
	written := format.Text(format.Argument(filepath.Join(out, calibrate.ScenarioFile)))
	c.print("%s\nWrote %s\n", result.Text(), format.Text(out))
	c.print("  see it:   %s\n", format.Text(filepath.Join(out, calibrate.ReportFile)))
	c.print("  run it:   simd run %s\n  plan it:  simd plan %[1]s\n", written)
	return nil
}
