package mapfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/input/coordsys"
)

// The layout is that of the ESRI Shapefile Technical Description (1998). Lengths and
// offsets are big-endian counts of 16-bit words, and all else is little-endian.
const (
	shapeHeaderSize  = 100
	recordHeaderSize = 8
	boxSize          = 32
	pointSize        = 16
)

// The types of shape. Adding 10 gives the type with heights, and 20 that with measures.
const (
	nullShape       = 0
	pointShape      = 1
	lineShape       = 3
	polygonShape    = 5
	multiPointShape = 8
	multiPatchShape = 31
)

const (
	deletedRecord = "skipped <record> marked as deleted"
	miswoundRing  = "took a ring inside another as a hole, although it runs clockwise, in <record>"
)

var errDamagedShape = errors.New("the shapefile is damaged or cut off; fetch or export it again")

func holdsPoints(header []byte) bool {
	kind := binary.LittleEndian.Uint32(header[32:])
	return kind != multiPatchShape && (kind%10 == pointShape || kind%10 == multiPointShape)
}

func bytesOfWords(data []byte) int64 { return 2 * int64(binary.BigEndian.Uint32(data)) }

func readShapefile(data []byte, c *collector) error {
	if len(data) < shapeHeaderSize || bytesOfWords(data[24:]) > int64(len(data)) {
		return errDamagedShape
	}
	starts, err := recordStarts(data, c.sides[".shx"])
	if err != nil {
		return err
	}
	if c.file.CRS, err = coordsys.OfPRJ(c.sides[".prj"]); err != nil {
		return err
	}
	dbf, err := openDBF(c)
	if err != nil {
		return fmt.Errorf("its .dbf: %w", err)
	}
	if dbf != nil && dbf.count != len(starts) {
		return fmt.Errorf("it has %s and its .dbf %s, so they come from different exports; fetch them again",
			format.Counted(len(starts), "shape"), format.Counted(dbf.count, "row"))
	}
	for i, start := range starts {
		f := feature{name: "record " + strconv.Itoa(i+1)}
		if dbf != nil && dbf.isDeleted(i) {
			c.Note(deletedRecord, f.name)
			continue
		}
		content := data[start+recordHeaderSize:][:bytesOfWords(data[start+4:])]
		g, err := c.shapeOf(content, f.name)
		if err == nil && dbf != nil {
			f.properties, err = dbf.row(i)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
		if err := c.addFeature(g, f); err != nil {
			return err
		}
	}
	return c.checkNamedID()
}

// recordStarts uses the index if there is one, as editing leaves stale records behind.
func recordStarts(data, index []byte) (starts []int64, err error) {
	endOf := func(start int64) (end int64, fits bool) {
		if start < shapeHeaderSize || start+recordHeaderSize > int64(len(data)) {
			return 0, false
		}
		end = start + recordHeaderSize + bytesOfWords(data[start+4:])
		return end, end <= int64(len(data))
	}
	if index == nil {
		for start := int64(shapeHeaderSize); start < bytesOfWords(data[24:]); {
			end, fits := endOf(start)
			if !fits {
				return nil, errDamagedShape
			}
			starts = append(starts, start)
			start = end
		}
		return starts, nil
	}
	errIndex := errors.New("its .shx does not fit it; export the shapefile again, or remove the .shx")
	if len(index) < shapeHeaderSize || bytesOfWords(index[24:]) != int64(len(index)) ||
		len(index)%8 != shapeHeaderSize%8 {
		return nil, errIndex
	}
	total := int64(0)
	for entry := range slices.Chunk(index[shapeHeaderSize:], 8) {
		start := bytesOfWords(entry)
		end, fits := endOf(start)
		total += end - start
		if !fits || end-start != recordHeaderSize+bytesOfWords(entry[4:]) || total > int64(len(data)) {
			return nil, errIndex
		}
		starts = append(starts, start)
	}
	return starts, nil
}

// shapeBytes reads a record in order. Reading past its end sets a flag, so that a shape needs one check.
type shapeBytes struct {
	rest    []byte
	damaged bool
}

func (b *shapeBytes) take(count, size int) []byte {
	b.damaged = b.damaged || count < 0 || count > len(b.rest)/size
	if b.damaged {
		return nil
	}
	taken := b.rest[:count*size]
	b.rest = b.rest[count*size:]
	return taken
}

func (b *shapeBytes) integer() int {
	if data := b.take(1, 4); data != nil {
		return int(int32(binary.LittleEndian.Uint32(data)))
	}
	return 0
}

func floatAt(data []byte) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(data)) }

func (c *collector) shapeOf(content []byte, name string) (geometry, error) {
	b := &shapeBytes{rest: content}
	kind := b.integer()
	partCount, pointCount := 0, 1
	switch base := kind % 10; {
	case kind == nullShape && !b.damaged:
		return geometry{}, nil
	case kind == multiPatchShape:
		return geometry{}, errors.New("it is a 3D multipatch; export the footprints as polygons")
	case kind < 0 || kind > 20+multiPointShape:
		return geometry{}, errDamagedShape
	case base == lineShape || base == polygonShape:
		b.take(1, boxSize)
		partCount, pointCount = b.integer(), b.integer()
	case base == multiPointShape:
		b.take(1, boxSize)
		pointCount = b.integer()
	case base != pointShape:
		return geometry{}, errDamagedShape
	}
	partStarts := &shapeBytes{rest: b.take(partCount, 4)}
	packed := b.take(pointCount, pointSize)
	if b.damaged {
		return geometry{}, errDamagedShape
	}
	if err := c.limits.checkCorners(max(pointCount, partCount)); err != nil {
		return geometry{}, err
	}
	points := make([]Point, pointCount)
	for i := range points {
		points[i] = Point{X: floatAt(packed[i*pointSize:]), Y: floatAt(packed[i*pointSize+8:])}
		if err := checkPoint(points[i]); err != nil {
			return geometry{}, err
		}
	}
	if kind/10 == 1 {
		c.noteHeights(b, kind, points)
	}
	if base := kind % 10; base == pointShape || base == multiPointShape {
		return geometry{kind: "MultiPoint", coordinates: coordinates{points: points}}, nil
	}
	parts, err := partsOf(points, partStarts, partCount)
	if kind%10 == lineShape {
		return geometry{kind: "MultiLineString", coordinates: coordinatesOf(parts)}, err
	}
	return c.polygonsOf(parts, name), err
}

func (c *collector) noteHeights(b *shapeBytes, kind int, points []Point) {
	if kind%10 != pointShape {
		b.take(2, 8) // their range
	}
	heights := b.take(len(points), 8)
	for i := range len(heights) / 8 {
		c.noteHeight(points[i], floatAt(heights[8*i:]))
	}
}

// partsOf cuts the points where each part starts.
func partsOf(points []Point, starts *shapeBytes, count int) (parts [][]Point, err error) {
	from := starts.integer()
	if from != 0 || (count == 0 && len(points) > 0) {
		return nil, errDamagedShape
	}
	for i := range count {
		to := len(points)
		if i < count-1 {
			to = starts.integer()
		}
		if to < from || to > len(points) {
			return nil, errDamagedShape
		}
		if to > from {
			parts = append(parts, points[from:to:to])
		}
		from = to
	}
	return parts, nil
}

func coordinatesOf(lines [][]Point) (n coordinates) {
	for _, line := range lines {
		n.lists = append(n.lists, coordinates{points: line})
	}
	return n
}

// polygonsOf nests rings by where they lie. A hole should run anticlockwise, but not every program respects that.
func (c *collector) polygonsOf(parts [][]Point, name string) geometry {
	g := geometry{kind: "MultiPolygon"}
	rings := lists.Map(parts, newRing)
	for _, polygon := range nestRings(rings) {
		g.coordinates.lists = append(g.coordinates.lists, coordinatesOf(polygon))
	}
	if slices.ContainsFunc(rings, func(r ring) bool { return r.isHole() && r.area < 0 }) {
		c.Note(miswoundRing, name)
	}
	return g
}
