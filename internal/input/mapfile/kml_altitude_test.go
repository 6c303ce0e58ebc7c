package mapfile

import (
	"fmt"
	"strings"
	"testing"
)

func raisedPoint(mode string, z float64) string {
	if mode != "" {
		mode = "<altitudeMode>" + mode + "</altitudeMode>"
	}
	return fmt.Sprintf("<Point>%s<coordinates>1,2,%g</coordinates></Point>", mode, z)
}

func TestAltitudeModes(t *testing.T) {
	const clamped, relative, absolute = "clampToGround", "relativeToGround", "absolute"
	at := raisedPoint
	const height = `<ExtendedData><Data name="height"><value>4</value></Data></ExtendedData>`
	const flatPoint = "<Point><altitudeMode>clampToGround</altitudeMode><coordinates>1,2</coordinates></Point>"
	for name, c := range map[string]struct {
		placemarks []string
		want       string
		warnings   []string
	}{
		"above the ground":   {[]string{at(clamped, 0), at("", 0), at(relative, 2)}, "[0 0 2]", nil},
		"above the sea":      {[]string{at(absolute, 114), at(absolute, 120)}, "[114 120]", nil},
		"clamped":            {[]string{at(clamped, 112), at("clampToSeaFloor", 9)}, "[0 0]", says("put 2 points")},
		"clamped by default": {[]string{at("", 112), at(relative, 2)}, "[0 2]", says("put 1 point on the ground")},
		"no mode at all":     {[]string{at("", 3), at("", 0)}, "[3 0]", says("1 point as a height, though with no")},
		"a mode misspelt":    {[]string{at("relative", 3)}, "[3]", says("not one of KML's")},
		"the ground's level is recorded": {[]string{at(clamped, 112), at(clamped, 0), at(relative, 2), at(absolute, 114)},
			"[0 0 2 2]", says("taken to lie at 112 m, the median", "put 1 point on the ground")},
		"the ground's level is unknown": {[]string{at(relative, 2), at(absolute, 120), at(absolute, 114)},
			"[2 6 0]", says("taken to lie at 114 m, the lowest")},
		"no altitude": {[]string{flatPoint, height + flatPoint}, "[0 4]", nil},
		"a camera's mode": {[]string{"<LookAt><altitudeMode>absolute</altitudeMode></LookAt>" + at("", 112), at(relative, 2)},
			"[0 2]", says("put 1 point on the ground")},
		"the mode comes last": {[]string{
			"<Point><coordinates>1,2,3</coordinates><gx:altitudeMode>relativeToSeaFloor</gx:altitudeMode></Point>"}, "[3]", nil},
		"a mast": {[]string{"<MultiGeometry><altitudeMode>relativeToGround</altitudeMode>" +
			at("", 2) + at(clamped, 0) + at("", 6) + "</MultiGeometry>"}, "[2 0 6]", nil},
	} {
		t.Run(name, func(t *testing.T) {
			text := kml(placemark(strings.Join(c.placemarks, "</Placemark><Placemark>")))
			file, err := parse([]byte(text), Options{Role: Nodes, Heights: true})
			if err != nil {
				t.Fatal(err)
			}
			if got := fmt.Sprint(file.Heights); got != c.want || len(file.Warnings) != len(c.warnings) {
				t.Fatalf("got %s with %q, want %s with %q", got, file.Warnings, c.want, c.warnings)
			}
			for i, part := range c.warnings {
				if !strings.Contains(file.Warnings[i], part) {
					t.Errorf("the warning %q lacks %q", file.Warnings[i], part)
				}
			}
		})
	}
}

func TestANamedPropertyOverrulesTheAltitude(t *testing.T) {
	text := kml(withOwnData("<s:mast>6</s:mast>") +
		placemark("<ExtendedData><mast>4</mast></ExtendedData>"+raisedPoint("clampToGround", 112)))
	file, err := parse([]byte(text), Options{Role: Nodes, Heights: true, Columns: Columns{Z: "mast"}})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(file.Heights, file.Warnings); got != "[6 4] []" {
		t.Errorf("got %s", got)
	}
}
