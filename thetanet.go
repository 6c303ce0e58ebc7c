// Package thetanet is the whole of the simd command, for a program that adds routers or protocols of its own:
//
//	func main() { thetanet.Main(compass.Algorithm) }
//
// That program has every command of simd, and its scenarios may name the added algorithms.
// Package protocol says how to write one.
package thetanet

import (
	"os"
	"slices"
	"sync"

	"thetanet/internal/cli"
	"thetanet/internal/routing"
	"thetanet/protocol"
)

// Main runs the program's own command line, and exits.
func Main(algorithms ...protocol.Algorithm) { os.Exit(Run(os.Args[1:], algorithms...)) }

// Run runs a command line, such as {"run", "scenario.yaml", "--out", dir}, and gives its exit status. The
// algorithms stay known until the process ends. A sweep starts the program again for each of its workers,
// so it needs a program whose main function calls Main.
func Run(args []string, algorithms ...protocol.Algorithm) (status int) {
	return cli.Execute(args, remember(algorithms)...)
}

// known is what earlier calls of Run were given. Nothing below this package keeps algorithms for the whole process.
var known struct {
	sync.Mutex
	algorithms []protocol.Algorithm
}

// remember gives the earlier algorithms and then these. It keeps only valid ones, so that a refusal ends with its call.
func remember(added []protocol.Algorithm) []protocol.Algorithm {
	known.Lock()
	defer known.Unlock()
	all := slices.Concat(known.algorithms, added)
	if _, err := routing.BuiltIn.With(added...); err == nil {
		known.algorithms = all
	}
	return all
}
