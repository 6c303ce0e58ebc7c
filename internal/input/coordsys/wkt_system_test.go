package coordsys

import (
	"math"
	"testing"

	"thetanet/internal/geometry/projection"
	"thetanet/internal/input/table"
)

const nad83WKT = `GEOGCS["GCS",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137,298.257222101]],` +
	`PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]`

// definitions are the systems of some codes, written out.
var definitions = map[string]int{
	"+proj=utm +zone=56 +south +datum=WGS84":                                                            32756,
	"+proj=lcc +lat_1=49 +lat_2=44 +lat_0=46.5 +lon_0=3 +x_0=700000 +y_0=6600000 +ellps=GRS80 +units=m": 2154,
	`PROJCS["Long Island",` + nad83WKT + `,PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",984250],` +
		`PARAMETER["Central_Meridian",-74],PARAMETER["Standard_Parallel_1",40.66666666666666],` +
		`PARAMETER["Standard_Parallel_2",41.03333333333333],PARAMETER["Latitude_Of_Origin",40.16666666666666],` +
		`UNIT["Foot_US",0.3048006096012192]]`: 2263,
	`PROJCRS["Lo19",BASEGEOGCRS["H",DATUM["Hartebeesthoek94",ELLIPSOID["WGS 84",6378137,298.257223563]]],` +
		`CONVERSION["c",METHOD["Transverse Mercator (South Orientated)"],PARAMETER["Longitude of natural origin",19]],` +
		`AXIS["Y",west],AXIS["X",south],LENGTHUNIT["metre",1]]`: 2048,
}

func TestDefinitionsGiveTheSystemsOfTheirCodes(t *testing.T) {
	for text, code := range definitions {
		got, found := Named(text).System()
		if want, _ := projection.SystemOfCode(code); !found || !got.SharesPlaneWith(want) {
			t.Errorf("%s\ngot  %+v\nwant %+v", text, got, want)
		}
	}
}

func TestAGridWithATermThatIsNotUnderstoodIsNotComputed(t *testing.T) {
	for _, text := range []string{
		"+proj=tmerc +lon_0=19 +axis=wsu +datum=WGS84",
		"+proj=tmerc +lon_0=10d30 +datum=WGS84",
		projectedPRJ("Grid", "Transverse_Mercator", `PARAMETER["XY_Plane_Rotation",3],`+inMetres),
		projectedPRJ("Grid", "Transverse_Mercator", inMetres+`,AXIS["X",WEST],AXIS["Y",NORTH]`),
	} {
		if s, _ := Named(text).System(); s.IsComputable() {
			t.Errorf("%s gives %+v", text, s)
		}
	}
}

// The two conventions of a Helmert shift differ in the sign of its rotations.
func TestAShiftAroundASystem(t *testing.T) {
	const source = `GEOGCRS["own",DATUM["own",ELLIPSOID["Airy",6377563.396,299.3249646]],ANGLEUNIT["deg",0.0174532925199]]`
	const target = `GEOGCRS["WGS 84",DATUM["WGS 84",ELLIPSOID["WGS 84",6378137,298.257223563]]]`
	for method, rotation := range map[string]float64{"Position Vector transformation": 2, "Coordinate Frame rotation": -2} {
		s, _ := Named(`BOUNDCRS[SOURCECRS[` + source + `],TARGETCRS[` + target + `],ABRIDGEDTRANSFORMATION["t",` +
			`METHOD["` + method + `"],PARAMETER["Y-axis translation",100],PARAMETER["X-axis rotation",2],` +
			`PARAMETER["Scale difference",1.000005]]]`).System()
		for i, want := range (projection.Helmert{0, 100, 0, rotation, 0, 0, 5}) {
			if !s.Datum.HasShift || !(math.Abs(s.Datum.ToWGS84[i]-want) < 1e-6) {
				t.Errorf("%s: got %+v", method, s.Datum)
			}
		}
	}
}

func TestTheUnitOfHeights(t *testing.T) {
	const feet = `["H",UNIT["Foot",0.3048]]`
	for text, want := range map[string]float64{
		"EPSG:26910":                0,
		"EPSG:26910+6360":           table.USSurveyFoot,
		"EPSG:7405":                 1,
		nad83WKT + ",VERTCS" + feet: 0.3048,
		`COMPD_CS["Both",` + nad83WKT + ",VERT_CS" + feet + "]": 0.3048,
	} {
		if got := Named(text).HeightUnit; !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%s: got %g m, want %g", text, got, want)
		}
	}
}
