package calibrate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"thetanet/internal/base/lists"
	"thetanet/internal/study/calibrate/fit"
)

// The terms of a fit among walls or floors. Where one loss serves for every slab, firstSlab counts them all.
const (
	wall = iota
	firstSlab
	furtherSlab
	indoors
	termCount
)

// finding is what a survey shows of a term's loss.
type finding int

const (
	measured finding = iota
	// uncrossed is of a term that no link of the survey passes through.
	uncrossed
	// unheard is of one that only censored links pass through.
	unheard
	// imprecise is of one that cannot be told apart from the distance or the other terms.
	imprecise
)

// opaqueLoss is the dB that stand for an opaque wall in a fit.
const opaqueLoss = 100

// maxErrors are the largest standard errors of a measured loss, in dB, unless it is four times its error.
var maxErrors = [termCount]float64{wall: 1, firstSlab: 2, furtherSlab: 2, indoors: 0.05}

// losses chooses the terms that a survey can measure, and fixes the others in its data.
type losses struct {
	data     *fit.Data
	findings [termCount]finding
	// hasOneFloorLoss is set where the first slab and the further ones share a term.
	hasOneFloorLoss bool
	// line is the fit with the terms as they are so far.
	line fit.Trend
}

// chooseLosses gives up the least important terms first, as that may let the survey measure the rest.
// A loss that is not measured stays as near to the scenario's as the survey allows.
func (j *Job) chooseLosses() *losses {
	radio, crossed := j.scenario.Radio, j.crossings
	first, further := radio.FloorLoss.Each()
	wallLoss := min(float64(radio.WallLoss), opaqueLoss)
	j.data.Terms = []fit.Term{
		wall:        {Amounts: crossed.walls, Loss: wallLoss},
		firstSlab:   {Amounts: lists.Map(crossed.slabs, func(n float32) float32 { return min(n, 1) }), Loss: first},
		furtherSlab: {Amounts: lists.Map(crossed.slabs, func(n float32) float32 { return max(n-1, 0) }), Loss: further},
		indoors:     {Amounts: crossed.indoors, Loss: radio.BuildingLoss},
	}
	l := &losses{data: j.data}
	terms := j.data.Terms
	for term := range terms {
		l.findings[term] = l.coverage(term)
		terms[term].IsFixed = l.findings[term] != measured
	}
	if l.findings[wall] == measured && wallLoss == opaqueLoss {
		terms[wall].Loss = 0 // which leaves the walls to the exponent
	}
	if l.findings[indoors] == measured && l.followsDistance(indoors) {
		l.findings[indoors], terms[indoors].IsFixed = imprecise, true
	}
	// Links that say nothing of one loss must not bend the others.
	for _, term := range []int{wall, firstSlab} {
		if l.findings[term] == unheard {
			terms[term].Loss = opaqueLoss
		}
	}
	terms[furtherSlab].IsFixed = l.findings[furtherSlab] == uncrossed || l.findings[firstSlab] == unheard
	l.refit()

	if l.isImprecise(indoors) {
		l.fix(indoors, imprecise, radio.BuildingLoss)
	}
	if l.findings[firstSlab] == measured {
		l.chooseFloorLosses(crossed.slabs)
	}
	if l.isImprecise(wall) {
		l.giveUp(wall)
	}
	if l.findings[firstSlab] == unheard {
		l.fix(firstSlab, unheard, max(first, j.data.LeastLoss(l.line, firstSlab, opaqueLoss)))
	}
	if l.findings[wall] == unheard && wallLoss < opaqueLoss {
		l.fix(wall, unheard, max(wallLoss, j.data.LeastLoss(l.line, wall, opaqueLoss)))
	}
	return l
}

func (l *losses) refit() { l.line = fit.FitTerms(l.data) }

func (l *losses) fix(term int, why finding, loss float64) {
	l.findings[term] = why
	l.data.Terms[term].Loss, l.data.Terms[term].IsFixed = loss, true
	l.refit()
}

// coverage returns measured for a term that some link above the floor passes through.
func (l *losses) coverage(term int) finding {
	found := uncrossed
	for i := range l.data.Links {
		if link := &l.data.Links[i]; l.data.Terms[term].Of(link) > 0 {
			if link.IsAboveFloor() {
				return measured
			}
			found = unheard
		}
	}
	return found
}

// followsDistance reports whether a term's amounts are nearly a linear function of the links' lengths, as the metres
// indoors are within one building. Its loss would then only bend the path loss.
func (l *losses) followsDistance(term int) bool {
	const maxCorrelation = 0.9
	var amounts, lengths []float64
	for _, link := range lists.Filter(l.data.Links, fit.Link.IsAboveFloor) {
		amounts = append(amounts, l.data.Terms[term].Of(&link))
		lengths = append(lengths, l.data.Places[link.Src].Distance(l.data.Places[link.Dst]))
	}
	return !(stat.Correlation(amounts, lengths, nil) <= maxCorrelation)
}

func (l *losses) isImprecise(term int) bool {
	fitted := l.line.Terms[term]
	return !fitted.IsFixed && !(l.line.TermErrors[term] <= max(maxErrors[term], fitted.Loss/4))
}

// giveUp fixes a term at its assumed loss, moved to within two standard errors of its estimate.
func (l *losses) giveUp(term int) {
	estimate, margin := l.line.Terms[term].Loss, 2*l.line.TermErrors[term]
	l.fix(term, imprecise, rounded(max(estimate-margin, min(estimate+margin, l.data.Terms[term].Loss)), 1))
}

// chooseFloorLosses measures two losses, or else one for every slab, or else none.
func (l *losses) chooseFloorLosses(slabs []float32) {
	if l.findings[furtherSlab] != measured || l.isImprecise(furtherSlab) {
		terms := l.data.Terms
		apart := slices.Clone(terms)
		terms[firstSlab].Amounts = slabs
		l.fix(furtherSlab, imprecise, 0)
		if !l.isImprecise(firstSlab) {
			l.hasOneFloorLoss = true
			return
		}
		copy(terms, apart)
		l.refit()
	} else if !l.isImprecise(firstSlab) {
		return
	}
	l.giveUp(furtherSlab)
	l.giveUp(firstSlab)
}

// loss is a term's, in dB, whether measured or assumed.
func (l *losses) loss(term int) float64 {
	if term == indoors {
		return rounded(l.line.Terms[term].Loss, 3)
	}
	return rounded(l.line.Terms[term].Loss, 2)
}

// wallLoss is +Inf for opaque walls.
func (l *losses) wallLoss() float64 {
	if l.findings[wall] != measured && l.loss(wall) >= opaqueLoss {
		return math.Inf(1)
	}
	return l.loss(wall)
}

// floorLoss has one number or two, like radio.floor_loss.
func (l *losses) floorLoss() []float64 {
	if l.hasOneFloorLoss {
		return []float64{l.loss(firstSlab)}
	}
	return []float64{l.loss(firstSlab), l.loss(furtherSlab)}
}

// addMeasured puts only the measured losses among the parameters.
func (l *losses) addMeasured(p *Parameters) {
	errorOf := func(term int) float64 { return rounded(min(l.line.TermErrors[term], opaqueLoss), 3) }
	if l.findings[wall] == measured {
		p.WallLoss, p.WallLossError = new(l.loss(wall)), new(errorOf(wall))
	}
	if l.findings[firstSlab] == measured {
		p.FloorLoss = l.floorLoss()
		p.FloorLossError = []float64{errorOf(firstSlab), errorOf(furtherSlab)}[:len(p.FloorLoss)]
	}
	if l.findings[indoors] == measured {
		p.BuildingLoss, p.BuildingLossError = new(l.loss(indoors)), new(errorOf(indoors))
	}
}

// lossWarnings says which losses are not measured, and what the scenario has in their place.
func (c *calibration) lossWarnings() (warnings []FitWarning) {
	l := c.losses
	warn := func(parameter, layout string, args ...any) {
		warnings = append(warnings, FitWarning{parameter, fmt.Sprintf(layout, args...)})
	}
	if c.hasMap() && l.findings[wall] != measured {
		kept := fmt.Sprintf("The scenario assumes %g dB", l.wallLoss())
		if math.IsInf(l.wallLoss(), 1) {
			kept = "The scenario has opaque walls"
		}
		warn("wall_loss", "The wall loss is not measured, as %s. %s%s.", l.findings[wall].cause("wall"), kept,
			map[finding]string{
				uncrossed: "; check that the nodes lie on the map",
				unheard:   "; measure short links through one wall",
				imprecise: ", and its path loss includes the rest; measure links of similar length through few and " +
					"many walls",
			}[l.findings[wall]])
	}
	switch found := l.findings[firstSlab]; {
	case !c.scenario.HasFloors():
	case found != measured:
		warn("floor_loss", "The floor loss is not measured, as %s. The scenario assumes %g dB for the first floor "+
			"and %g dB for each further one%s.", found.cause("floor"), l.loss(firstSlab), l.loss(furtherSlab),
			map[finding]string{
				unheard:   ", which explains the silence, but the true loss may be far higher",
				imprecise: "; measure more links, both within and between floors",
			}[found])
	case l.hasOneFloorLoss:
		warn("floor_loss", "One loss serves for every floor, as too few heard links cross two or more to measure "+
			"the further ones apart.")
	}
	if found := l.findings[indoors]; found == imprecise {
		warn("building_loss", "The loss for each metre indoors is not measured, as it cannot be told apart from "+
			"that of distance and walls. The scenario assumes %g dB.", l.loss(indoors))
	}
	if !c.data.HasRSSI && slices.Contains(l.findings[:], measured) {
		warn("reference_loss", "Without RSSI, the losses of walls and floors are scaled to the assumed shadowing of "+
			"%g dB too. They predict which links work, but are not measurements in dB.", c.result.Parameters.Shadowing)
	}
	return warnings
}

func (f finding) cause(obstacle string) string {
	switch f {
	case uncrossed:
		return "no link of the survey crosses a " + obstacle
	case unheard:
		return "every link through a " + obstacle + " was unheard, or too weak for an RSSI"
	}
	return "the links are too few or too alike to tell it apart from the other losses, such as that of distance"
}
