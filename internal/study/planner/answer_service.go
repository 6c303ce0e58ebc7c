package planner

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
)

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
		a.Cautions = append(a.Cautions, j.sideBySideCautions(e.Relays)...)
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

func (a *Answer) serviceSentence() string {
	s := a.Service
	if s == nil || s.Messages == 0 {
		return ""
	}
	return fmt.Sprintf("Of %s from connected sensors, at least %s from each, %s arrive%s. The worst sender, %s, has %s.",
		format.Counted(s.Messages, "message"), format.Count(s.Fewest), format.Percent(s.InTime, s.Messages),
		within(s.Latency), format.Text(s.Worst), chanceText(s.Delivery))
}
