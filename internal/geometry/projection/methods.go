package projection

import (
	"math"
	"math/cmplx"
)

// formulas project about the meridian 0, at the scale 1. Angles are in radians, and lengths in metres.
type formulas struct {
	forward func(longitude, latitude float64) (x, y float64)
	inverse func(x, y float64) (longitude, latitude float64)
}

// transverseMercator is Krüger's series, to the fourth power of the third flattening n.
func transverseMercator(el ellipsoid) formulas {
	axisRatio := math.Sqrt(1 - el.e*el.e)
	n := (1 - axisRatio) / (1 + axisRatio)
	n2 := n * n
	radius := el.a / (1 + n) * (1 + n2/4 + n2*n2/64)
	alphas := []float64{
		n/2 - n2*2/3 + n2*n*5/16 + n2*n2*41/180,
		n2*13/48 - n2*n*3/5 + n2*n2*557/1440,
		n2*n*61/240 - n2*n2*103/140,
		n2 * n2 * 49561 / 161280,
	}
	series := func(onSphere complex128) (sum complex128) {
		for j, alpha := range alphas {
			sum += complex(alpha, 0) * cmplx.Sin(complex(float64(2*j+2), 0)*onSphere)
		}
		return sum
	}
	return formulas{
		forward: func(longitude, latitude float64) (x, y float64) {
			onSphere := cmplx.Asin(cmplx.Tanh(complex(el.isometric(latitude), longitude)))
			onGrid := onSphere + series(onSphere)
			return radius * imag(onGrid), radius * real(onGrid)
		},
		inverse: func(x, y float64) (longitude, latitude float64) {
			onGrid := complex(y/radius, x/radius)
			onSphere := onGrid
			for range iterations {
				onSphere = onGrid - series(onSphere)
			}
			isometric := cmplx.Atanh(cmplx.Sin(onSphere))
			return imag(isometric), el.fromIsometric(real(isometric))
		},
	}
}

// conic draws each parallel as an arc around the apex. n is the cone's constant, and the radii have its sign.
func conic(n float64, radiusOf, latitudeOf func(float64) float64) formulas {
	sign := math.Copysign(1, n)
	return formulas{
		forward: func(longitude, latitude float64) (x, y float64) {
			return radiusOf(latitude) * math.Sin(n*longitude), -radiusOf(latitude) * math.Cos(n*longitude)
		},
		inverse: func(x, y float64) (longitude, latitude float64) {
			return math.Atan2(sign*x, -sign*y) / n, latitudeOf(sign * math.Hypot(x, y))
		},
	}
}

// areOneParallel reports a cone that touches the ellipsoid, for which the formulas of two parallels give 0 ÷ 0.
func areOneParallel(first, second float64) bool { return math.Abs(first-second) < 1e-9 }

func lambertConic(el ellipsoid, first, second float64) formulas {
	n, psi := math.Sin(first), el.isometric(first)
	if !areOneParallel(first, second) {
		n = math.Log(el.parallelRadius(first)/el.parallelRadius(second)) / (el.isometric(second) - psi)
	}
	atFirst := el.a * el.parallelRadius(first) / n
	return conic(n,
		func(latitude float64) float64 { return atFirst * math.Exp(n*(psi-el.isometric(latitude))) },
		func(radius float64) float64 { return el.fromIsometric(psi - math.Log(radius/atFirst)/n) })
}

func albers(el ellipsoid, first, second float64) formulas {
	m1, m2 := el.parallelRadius(first), el.parallelRadius(second)
	n := math.Sin(first)
	if !areOneParallel(first, second) {
		n = (m1*m1 - m2*m2) / (el.zoneArea(second) - el.zoneArea(first))
	}
	c := m1*m1 + n*el.zoneArea(first)
	return conic(n,
		func(latitude float64) float64 { return el.a * math.Sqrt(c-n*el.zoneArea(latitude)) / n },
		func(radius float64) float64 { return el.fromZoneArea(c/n - n*radius*radius/(el.a*el.a)) })
}

// lambertAzimuthal projects from the sphere of equal area, and stretches the result to be conformal at its centre.
func lambertAzimuthal(el ellipsoid, centre float64) formulas {
	toPole := el.zoneArea(math.Pi / 2)
	onSphere := func(latitude float64) (sin, cos float64) {
		return math.Sincos(math.Asin(el.zoneArea(latitude) / toPole))
	}
	sin0, cos0 := onSphere(centre)
	radius := el.a * math.Sqrt(toPole/2)
	stretch := el.a * el.parallelRadius(centre) / (radius * cos0)
	return formulas{
		forward: func(longitude, latitude float64) (x, y float64) {
			sin, cos := onSphere(latitude)
			k := radius * math.Sqrt(2/(1+sin0*sin+cos0*cos*math.Cos(longitude)))
			return k * stretch * cos * math.Sin(longitude), k / stretch * (cos0*sin - sin0*cos*math.Cos(longitude))
		},
		inverse: func(x, y float64) (longitude, latitude float64) {
			x, y = x/stretch/radius, y*stretch/radius
			cosArc, cosHalfArc := 1-(x*x+y*y)/2, math.Sqrt(1-(x*x+y*y)/4)
			longitude = math.Atan2(x*cosHalfArc, cos0*cosArc-sin0*y*cosHalfArc)
			return longitude, el.fromZoneArea(toPole * (sin0*cosArc + cos0*y*cosHalfArc))
		},
	}
}
