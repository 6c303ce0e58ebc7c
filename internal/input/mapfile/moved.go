package mapfile

import (
	"thetanet/internal/base/format"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/projection"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// Tally is format.Tally.
type Tally = format.Tally

// MaxCoordinate is plane.MaxCoordinate.
const MaxCoordinate = plane.MaxCoordinate

// CodeName is projection.CodeName.
func CodeName(code int) string { return projection.CodeName(code) }

// These have moved to other packages.
const (
	SurveyValues      = reading.MaxCountedValues
	Unstated          = coordsys.Unstated
	Planar            = coordsys.Planar
	Degrees           = coordsys.Degrees
	DegreesIfPossible = coordsys.DegreesIfPossible
	AlwaysDegrees     = coordsys.AlwaysDegrees
	WebMercator       = coordsys.WebMercator
	Unsupported       = coordsys.Unsupported
)

// These have moved to other packages.
var (
	MetresPer = table.MetresPer
	Brief     = format.Shorten
)

// These have moved to other packages.
type (
	CRS    = coordsys.CRS
	Survey = reading.ValueCounts
)
