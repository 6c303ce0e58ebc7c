package mapfile

import (
	"thetanet/internal/base/format"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/projection"
)

// Tally is format.Tally.
type Tally = format.Tally

// MaxCoordinate is plane.MaxCoordinate.
const MaxCoordinate = plane.MaxCoordinate

// CodeName is projection.CodeName.
func CodeName(code int) string { return projection.CodeName(code) }
