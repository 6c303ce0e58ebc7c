// Package scenarios holds the example scenarios, and builds the default one into the program.
package scenarios

import _ "embed" // for the directive below

// Town is the scenario that runs when none is named.
//
//go:embed town.yaml
var Town []byte
