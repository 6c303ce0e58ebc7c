package projection

import (
	"regexp"
	"strconv"
	"strings"
)

// CodeName returns a code with its authority, as in EPSG:27700 and ESRI:102718.
func CodeName(code int) string {
	const lastOfEPSG, googleMercator = 32767, 900913
	if code > lastOfEPSG && code != googleMercator {
		return "ESRI:" + strconv.Itoa(code)
	}
	return "EPSG:" + strconv.Itoa(code)
}

var epsgName = regexp.MustCompile(`(?i)^(?:urn:ogc:def:crs:)?EPSG:+(\d{5,6})$`)

// WithRightAuthority corrects a name that gives one of Esri's codes to EPSG, under which no GIS finds it.
func WithRightAuthority(name string) string {
	if match := epsgName.FindStringSubmatch(name); match != nil {
		code, _ := strconv.Atoi(match[1]) // the pattern has made sure of the digits
		if right := CodeName(code); strings.HasPrefix(right, "ESRI") {
			return right
		}
	}
	return name
}
