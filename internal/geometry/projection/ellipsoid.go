package projection

import "math"

// ellipsoid has a semi-major axis a, in metres, and an eccentricity e. Its methods take and return radians.
type ellipsoid struct{ a, e float64 }

// iterations is enough for each inverse here, as every step gains at least two digits.
const iterations = 8

// parallelRadius is that of the circle at a latitude, over a.
func (el ellipsoid) parallelRadius(latitude float64) float64 {
	return math.Cos(latitude) * el.normalRadius(latitude) / el.a
}

// normalRadius is the radius of curvature across the meridian.
func (el ellipsoid) normalRadius(latitude float64) float64 {
	es := el.e * math.Sin(latitude)
	return el.a / math.Sqrt(1-es*es)
}

// isometric is the latitude ψ of the conformal projections.
func (el ellipsoid) isometric(latitude float64) float64 {
	return math.Asinh(math.Tan(latitude)) - el.e*math.Atanh(el.e*math.Sin(latitude))
}

func (el ellipsoid) fromIsometric(psi float64) (latitude float64) {
	for range iterations {
		latitude = math.Atan(math.Sinh(psi + el.e*math.Atanh(el.e*math.Sin(latitude))))
	}
	return latitude
}

// zoneArea is the q of the equal-area projections: the area from the equator to a latitude, over πa².
func (el ellipsoid) zoneArea(latitude float64) float64 {
	sin, e2 := math.Sin(latitude), el.e*el.e
	return (1 - e2) * (sin/(1-e2*sin*sin) + math.Atanh(el.e*sin)/el.e)
}

func (el ellipsoid) fromZoneArea(q float64) (latitude float64) {
	for range iterations {
		latitude = math.Asin(math.Sin(latitude) + (q-el.zoneArea(latitude))/el.zoneArea(math.Pi/2))
	}
	return latitude
}

// toGeocentric is for a place on the surface.
func (el ellipsoid) toGeocentric(longitude, latitude float64) (x, y, z float64) {
	radius := el.a * el.parallelRadius(latitude)
	z = (1 - el.e*el.e) * el.normalRadius(latitude) * math.Sin(latitude)
	return radius * math.Cos(longitude), radius * math.Sin(longitude), z
}

func (el ellipsoid) fromGeocentric(x, y, z float64) (longitude, latitude float64) {
	for range iterations {
		latitude = math.Atan2(z+el.e*el.e*el.normalRadius(latitude)*math.Sin(latitude), math.Hypot(x, y))
	}
	return math.Atan2(y, x), latitude
}
