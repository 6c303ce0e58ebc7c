// Package ns3 runs the driver for ns-3's IEEE 802.15.4 model, which bench/peers/build makes.
package ns3

import (
	"errors"
	"fmt"
	"log"
	"os/exec"
)

// Run gives the line that the driver prints. On a busy grid ns-3.37 itself now and then
// crashes, in LrWpanPhy::CheckInterference, so a run that does is repeated with the next seed.
func Run(driver string, flags ...string) (line string, err error) {
	const mostSeeds = 8
	for seed := 1; ; seed++ {
		output, err := exec.Command(driver, append(flags, fmt.Sprint("--run=", seed))...).Output()
		exit, hasExit := errors.AsType[*exec.ExitError](err)
		switch {
		case err == nil:
			return string(output), nil
		case !hasExit || exit.Exited() || seed == mostSeeds:
			return "", fmt.Errorf("%s %s: %w (bench/peers/build makes the driver)", driver, flags[0], err)
		}
		log.Printf("ns-3 ended on seed %d with %v; trying the next", seed, err)
	}
}
