package scenario

import (
	"math"
)

// The values of Scenario.Engine.
const (
	EngineGoroutine = "goroutine"
	EngineInline    = "inline"
)

// The values of Scenario.Coordinates.
const (
	CoordinatesAuto    = "auto"
	CoordinatesDegrees = "degrees"
	CoordinatesMetres  = "metres"
)

// The values of Scenario.Crop.
const (
	CropInside   = "inside"
	CropTouching = "touching"
)

// The values of Nodes.Inside and Relays.Inside.
const (
	InsideDrop = "drop"
	InsideMove = "move"
)

// The values of Nodes.Decimal.
const (
	DecimalAuto  = "auto"
	DecimalPoint = "point"
	DecimalComma = "comma"
)

// The values of Obstacles.As.
const (
	AsSolid    = "solid"
	AsOutlines = "outlines"
	AsWalkable = "walkable"
)

// The values of Obstacles.Corners.
const (
	CornersRelay = "relay"
	CornersNone  = "none"
)

// The values of Topology.Discovery.
const (
	DiscoveryGiven = "given"
	DiscoveryHello = "hello"
)

// The values of Routing.Planarisation.
const (
	PlanarisationGabriel = "gabriel"
	PlanarisationRNG     = "rng"
)

// The values of Pairs.Mode.
const (
	PairsAny     = "any"
	PairsVisible = "visible"
	PairsSink    = "sink"
	PairsList    = "list"
)

// The values of Traffic.Arrivals.
const (
	ArrivalsPeriodic = "periodic"
	ArrivalsPoisson  = "poisson"
)

// The groups of nodes that Radio.Mains and RandomCrashes.Among name.
const (
	GroupAll       = "all"
	GroupSinks     = "sinks"
	GroupSensors   = "sensors"
	GroupRelays    = "relays"
	GroupRepeaters = "repeaters"
)

// The items of Scenario.Measure.
const (
	MeasureShortest = "shortest"
	MeasureGeodesic = "geodesic"
)

// Opaque is the loss of a wall that no signal crosses.
var Opaque = WallLoss(math.Inf(1))

// The values of obstacles.random.shape.
const (
	ShapeBlocks = "blocks"
	ShapeWalls  = "walls"
)
