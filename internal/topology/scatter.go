package topology

import (
	"errors"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology/walls"
)

var errNoFreeSpace = errors.New("nodes.random finds almost no free space in its box; " +
	"enlarge nodes.random.width and height, or check obstacles.as")

// scatter draws points uniformly from the free space of a box. It tests them in
// batches, as each test cleans the whole map.
func scatter(count int, box geom.Box, outlines []walls.Outline, seed uint64) ([]geom.Point, error) {
	const largestBatch, leastFreeShare = 4 << 20, 1000
	stream := random.New(seed, "nodes")
	draw := func(count int) []geom.Point {
		points := make([]geom.Point, count)
		for i := range points {
			points[i].X = box.Min.X + int32(stream.Below(int64(box.Max.X-box.Min.X)+1))
			points[i].Y = box.Min.Y + int32(stream.Below(int64(box.Max.Y-box.Min.Y)+1))
		}
		return points
	}
	outlines = slices.DeleteFunc(slices.Clone(outlines), func(o walls.Outline) bool { return o.Shape == scene.Thin })
	if len(outlines) == 0 {
		return draw(count), nil
	}
	free := make([]geom.Point, 0, count)
	for drawn := 0; len(free) < count; {
		if drawn > leastFreeShare*(len(free)+100) {
			return nil, errNoFreeSpace
		}
		batch := draw(min(largestBatch, 2*(count-len(free))+4*drawn+64))
		drawn += len(batch)
		pins, pinOf := spatial.NewSet(batch)
		cleaned, err := walls.Clean(outlines, pins)
		if err != nil {
			return nil, err
		}
		for i, p := range batch {
			if !cleaned.Covered[pinOf[i]] && len(free) < count {
				free = append(free, p)
			}
		}
	}
	return free, nil
}
