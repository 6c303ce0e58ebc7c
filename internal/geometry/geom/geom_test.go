package geom

import (
	"math"
	"math/big"
	"testing"

	"thetanet/internal/base/random"
)

// point draws from a tiny lattice or from the whole grid.
func point(stream *random.Stream, size int64) Point {
	return Point{int32(stream.Below(size + 1)), int32(stream.Below(size + 1))}
}

func eachQuadruple(check func(a, b, c, d Point)) {
	stream := random.New(1, "geom")
	for _, size := range []int64{4, 30, MaxCoordinate} {
		for range 5000 {
			check(point(&stream, size), point(&stream, size), point(&stream, size), point(&stream, size))
		}
	}
}

func TestSideKeepsItsLaws(t *testing.T) {
	if SideOf(Point{0, 0}, Point{MaxCoordinate, MaxCoordinate - 1}, Point{MaxCoordinate - 1, MaxCoordinate - 2}) != Right {
		t.Error("an area of one step was lost at the edge of the range")
	}
	eachQuadruple(func(a, b, c, d Point) {
		if side := SideOf(a, b, c); side != SideOf(b, c, a) || side != -SideOf(b, a, c) {
			t.Fatalf("%v %v %v", a, b, c)
		}
		if s, u := (Segment{a, b}), (Segment{c, d}); s.Crosses(u) != u.Crosses(s) || s.Crosses(u) != (Segment{b, a}).Crosses(u) {
			t.Fatalf("%v %v", s, u)
		}
	})
}

func TestConesAreHalfOpen(t *testing.T) {
	apex := Point{10, 10}
	for p, want := range map[Point]Cone{{11, 10}: 0, {14, 16}: 0, {14, 17}: 1, {10, 11}: 1, {6, 16}: 2, {9, 10}: 3, {10, 9}: 4, {15, 9}: 5} {
		if got := ConeOf(apex, p); got != want || ConeOf(p, apex) != want.Opposite() {
			t.Errorf("%v is in cone %d, want %d", p, got, want)
		}
	}
	if a, b := (Point{1, 5}), (Point{2, 5}); Cone(1).Depth(a) >= Cone(1).Depth(b) || Cone(4).Depth(b) >= Cone(4).Depth(a) {
		t.Error("equal y must put the smaller x first upward, and the larger downward")
	}
}

// The convergents of √3 are the nearest that two points come to a tie.
func TestDepthSeparatesTheClosestTies(t *testing.T) {
	stream := random.New(1, "ties")
	for x, y := int64(1), int64(1); y <= MaxCoordinate; {
		for range 200 {
			left, bottom := int32(stream.Below(MaxCoordinate-x+1)), int32(stream.Below(MaxCoordinate-y+1))
			right, top := left+int32(x), bottom+int32(y)
			isWider := 3*x*x > y*y
			if (Cone(0).Depth(Point{right, bottom}) > Cone(0).Depth(Point{left, top})) != isWider ||
				(Cone(2).Depth(Point{left, bottom}) > Cone(2).Depth(Point{right, top})) != isWider ||
				Cone(0).Depth(Point{right, bottom}) == Cone(0).Depth(Point{left, top}) {
				t.Fatalf("%d√3 against %d", x, y)
			}
		}
		if x, y = x+y, 3*x+y; x%2 == 0 && y%2 == 0 {
			x, y = x/2, y/2
		}
	}
}

func TestAConeIsWhereBothNeighbouringDepthsRise(t *testing.T) {
	eachQuadruple(func(a, b, _, _ Point) {
		for k := range Cones {
			if rises := k.Turn(-1).Depth(b) > k.Turn(-1).Depth(a) && k.Turn(1).Depth(b) > k.Turn(1).Depth(a); a != b && rises != (ConeOf(a, b) == k) {
				t.Fatalf("%v %v cone %d", a, b, k)
			}
		}
	})
}

func TestCrossingsRoundExactlyIntoACellOfBothSegments(t *testing.T) {
	eachQuadruple(func(a, b, c, d Point) {
		s, u := Segment{a, b}, Segment{c, d}
		if !s.Crosses(u) {
			return
		}
		along := big.NewRat(Cross(c, d, a), Cross(c, d, a)-Cross(c, d, b))
		rounded := func(from, to int32) int32 {
			v := new(big.Rat).Mul(along, big.NewRat(int64(to-from), 1))
			v.Add(v, big.NewRat(2*int64(from)+1, 2))
			return int32(new(big.Int).Div(v.Num(), v.Denom()).Int64())
		}
		got := s.CellAt(s.Meeting(u))
		if got != (Point{rounded(a.X, b.X), rounded(a.Y, b.Y)}) || got != u.CellAt(u.Meeting(s)) || !s.MeetsCell(got) || !u.MeetsCell(got) {
			t.Fatalf("%v and %v cross at %v", s, u, got)
		}
	})
}

func TestACellOwnsOnlyItsLowerLeftCorner(t *testing.T) {
	falling, rising := Segment{Point{0, 1}, Point{1, 0}}, Segment{Point{0, 0}, Point{1, 1}}
	if !falling.MeetsCell(Point{1, 1}) || falling.MeetsCell(Point{0, 0}) || rising.MeetsCell(Point{0, 1}) || rising.MeetsCell(Point{1, 0}) {
		t.Error("a segment through a cell's corner is given to the wrong cells")
	}
}

func TestAnglesAgreeWithAtan2(t *testing.T) {
	eachQuadruple(func(apex, a, b, _ Point) {
		angle := func(p Point) float64 {
			return math.Mod(math.Atan2(float64(p.Y-apex.Y), float64(p.X-apex.X))+2*math.Pi, 2*math.Pi)
		}
		if gap := angle(a) - angle(b); a != apex && b != apex && math.Abs(gap) > 1e-9 && (gap < 0) != (CompareAngles(apex, a, b) < 0) {
			t.Fatalf("%v %v %v", apex, a, b)
		}
	})
}
