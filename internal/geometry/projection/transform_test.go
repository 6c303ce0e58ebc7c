package projection

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"thetanet/internal/geometry/plane"
)

// gridPoints are from PROJ 9.1.1, as in: echo 53.38 -1.47 | cs2cs EPSG:4326 EPSG:27700
var gridPoints = []struct {
	code                      int
	longitude, latitude, x, y float64
}{
	{27700, -1.47, 53.38, 435353.713, 387147.296},      // Britain
	{2154, -1.55, 47.22, 355860.030, 6689884.836},      // France
	{3006, 18.07, 59.33, 674647.882, 6580824.576},      // SWEREF99
	{26915, -93.2, 44.9, 484209.545, 4971861.219},      // NAD83 UTM
	{2263, -73.98, 40.75, 989791.457, 212522.519},      // Long Island, in survey feet
	{3978, -123.1, 49.28, -1976587.897, 474974.936},    // Canada
	{5070, -87.6, 41.8, 692112.155, 2119145.201},       // Albers
	{3035, 2.17, 41.39, 3664765.042, 2066119.233},      // Europe, azimuthal
	{31370, 4.35, 50.85, 148679.447, 171066.810},       // Belgium
	{27572, 2.35, 48.86, 600990.712, 2429074.175},      // from Paris, in grads
	{31254, 11.39, 47.27, 79983.923, 237333.686},       // Austria
	{6677, 139.7, 35.69, -12067.495, -34384.769},       // Japan
	{24378, 77.2, 28.7, 3641944.956, 532162.732},       // India, a cone with one parallel
	{7856, 151.21, -33.87, 334435.706, 6250816.398},    // MGA2020
	{3112, 115.86, -31.95, -1694204.712, -3725841.718}, // Australia, conic
	{3577, 145, -37.8, 1149873.696, -4190958.322},      // Australia, Albers
	{2193, 174.78, -41.29, 1749045.803, 5427521.383},   // New Zealand
	{31983, -46.63, -23.55, 333624.181, 7394647.522},   // SIRGAS
	{22185, -58.9, -34.6, 5600905.416, 6171197.529},    // Argentina, from the pole
	{2048, 18.42, -33.92, 53633.704, 3754939.199},      // South Africa, axes west and south
	{3460, -179.9, -16.8, 2143880.576, 4021636.178},    // Fiji, across the date line
	{21037, 36.82, -1.29, 257325.737, 9857611.332},     // Kenya
}

func metresBetween(a, b plane.XY) float64 {
	return math.Hypot(WrapLongitude(a.X-b.X)*math.Cos(a.Y/Radian), a.Y-b.Y) * MetresPerDegree
}

func transformOf(t *testing.T, code int, near plane.XY) *Transform {
	t.Helper()
	s, found := SystemOfCode(code)
	if !found || !s.IsComputable() {
		t.Fatalf("EPSG:%d is %+v", code, s)
	}
	if code == 2263 {
		return NewTransform(s, 1200.0/3937, near)
	}
	return NewTransform(s, 1, near)
}

func TestGridsAgreeWithPROJ(t *testing.T) {
	for _, c := range gridPoints {
		degrees, onGrid := plane.XY{X: c.longitude, Y: c.latitude}, plane.XY{X: c.x, Y: c.y}
		transform := transformOf(t, c.code, onGrid)
		if off := metresBetween(transform.ToDegrees(onGrid), degrees); !(off < 0.01) {
			t.Errorf("EPSG:%d: the degrees are %g m off", c.code, off)
		}
		if got := transform.FromDegrees(degrees); !(math.Hypot(got.X-c.x, got.Y-c.y) < 0.01) {
			t.Errorf("EPSG:%d: got %v, want %v", c.code, got, onGrid)
		}
	}
}

func TestScaleError(t *testing.T) {
	// UTM's scale on its meridian is 0.9996, and a cone is true on its standard parallels.
	utm, cone := transformOf(t, 26915, plane.XY{}), transformOf(t, 3978, plane.XY{})
	if got := utm.ScaleError(plane.XY{X: 500_000, Y: 5e6}); !(math.Abs(got+0.0004) < 1e-6) {
		t.Errorf("UTM: got %g", got)
	}
	if got := cone.ScaleError(cone.FromDegrees(plane.XY{X: -120, Y: 77})); !(math.Abs(got) < 1e-5) {
		t.Errorf("a cone: got %g", got)
	}
}

func TestAShiftHoldsOnlyInItsArea(t *testing.T) {
	const osgb36 = 4277
	if got := transformOf(t, osgb36, plane.XY{X: -1.47, Y: 53.38}).Accuracy; got != 2 {
		t.Errorf("in Britain the accuracy is %g", got)
	}
	for _, abroad := range []plane.XY{{X: 30, Y: 53}, {X: -30, Y: 53}, {X: -1, Y: 20}, {X: -1, Y: 70}} {
		if got := transformOf(t, osgb36, abroad).Accuracy; !math.IsInf(got, 1) {
			t.Errorf("at %v the accuracy is %g", abroad, got)
		}
	}
}

func TestTablesHoldNumbers(t *testing.T) {
	textColumns := []string{"code", "datum", "method", "shifts_of", "names"}
	for _, table := range []string{systemTable, datumTable, shiftTable, heightTable} {
		header, rows, _ := strings.Cut(table, "\n")
		columns := strings.Split(header, "|")
		for line := range strings.Lines(rows) {
			cells := strings.Split(strings.TrimSpace(line), "|")
			if len(cells) != len(columns) && columns[len(cells)-1] != "method" {
				t.Fatalf("%q does not fit %q", line, header)
			}
			for i, cell := range cells {
				if _, err := strconv.ParseFloat(cell, 64); err != nil && !slices.Contains(textColumns, columns[i]) {
					t.Fatalf("%q: %v", line, err)
				}
			}
		}
	}
}
