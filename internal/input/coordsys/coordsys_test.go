package coordsys

import (
	"fmt"
	"testing"

	"thetanet/internal/base/format"
	"thetanet/internal/input/table"
	"thetanet/internal/input/textenc"
)

func TestCRSNames(t *testing.T) {
	for name, want := range map[string]CRS{
		"urn:ogc:def:crs:OGC:1.3:CRS84":               {Kind: Degrees},
		"EPSG:4326":                                   {Kind: Degrees, Code: 4326},
		"urn:ogc:def:crs:EPSG:6.6:4258":               {Kind: Degrees, Code: 4258},
		"epsg:7844":                                   {Kind: Degrees, Code: 7844},
		"urn:ogc:def:crs:EPSG::2154":                  {Kind: Planar, Code: 2154, Metres: 1},
		"http://www.opengis.net/def/crs/EPSG/0/27700": {Kind: Planar, Code: 27700, Metres: 1},
		"EPSG:4647":                                   {Kind: Planar, Code: 4647, Metres: 1},
		"EPSG:2263":                                   {Kind: Planar, Code: 2263, Metres: table.USSurveyFoot},
		"ESRI:102718":                                 {Kind: Planar, Code: 102718, Metres: table.USSurveyFoot},
		"EPSG:2222":                                   {Kind: Planar, Code: 2222, Metres: 0.3048},
		"EPSG:3857":                                   {Kind: WebMercator, Code: 3857},
		"EPSG:900913":                                 {Kind: WebMercator, Code: 900913},
		"EPSG:4978":                                   {Kind: Unsupported, Code: 4978},
		"EPSG:23303":                                  {Kind: Planar, Code: 23303, Metres: table.USSurveyFoot},
		"EPSG:8857":                                   {Kind: Unsupported, Code: 8857},
		"EPSG:3395":                                   {Kind: Unsupported, Code: 3395},
		"site grid":                                   {Kind: Unsupported},
	} {
		if want.Name = name; Named(name) != want {
			t.Errorf("got %+v, want %+v", Named(name), want)
		}
	}
}

const geographicPRJ = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],` +
	`PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`

func projectedPRJ(name, method, rest string) string {
	return fmt.Sprintf(`PROJCS["%s",%s,PROJECTION["%s"],PARAMETER["False_Easting",0.0],%s]`, name, geographicPRJ, method, rest)
}

const inMetres = `UNIT["Meter",1.0]`

var prjExamples = map[string]CRS{
	geographicPRJ:                {Kind: Degrees},
	textenc.BOM + "EPSG:27700\n": {Kind: Planar, Metres: 1, Code: 27700},
	projectedPRJ("Grid", "Transverse_Mercator", inMetres):                                   {Kind: Planar, Metres: 1},
	projectedPRJ("Grid", "Transverse_Mercator", inMetres+`,AUTHORITY["EPSG","27700"]`):      {Kind: Planar, Metres: 1, Code: 27700},
	projectedPRJ("Grid", "Cassini", inMetres) + `,VERTCS["H",UNIT["Foot",0.3048]]`:          {Kind: Planar, Metres: 1},
	`COMPD_CS["Both",` + projectedPRJ("Grid", "Krovak", inMetres) + `,VERT_CS["H"]]`:        {Kind: Planar, Metres: 1},
	projectedPRJ("State", "Lambert_Conformal_Conic", `UNIT["Foot_US",0.3048006096012192]`):  {Kind: Planar, Metres: table.USSurveyFoot},
	projectedPRJ("WGS_1984_UTM_Zone_56S", "Transverse_Mercator", inMetres):                  {Kind: Planar, Metres: 1, Code: 32756},
	projectedPRJ("ETRS_1989_UTM_Zone_32N", "Transverse_Mercator", inMetres):                 {Kind: Planar, Metres: 1, Code: 25832},
	projectedPRJ("WGS_1984_UTM_Zone_30N", "Transverse_Mercator", `UNIT["Foot",0.3048]`):     {Kind: Planar, Metres: 0.3048},
	projectedPRJ("WGS_1984_Web_Mercator_Auxiliary_Sphere", "Mercator_Auxiliary_Sphere", ""): {Kind: WebMercator, Code: 3857},
	projectedPRJ("World_Mercator", "Mercator", inMetres):                                    {Kind: Unsupported},
	projectedPRJ("Equal_Earth", "Equal_Earth", inMetres):                                    {Kind: Unsupported},
	`GEOGCS["NTF_Paris",UNIT["Grad",0.0157079632679489]]`:                                   {Kind: Unsupported},
	`PROJCRS["Site",CONVERSION["c",METHOD["Transverse Mercator"]],AXIS["E",east,LENGTHUNIT["foot",0.3048]]]`: {
		Kind: Planar, Metres: 0.3048},
	geographicPRJ[:60]:        {Kind: Unsupported},
	"Projection UTM\nZone 30": {Kind: Unsupported},
}

func TestPRJ(t *testing.T) {
	for text, want := range prjExamples {
		crs, err := OfPRJ([]byte(text))
		if got := (CRS{Kind: crs.Kind, Metres: crs.Metres, Code: crs.Code}); err != nil || got != want {
			t.Errorf("%s\ngot %+v (%v), want %+v", text, got, err, want)
		}
	}
}

func FuzzPRJ(f *testing.F) {
	for text := range prjExamples {
		f.Add([]byte(text))
	}
	for text := range definitions {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		crs, _ := OfPRJ(data) // a refusal gives no system
		s, _ := crs.System()
		if text := crs.Name + crs.Caveat + s.Datum.Name + string(s.Method); format.Printable(text) != text {
			t.Fatalf("%q is not printable", text)
		}
		if crs.Kind == Planar && !(crs.Metres > 0) {
			t.Fatalf("a plane with no unit: %+v", crs)
		}
	})
}
