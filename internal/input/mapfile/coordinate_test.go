package mapfile

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"thetanet/internal/input/coordsys"
	"thetanet/internal/testkit/seeded"
)

// sydney is at 33°52'04.5" S, 151°12'36" E.
const sydney = "a(151.21 -33.86791667)"

func angles(lat, lon string) string { return "id\tlat\tlon\na\t" + lat + "\t" + lon }

var angleExamples = []example{
	{name: "quoted", text: "id,latitude,longitude\n" + `a,"33°52'04.5""S","151°12'36.0""E"`, want: sydney,
		kind: coordsys.Degrees},
	{name: "unquoted", text: "id,lat,lon\n" + `a,33°52'04.5"S,151°12'36"E`, want: sydney},
	{name: "typography", text: angles("33º 52′ 04,5″ s", "151˚12’36’’ E"), want: sydney},
	{name: "leading hemispheres", text: angles("S 33° 52.075'", "E151.21"), want: sydney},
	{name: "spaces and colons", text: angles("-33 52 4.5", "151:12:36"), want: sydney},
	{name: "hyphens", text: angles("33-52-04.5S", "151-12-36E"), want: sydney},
	{name: "letters", text: angles("33d52m04.5s S", "151d12m36s"), want: sydney},
	{name: "words", text: angles(`33 deg 52' 4.50" South`, `151 deg 12' 36.00" East`), want: sydney},
	{name: "under a degree", text: angles("-0°30'", "0°15'W"), want: "a(-0.25 -0.5)"},
	{name: "a sign and its hemisphere", text: angles("-1.5 S", "2"), want: "a(2 -1.5)"},
	{name: "under x and y", text: "id,x,y\na,151°12.6'E,33°52.075'S", want: sydney, kind: coordsys.Degrees},
	{name: "with no header", text: "a,33°52.075'S,151°12.6'E", want: sydney, kind: coordsys.Degrees},
	{name: "in one cell", text: "id;where\n" + `a;33°52'04.5"S 151°12'36"E`, want: sydney, kind: coordsys.Degrees},
	{name: "in one cell, with spaces", text: "id;where\na;E 151° 12.6', S 33° 52.075'", want: sydney},
	{name: "in one cell, and then with no letters", text: "id;where\na;1.5S 2.5E\nb;3.5 4.5",
		want: "a(2.5 -1.5) b(4.5 3.5)"},
	{name: "in records", text: `[{"id":"a","lat":"33°52.075'S","lon":"151 12 36 E"}]`, want: sydney},
	{name: "too many minutes", text: angles("33°61'S", "1"), refusal: says("line 2", "under 60")},
	{name: "two fractions", text: angles("33°52.5'04\"S", "1"), refusal: says("not an angle")},
	{name: "seconds with no minutes", text: angles("33°04\"S", "1"), refusal: says("not an angle")},
	{name: "a sign against its hemisphere", text: angles("-33°52'N", "1"), refusal: says("not an angle")},
	{name: "O is east or west", text: angles("33°N", "3°O"), refusal: says("not an angle")},
	{name: "two latitudes", text: angles("33°N", "3°S"), refusal: says("not a longitude and a latitude")},
	{name: "a date", text: angles("12-05-24", "1"), refusal: says("not a number")},
	{name: "a time under x", text: "x,y\n1,2\n12:05:24,1", refusal: says("name the columns lon and lat")},
	{name: "under eastings", text: "easting,northing\n1°30',2°", refusal: says("headings of lengths")},

	{name: "split", want: "a(151.21 33.86791667)", kind: coordsys.Degrees,
		text: "id,lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec\na,33,52,4.5,151,12,36"},
	{name: "split and signed", text: "lat_d,lat_m,lon_d,lon_m\n-0,30,-1,15\n,,,", want: "(-1.25 -0.5)", kind: coordsys.Degrees},
	{name: "split, in short", text: "id,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\na,33,52,4.5,S,151,12,36,E", want: sydney},
	{name: "split, in any order", want: sydney, text: "Lat (');Long (');id;Lat (°);Long (°);Latitude hemisphere\n" +
		"52,075;12,6;a;33;151;South"},
	{name: "split, by place", text: "id,lat,min,sec,dir,lon,min,sec,dir\na,33,52,4.5,S,151,12,36,E", want: sydney},
	{name: "split under a group", want: sydney,
		text: oneSheet("id;Latitude;;;;Longitude|;deg;min;sec;N/S;deg;min;sec;E/W|a;33;52;4.5;S;151;12;36;E")},
	{name: "split under other names", text: "id,b_grad,b_min,l_grad,l_min\na,-33,52.075,151,12.6", want: sydney,
		options: Options{Columns: Columns{X: "l_grad", Y: "b_grad"}}, kind: coordsys.Degrees},
	{name: "split in records", want: sydney,
		text: `[{"id":"a","lat":{"deg":33,"min":52,"sec":4.5,"ref":"S"},"lon":{"deg":151,"min":12,"sec":36}}]`},
	{name: "split, with bad minutes", text: "lat_deg,lat_min,lon_deg,lon_min\n1,75,2,0",
		refusal: says("line 2", "under 60")},
	{name: "split, with units and exponents", text: "lat_deg,lat_min,lon_deg,lon_min\n°,min,°,min\n1.0,3E+01,2,15′",
		want: "(2.25 1.5)"},
	{name: "split, with a gap", text: "lon,min,lat,min.1,sec\n1,0,2,30,n/a\n1,0,2,1.5,\n1,0,2.5,,",
		want:     "(1 2.5) (1 2.025) (1 2.5)",
		warnings: says("empty minutes or seconds of 1 position as 0: line 2")},
	{name: "whole and split", text: "lat_deg,lat_min,lon_deg,lon_min,lat,lon\n1,30,2,15,1.5,2.25", want: "(2.25 1.5)",
		warnings: says(`not from "lat_deg"`)},
	{name: "minutes beside a fraction", text: "lat,lat_min,lon,lon_min\n1.5,30,2,0", want: "(2 1.5)",
		warnings: says("ignored the minutes")},
	{name: "split, in decimal minutes", text: "lat_dd,lat decimal min,lon_dd,lon_mm\n1,1.5,2,15", want: "(2.25 1.025)"},
	{name: "minutes of one axis", text: "lat,lon,minutes\n1.5,2,30", want: "(2 1.5)"},
	{name: "minutes of an odd name", text: "lat,lon,lat_part_min\n1,2,30", want: "(2 1)", warnings: says(`"lat_part_min"`)},
	{name: "minutes of no known name", text: "lat,p,lon,q\n1,30,2,15", want: "(2 1)", warnings: says("whole degrees")},
	{name: "bounds are no minutes", text: "lat,lon,lat_min,lat_max,lon_min,lon_max\n1.5,2,1,3,1,3",
		want: "(2 1.5)"},

	{name: "named hemispheres", text: "GPSLatitudeRef,GPSLongitudeRef,GPSLatitude,GPSLongitude\nS,West,1.5,2\nN,E,3,4",
		want: "(-2 -1.5) (4 3)"},
	{name: "a hemisphere twice", text: "lat,lon,lat_ref\n1.5 S,2,South\n-1.5,2,S", want: "(2 -1.5) (2 -1.5)"},
	{name: "hemispheres by place", text: "lat,,lon,side\n1,S,2,W", want: "(-2 -1)"},
	{name: "hemispheres with no header", text: "1.5,S,2.5,W", want: "(-2.5 -1.5)", kind: coordsys.Degrees},
	{name: "one column of hemispheres", text: "lat;lon;hemisphere\n1,5;2;S\n1;2;SW\n1;2;west\n1;2;",
		want:     "(2 -1.5) (-2 -1) (-2 1) (2 1)",
		warnings: says("empty hemisphere of 1 position as north or east: line 5")},
	{name: "a column of signs", text: "lat,lon,lat_sign\n1,2,-\n1,2,+", want: "(2 -1) (2 1)"},
	{name: "an unknown hemisphere", text: "lat,lon,EW\n1,2,Ouest", refusal: says("line 2", "Ouest", "N, S, E and W")},
	{name: "letters elsewhere", text: "lat,lon,note,h2\n1,2,,W", want: "(2 1)", warnings: says(`"h2" holds letters`)},
	{name: "words elsewhere", text: "lat,lon,hemisphere2,wing\n1,2,West,West", want: "(2 1)",
		warnings: says(`"hemisphere2" holds letters`)},
	{name: "quadrants", text: "lat,lon,quadrant\n1,2,SW", want: "(2 1)", warnings: says(`"quadrant" holds letters`)},
	{name: "a city's quadrants", text: "lat,lon,quadrant,ns\n38.5,-77,SW,250", want: "(-77 38.5)"},
	{name: "an antenna's direction", text: "lat,lon,direction\n1,2,S\n3,4,W", want: "(2 1) (4 3)"},
}

func TestAngles(t *testing.T) { checkExamples(t, Nodes, angleExamples) }

func FuzzAngles(f *testing.F) { fuzzReader(f, append(angleExamples, unreadExamples...)) }

func TestAnyAngleReadsBack(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		tenths := rapid.IntRange(0, 90*36000).Draw(t, "tenths of a second")
		letter := rapid.SampledFrom([]string{"N", "S"}).Draw(t, "hemisphere")
		layout := rapid.SampledFrom([]string{
			"lon,lat\n1,%d°%02d'%04.1f\"%s", "lon,lat\n1,%d %d %.1f %s",
			"lon,min,lat,min,sec,N/S\n1,0,%d,%d,%.1f,%s",
		}).Draw(t, "layout")
		text := fmt.Sprintf(layout, tenths/36000, tenths/600%60, float64(tenths%600)/10, letter)
		want := float64(tenths) / 36000
		if letter == "S" {
			want = -want
		}
		file, err := parse([]byte(text), Options{Role: Nodes})
		if err != nil || math.Abs(file.Nodes[0].At.Y-want) > 1e-12 {
			t.Fatalf("%q gave %+v, %v; want %v", text, file, err, want)
		}
	})
}
