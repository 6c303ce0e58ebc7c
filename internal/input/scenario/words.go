package scenario

import "math"

// EngineInline is the value of Scenario.Engine that runs nodes without goroutines.
const EngineInline = "inline"

// The values of Scenario.Coordinates, besides auto.
const (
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

// DecimalAuto is the value of Nodes.Decimal that detects the separator.
const DecimalAuto = "auto"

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

// DiscoveryHello is the value of Topology.Discovery with which nodes send hellos.
const DiscoveryHello = "hello"

// PlanarisationRNG is the value of Routing.Planarisation for the relative neighbourhood graph.
const PlanarisationRNG = "rng"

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
