package planner

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/study/planner/reliability"
)

// Reliability is the evidence for plan.reliability.
type Reliability struct {
	Required float64 `json:"required"`
	// Draws counts the installations that the chances rest on.
	Draws int `json:"draws"`
	// Worst is the sensor with the least Chance. With that Confidence, its chance is AtLeast so much.
	Worst      string  `json:"worst"`
	Chance     float64 `json:"chance"`
	AtLeast    float64 `json:"at_least"`
	Confidence float64 `json:"confidence"`
	Mean       float64 `json:"mean"`
	// WithRouter is a lower bound on the least chance over the links of a fenced graph, if the router keeps to those.
	WithRouter *float64 `json:"with_router,omitempty"`
	// Hub is the node that the sensors must reach, if no sink will do.
	Hub string `json:"hub,omitempty"`
}

// Service is the evidence for plan.delivery and plan.latency. It counts the messages between connected nodes.
type Service struct {
	Required float64 `json:"required"`
	Latency  float64 `json:"latency,omitempty"`
	Messages uint64  `json:"messages"`
	InTime   uint64  `json:"in_time"`
	// Fewest is the least number of messages of any sender.
	Fewest uint64 `json:"fewest"`
	// Worst is the sender with the least Delivery.
	Worst    string  `json:"worst"`
	Delivery float64 `json:"delivery"`
}

// describeDemand adds what the keys beyond connectivity asked for, and what was found of it.
func (j *Job) describeDemand(a *Answer, e evidence) {
	plan := j.scenario.Plan
	a.Tolerance, a.Hops = plan.Tolerance, plan.Hops
	a.OwnRelays -= len(j.gateways)
	if plan.BuysGateways() {
		a.Gateways = new(idsOf(j.gateways))
	}
	a.Cost = j.priceOf(e.Relays, lists.Map(j.gateways, func(g relay) geom.Point { return j.base.Grid.Snap(g.At) }))
	if plan.Lifetime > 0 {
		a.RequiredLifetime, a.ShortLived = plan.Lifetime.Seconds(), j.shortLived(e.checks)
	}
	if j.plansByChance() {
		j.describeChances(a, e.connection)
		for i, c := range e.checks {
			isReachable := func(id string) bool { return e.unreachable[id] == "" }
			a.Simulation.Seeds[i].CutOff = lists.Count(c.network.disconnected(), isReachable)
		}
	}
	if e.connection != nil {
		for i, sensor := range a.EachSensor {
			if sensor.Unreachable == "" {
				a.EachSensor[i].FallsShort = string(e.connection.sensors[sensor.ID].limit)
			}
		}
	}
	if level := j.serviceLevel(); level.share > 0 {
		a.describeService(level, serviceOf(e.checks))
	}
}

func (j *Job) describeChances(a *Answer, c *connection) {
	r := &Reliability{Required: j.scenario.Plan.Reliability, Draws: c.draws, Confidence: reliability.Confidence}
	r.Chance, r.AtLeast = 1, 1
	if !j.scenario.NeedsOnlySinks() {
		r.Hub = j.base.Names[j.hub()]
	}
	total, count := 0.0, 0
	for i := range a.EachSensor {
		sensor := &a.EachSensor[i]
		chance, least := 0.0, 0.0
		switch _, isDrawn := c.sensors[sensor.ID]; {
		case isDrawn:
			chance, least = roundedDown(c.chanceOf(sensor.ID)), roundedDown(c.leastChanceOf(sensor.ID))
		case sensor.Unreachable == "":
			sensor.Chance = new(1.0) // a sink
			continue
		}
		sensor.Chance = &chance
		total += chance
		count++
		if r.Worst == "" || chance < r.Chance {
			r.Worst, r.Chance, r.AtLeast = sensor.ID, chance, least
		}
	}
	r.Mean = roundedDown(total / float64(max(1, count)))
	a.Reliability = r
	if c.routerDraws == 0 {
		return
	}
	r.WithRouter = new(r.Chance)
	for id := range c.sensors {
		r.WithRouter = new(min(*r.WithRouter, roundedDown(c.routerChanceOf(id))))
	}
	if *r.WithRouter < r.Required && a.IsMet {
		a.Cautions = append(a.Cautions, fmt.Sprintf("The router %s cannot use a link that crosses another, which may "+
			"leave the worst sensor a chance of only %s. With routing.algorithm: rpl, every working link counts.",
			j.scenario.Routing.Algorithm, chanceText(*r.WithRouter)))
	}
}

func roundedDown(chance float64) float64 { return math.Floor(chance*1e6) / 1e6 }

func (a *Answer) describeService(level serviceLevel, found service) {
	s := &Service{
		Required: level.share, Latency: level.latency.Seconds(),
		Messages: found.all.sent, InTime: found.all.sent - found.all.lost, Fewest: found.all.sent,
	}
	for i, id := range worstFirst(found.bySender, func(tally) bool { return true }) {
		own := found.bySender[id]
		s.Fewest = min(s.Fewest, own.sent)
		if i == 0 {
			s.Worst, s.Delivery = id, roundedDown(1-own.lossShare())
		}
	}
	for i, sensor := range a.EachSensor {
		if own, hasSent := found.bySender[sensor.ID]; hasSent {
			a.EachSensor[i].InTime = new(roundedDown(1 - own.lossShare()))
		}
	}
	a.Service = s
}

// percent shows a share that the user typed.
func percent(share float64) string {
	return strconv.FormatFloat(math.Round(share*1e8)/1e6, 'f', -1, 64) + "%"
}

// chanceText rounds down, to two digits of the chance of failing.
func chanceText(chance float64) string {
	decimals := 1
	for limit := 0.1; chance > 1-limit && decimals < 4 && chance < 1; limit /= 10 {
		decimals++
	}
	scale := math.Pow10(min(decimals, 3))
	return strconv.FormatFloat(math.Floor(chance*100*scale+1e-6)/scale, 'f', -1, 64) + "%"
}

// price has no currency, and shows cents only if there are any.
func price(amount float64) string {
	whole, cents, _ := strings.Cut(strconv.FormatFloat(amount, 'f', 2, 64), ".")
	number, _ := strconv.ParseInt(whole, 10, 64)
	if cents == "00" {
		return format.Count(number)
	}
	return format.Count(number) + "." + cents
}

func purchase(relays, gateways int) string {
	text := format.Counted(relays, "relay")
	if relays == 0 {
		text = "no relay"
	}
	if gateways > 0 {
		return format.Counted(gateways, "gateway") + " and " + text
	}
	return text
}

func (a *Answer) boughtGateways() []string {
	if a.Gateways == nil {
		return nil
	}
	return *a.Gateways
}

func (a *Answer) priceSentence() string {
	if a.Cost == nil {
		return ""
	}
	return "The total price is " + price(*a.Cost) + "."
}

// serviceRequirements continues the sentence of the requirements.
func (a *Answer) serviceRequirements() (text string) {
	if a.Tolerance > 0 {
		text += fmt.Sprintf(", with each new node up to %g m from its place", a.Tolerance)
	}
	if s := a.Service; s != nil {
		text += fmt.Sprintf(", and deliver %s of each sensor's messages%s", percent(s.Required), within(s.Latency))
	}
	if a.RequiredLifetime > 0 {
		text += ", with batteries that last " + format.Seconds(a.RequiredLifetime)
	}
	return text
}

func (a *Answer) chances() string {
	r := a.Reliability
	if r == nil || r.Worst == "" {
		return ""
	}
	when := ""
	if a.Survive > 0 {
		when = " after the failure that it would feel most"
	}
	return fmt.Sprintf("The worst sensor, %s, is connected in %s of %s%s (at least %s, with %s confidence). "+
		"The mean is %s.", format.Text(r.Worst), chanceText(r.Chance), format.Counted(r.Draws, "random installation"), when,
		chanceText(r.AtLeast), percent(r.Confidence), chanceText(r.Mean))
}

// unluckySeeds tells of the installations in which a chance comes true, which dominate the losses.
func (a *Answer) unluckySeeds() string {
	unlucky := lists.Filter(a.Simulation.Seeds, func(seed Seed) bool { return seed.CutOff > 0 })
	if len(unlucky) == 0 {
		return ""
	}
	each := lists.Map(unlucky, func(seed Seed) string {
		return fmt.Sprintf("%s on seed %d", format.Counted(seed.CutOff, "sensor"), seed.Seed)
	})
	return "Each seed is one random installation. Shadowing cuts off " + format.Some(each) + "."
}

func (a *Answer) serviceSentence() string {
	s := a.Service
	if s == nil || s.Messages == 0 {
		return ""
	}
	return fmt.Sprintf("Of %s from connected sensors, at least %s from each, %s arrive%s. The worst sender, %s, has %s.",
		format.Counted(s.Messages, "message"), format.Count(s.Fewest), format.Percent(s.InTime, s.Messages),
		within(s.Latency), format.Text(s.Worst), chanceText(s.Delivery))
}
