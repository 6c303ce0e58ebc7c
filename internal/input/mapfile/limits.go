package mapfile

import (
	"fmt"

	"thetanet/internal/input/rawfile"
)

// The limits on input. Each is checked before the memory that it guards is taken.
const (
	MaxNesting    = 64         // of JSON, XML and WKT
	MaxNodes      = 20_000_000 // sensors
	MaxCorners    = 20_000_000 // of all obstacles together
	MaxOSMNodes   = 40_000_000 // in an OpenStreetMap file, used or not
	MaxProperties = 100_000    // of a feature, or columns of a table
)

// limits holds the limits that tests lower, as reaching them takes gigabytes.
type limits struct{ bytes, nodes, corners, osmNodes int }

var productLimits = limits{bytes: rawfile.MaxBytes, nodes: MaxNodes, corners: MaxCorners, osmNodes: MaxOSMNodes}

var (
	errNesting    = fmt.Errorf("nested deeper than the limit of %d levels; export the file again", MaxNesting)
	errProperties = fmt.Errorf("more than the limit of %d properties or columns; drop those that are not needed", MaxProperties)
)

func errTooMany(limit int, what string) error {
	return fmt.Errorf("more than the limit of %d %s; export a smaller part", limit, what)
}
