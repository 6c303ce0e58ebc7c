// Package mapfile reads files of nodes and obstacles as people save them; formats.go lists the readers. It reports
// coordinates as written, with what the file says about them, and knows nothing of scenarios, projections or links.
package mapfile

import (
	"cmp"
	"fmt"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/reading"
)

// Point is a position in the file's own coordinates. In degrees, X is the longitude.
type Point = plane.XY

// Filter maps a property to its accepted values.
type Filter = reading.Filter

// Node is a point that a file lists. Its id may be empty or repeated.
type Node struct {
	ID string
	At Point
}

// Outline is a polygon or a polyline.
type Outline struct {
	Name string // how a message names it, such as "way 42"
	// Rings is a polygon's outer ring and its holes, none repeating its first
	// point, or else one polyline.
	Rings   [][]Point
	Polygon bool
	Value   string // of the property that Options.Property names
	Extent  scene.Extent

	stated *statedExtent // until the file has been read
}

// Role is what a file is read for.
type Role string

const (
	Nodes     Role = "nodes"
	Obstacles Role = "obstacles"
)

// Columns names a table's columns, by header or by number from 1.
type Columns struct{ ID, X, Y, Z, Floor string }

// Options say how to read a file. Only Role is required.
type Options struct {
	Role        Role
	Section     string // the scenario's section, whose keys the advice names; the role's if empty
	Encoding    string
	Filter      Filter
	Exclude     Filter // a feature goes if it satisfies any one property
	Columns     Columns
	Decimal     string // "point" or "comma"; anything else is found from the values
	Barriers    bool   // take OpenStreetMap's walls too
	Property    string // kept in each Outline.Value
	CountValues bool   // fill File.ValueCounts
	Heights     bool   // fill File.Heights, or each Outline's Top and Bottom
	Floors      bool   // fill File.Floors, or each Outline's Floors
	Properties  bool   // fill File.Properties
	Water       bool   // fill File.Water
	// Areas takes every polygon and line that the filter accepts, with none of the rules for buildings.
	Areas bool
	// Is3D says that the site is not flat, whether or not this file's heights are read.
	Is3D bool
	// Unit, in metres, and Scale are the scenario's for the file's x and y, or 0.
	Unit, Scale float64
	Extents     ExtentOptions
	// BothRoles says that the file is read for the other role too, so that what suits that one is not lost.
	BothRoles bool
}

// ExtentOptions say how to read the obstacles' heights and floors.
type ExtentOptions struct {
	HeightProperty, FloorProperty string
	FloorHeight                   float64 // 3 m if 0
	// DefaultHeight only words the warnings. ExpectsHeights asks for one where that is all that the obstacles have.
	DefaultHeight  float64
	ExpectsHeights bool
}

func (o Options) section() string { return cmp.Or(o.Section, string(o.Role)) }

// File is what a file holds for one role.
type File struct {
	Format      string
	SHA256      string // of the bytes on disk, with a shapefile's side files
	CRS         coordsys.CRS
	Nodes       []Node
	Outlines    []Outline
	ValueCounts reading.ValueCounts
	// Heights holds each node's z, or NaN. HeightUnit is in metres, or 0 unless the file names one for z.
	Heights    []float64
	HeightUnit float64
	// Floors holds each node's floor, or NaN. FloorColumn is where the first was found.
	Floors      []float64
	FloorColumn string
	// Properties holds each node's columns or tags.
	Properties [][]reading.Property
	// UsedColumns names those of them that gave the positions, heights and floors.
	UsedColumns []string
	// DecimalMark is that of a table in text. It is 0 for a format that stores numbers as such.
	DecimalMark byte
	// Water holds the polygons of water, whatever the filter. Each Value is the "key=value" that makes it so.
	Water []Outline
	// HasAxisColumns says that Columns.X and Columns.Y can exchange the axes.
	HasAxisColumns bool
	// Barriers counts OpenStreetMap's walls, whether taken or not.
	Barriers int
	// OwnObstacles counts those of a simulation, which belong with its nodes.
	OwnObstacles int
	Warnings     []string
}

// Read reads a file of any known format. Every error means invalid input,
// and a file that yields nothing for its role is an error.
func Read(path string, options Options) (*File, error) {
	in, err := rawfile.Load(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; check %s.file", path, err, options.section())
	}
	hash := in.SHA256()
	file, err := parseWithin(in, options, defaultLimits)
	if err != nil {
		return nil, reading.ErrorAt(path, err)
	}
	file.SHA256 = hash
	for i, warning := range file.Warnings {
		file.Warnings[i] = path + ": " + warning
	}
	return file, nil
}

func parseWithin(in rawfile.File, options Options, limits limits) (file *File, err error) {
	if in.Data, err = rawfile.Decompress(in.Data, limits.bytes); err != nil {
		return nil, err
	}
	c := newCollector(options, limits)
	if err := c.readAny(in); err != nil {
		return nil, err
	}
	if c.hasWater {
		c.file.Water = readWater(in, options, limits)
	}
	return c.finish()
}

func (c *collector) readAny(in rawfile.File) error {
	if rawfile.IsZip(in.Data) {
		return readArchive(in, c)
	}
	return c.read(in)
}

func (c *collector) read(in rawfile.File) error {
	f, data, err := c.recognise(in.Data)
	if err != nil {
		return err
	}
	c.sides = in.Sides
	return f.read(data, c)
}
