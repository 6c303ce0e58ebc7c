package loader

import (
	"fmt"
	"math"
	"os/exec"
	"strings"
	"testing"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/testkit/external"
)

// cornerMap has an obstacle whose first corner is at a position.
func cornerMap(crs string, x, y, size float64) string {
	return polygonJSON(crs, fmt.Sprintf("[%.9f,%.9f],[%.9f,%.9f],[%.9f,%.9f]", x, y, x+size, y, x, y+size))
}

func gpsTable(longitude, latitude float64) string {
	return fmt.Sprintf("id,lon (EPSG:4326),lat (EPSG:4326)\na,%g,%g", longitude, latitude)
}

func esriDegrees(datum, spheroid, meridian string) string {
	return `GEOGCS["GCS",DATUM["` + datum + `",` + spheroid + `],PRIMEM[` + meridian +
		`],UNIT["Degree",0.0174532925199433]]`
}

const (
	airy      = `SPHEROID["Airy_1830",6377563.396,299.3249646]`
	greenwich = `"Greenwich",0.0`
	// osgbShift is EPSG's transformation 1314.
	osgbShift = "446.448,-125.157,542.06,0.15,0.247,0.842,-20.489"
	mapAndGPS = "obstacles: {file: map}\nnodes: {file: gps.csv}"
)

func britishGrid(base string) string {
	return `PROJCS["Grid",` + base + `,PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000],` +
		`PARAMETER["False_Northing",-100000],PARAMETER["Central_Meridian",-2],PARAMETER["Scale_Factor",0.9996012717],` +
		`PARAMETER["Latitude_Of_Origin",49],UNIT["Meter",1.0]]`
}

func sumoMap(location string) string {
	return `<additional><location ` + location + `/>` +
		`<poly id="a" type="building" fill="1" shape="60.77,47.351 70,47 70,60"/></additional>`
}

// checkCornerOnSensor wants the first sensor on the first corner, within so many metres.
func checkCornerOnSensor(t *testing.T, dir, yaml string, within float64, warning string) {
	t.Helper()
	loaded := mustLoad(t, dir, yaml)
	nearest := math.Inf(1)
	for _, corner := range loaded.Obstacles[0].Rings[0] {
		nearest = min(nearest, math.Hypot(corner.X-loaded.Sensors[0].At.X, corner.Y-loaded.Sensors[0].At.Y))
	}
	if !(nearest < within) {
		t.Errorf("the sensor is %g m from its corner", nearest)
	}
	checkWarning(t, yaml, loaded, warning)
}

// The corners are what PROJ's cs2cs makes of the sensors.
func TestMapsMeetGPSPositions(t *testing.T) {
	sheffield := gpsTable(-1.47, 53.38)
	onOSGB := func(crs string) string { return cornerMap(crs, -1.46847234, 53.37972870, 1e-4) }
	onGrid := func(crs string) string { return cornerMap(crs, 435353.713, 387147.296, 10) }
	osgb := esriDegrees("D_OSGB_1936", airy, greenwich)
	mgi := esriDegrees("D_MGI", `SPHEROID["Bessel_1841",6377397.155,299.1528128]`, `"Ferro",-17.6666666666667`)
	for name, c := range map[string]struct{ mapText, gps string }{
		"a datum by its name":  {onOSGB(osgb), sheffield},
		"a datum by its code":  {onOSGB("urn:ogc:def:crs:EPSG::4277"), sheffield},
		"a datum by its shift": {onOSGB(esriDegrees("Own", airy+",TOWGS84["+osgbShift+"]", greenwich)), sheffield},
		"a PROJ string":        {onOSGB("+proj=longlat +ellps=airy +towgs84=" + osgbShift), sheffield},
		"a prime meridian":     {cornerMap(mgi, 34.03787026, 48.20049976, 1e-4), gpsTable(16.37, 48.2)},
		"a grid's parameters":  {onGrid(britishGrid(osgb)), sheffield},
		"a grid's code":        {onGrid("EPSG:27700"), sheffield},
		"SUMO's location": {sumoMap(`netOffset="-646700.00,-5493200.00" projParameter="+proj=utm +zone=32 +datum=WGS84"`),
			gpsTable(11.03, 49.574)},
	} {
		t.Run(name, func(t *testing.T) {
			dir := writeFiles(t, map[string]string{"map": c.mapText, "gps.csv": c.gps})
			checkCornerOnSensor(t, dir, mapAndGPS, 0.01, "")
		})
	}
}

func TestDegreesAreWrittenOnWGS84(t *testing.T) {
	dir := writeFiles(t, map[string]string{"n.wkt": "SRID=4805;POINT (34.03787026 48.20049976)"})
	loaded := mustLoad(t, dir, "nodes: {file: n.wkt}")
	for name, c := range map[string][2]plane.XY{
		"exported": {loaded.Frame.ToInput(loaded.Sensors[0].At), {X: 16.37, Y: 48.2}},
		"typed":    {loaded.ToListed(loaded.Sensors[0].At), {X: 34.03787026, Y: 48.20049976}},
	} {
		if !(math.Hypot(c[0].X-c[1].X, c[0].Y-c[1].Y) < 1e-7) {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
}

func TestHeightsHaveTheUnitOfTheirSystem(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"n.json": `{"type":"Point","crs":{"properties":{"name":"EPSG:26910+6360"}},"coordinates":[500000,5000000,39.37]}`})
	if got := mustLoad(t, dir, "nodes: {file: n.json, heights: true}").Sensors[0].Z; !(math.Abs(got-12) < 1e-9) {
		t.Errorf("39.37 survey feet are %g m", got)
	}
}

func TestWhatIsAssumedOfTheEarthIsSaid(t *testing.T) {
	onOSGB := cornerMap("EPSG:4277", -1.4685, 53.3797, 1e-4)
	const alone = "obstacles: {file: map}\n" + anyone
	for name, c := range map[string]struct{ mapText, table, yaml, warning string }{
		"a table with no datum": {onOSGB, "id,lon,lat\na,-1.47,53.38", mapAndGPS, "is shifted from its datum"},
		"typed positions": {onOSGB, "", "obstacles: {file: map}\nnodes: {list: [{x: -1.4686, y: 53.3797}]}",
			"nodes.list are taken to be on the datum of"},
		"an unknown datum": {cornerMap(esriDegrees("Own", airy, greenwich), -1.47, 53.38, 1e-4), "", alone,
			"no shift from its datum, Own, is known"},
		"a rough shift":         {cornerMap("EPSG:4267", -93.2, 44.9, 1e-4), "", alone, "is accurate to about"},
		"a datum abroad":        {cornerMap("EPSG:4277", 30, 53, 1e-4), "", alone, "another region's is used"},
		"a wide grid":           {cornerMap("EPSG:3978", 1.2e6, -3e5, 10), "", alone, "% too long"},
		"between its parallels": {cornerMap("EPSG:3978", 0, 1.5e6, 10), "", alone, "% too short"},
		"a polar grid":          {cornerMap("EPSG:3413", 0, -2e6, 10), "", alone, "several per cent"},
		"a true grid":           {cornerMap("EPSG:27700", 435000, 386000, 10), "", alone, ""},
		"SUMO with no grid":     {sumoMap(`projParameter="!"`), "", alone, ""},
		"SUMO on Mercator":      {sumoMap(`projParameter="+proj=merc"`), "", alone, `"+proj=merc", is unknown`},
	} {
		dir := writeFiles(t, map[string]string{"map": c.mapText, "gps.csv": c.table})
		checkWarning(t, name, mustLoad(t, dir, c.yaml), c.warning)
	}
}

func TestWhatCannotBeConvertedIsRefusedByName(t *testing.T) {
	for mapText, want := range map[string]string{
		cornerMap("EPSG:28992", 121819, 487013, 10):                                  "projection, Oblique Stereographic",
		cornerMap(britishGrid(esriDegrees("Own", airy, greenwich)), 435e3, 386e3, 9): "no shift from the former's datum, Own",
		sumoMap(`projParameter="+proj=sterea +lat_0=52 +lon_0=5"`):                   "--proj.plain-geo",
	} {
		dir := writeFiles(t, map[string]string{"map": mapText, "gps.csv": gpsTable(4.9, 52.37)})
		if _, err := loadYAML(t, dir, mapAndGPS); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestShapefilesOfGDALMeetGPSPositions(t *testing.T) {
	converter := external.Program(t, "ogr2ogr")
	for code, at := range map[int]plane.XY{
		2154: {X: -1.55, Y: 47.22}, 2263: {X: -73.98, Y: 40.75}, 3006: {X: 18.07, Y: 59.33}, 3035: {X: 2.17, Y: 41.39},
		27572: {X: 2.35, Y: 48.86}, 28356: {X: 151.21, Y: -33.87}, 3577: {X: 140, Y: -35.8}, 2048: {X: 18.42, Y: -33.92},
		31983: {X: -46.63, Y: -23.55},
	} {
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			dir := writeFiles(t, map[string]string{"map.json": cornerMap("", at.X, at.Y, 1e-3), "gps.csv": gpsTable(at.X, at.Y)})
			convert := exec.Command(converter, "-t_srs", fmt.Sprint("EPSG:", code), "map.shp", "map.json")
			convert.Dir = dir
			if output, err := convert.CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, output)
			}
			within := 0.01
			if code == 27572 {
				within = 2 // the stated accuracy of its shift, as PROJ may use a national shift grid
			}
			checkCornerOnSensor(t, dir, "obstacles: {file: map.shp}\nnodes: {file: gps.csv}", within, "")
		})
	}
}
