package scenario

import (
	"slices"
	"time"

	"thetanet/internal/base/lists"
)

// Plan holds the requirements for simd plan.
type Plan struct {
	Detour   float64  `yaml:"detour" default:"2" min:"0" help:"The maximum stretch for the pairs that the traffic uses: the shortest path over usable links ÷ the geodesic. 0 requires only connectivity, and is the default on a 3D site, and with reliability, hops, delivery, latency, lifetime or gateways."`
	Survive  int      `yaml:"survive" min:"0" max:"1" help:"The number of node failures to tolerate. With 1, the other sensors' traffic still arrives after any single node fails."`
	Margin   Margin   `yaml:"margin" unit:"dB" default:"deepest" min:"0" max:"100" help:"The fade margin of each planned link against shadowing, in dB, with a real radio and no topology.range. deepest is three times radio.shadowing, the most that shadowing can take."`
	Seeds    int      `yaml:"seeds" default:"5" min:"1" max:"1000" help:"The number of seeds on which a plan for a real radio is simulated."`
	Messages int      `yaml:"messages" default:"50000" min:"1000" max:"1000000000" help:"The maximum number of messages that the check of a plan simulates on each seed."`
	Height   *float64 `yaml:"height" unit:"m" min:"0" max:"10000" help:"The mounting height of a relay, above the ground or its floor, unless it or its site has a z. Without it, relays stand at the height of the nodes that have no z."`
	Sites    Sites    `yaml:"sites" help:"The candidate sites: the only positions where a new relay may be placed."`

	KeepOut    KeepOut `yaml:"keep_out" help:"The areas in which no new relay may stand, at any height. They block no signal."`
	Separation float64 `yaml:"separation" unit:"m" min:"0" max:"100000" help:"The least distance between a new relay and any other relay, in metres, including any difference in height."`
	Tolerance  float64 `yaml:"tolerance" unit:"m" min:"0" max:"100" help:"How far from its planned place, on the plane, each new relay or gateway may be mounted, in metres. The plan relies only on what holds wherever it ends up."`

	Reliability float64       `yaml:"reliability" unit:"share" min:"0" max:"0.9999" help:"Each sensor's least chance of being connected, over the random shadowing of a real radio. It replaces the fade margin on each link, and needs far fewer relays. 0 plans by the margin."`
	Hops        int           `yaml:"hops" min:"0" max:"64" help:"A sensor counts as connected only if it has a path of at most this many hops to a sink. 0 means no limit."`
	Delivery    float64       `yaml:"delivery" unit:"share" min:"0" max:"0.9999" help:"The least share of each connected sensor's messages that must arrive, within plan.latency, in simulation. With only a latency, it is 99%."`
	Latency     time.Duration `yaml:"latency" help:"The time within which a message must arrive to count for plan.delivery. 0 means no limit."`
	Lifetime    time.Duration `yaml:"lifetime" help:"The least lifetime of every battery, projected from the simulation. 0 requires only that it outlasts the traffic."`
	Gateways    Gateways      `yaml:"gateways" help:"Lets the plan choose how many sinks to buy, and where. Those of traffic.sink are kept, at no cost."`
	Cost        Cost          `yaml:"cost" help:"The prices, in any one currency. The plan then seeks the least total, to which a site's own cost is added."`
}

// Gateways are the sinks that a plan may buy.
type Gateways struct {
	Most  int    `yaml:"most" min:"0" max:"1000" help:"The most gateways to buy."`
	Sites Places `yaml:"sites" help:"The only positions where a gateway may be placed. Without them, it may go wherever a relay may."`
}

// Cost holds the prices of a plan's equipment.
type Cost struct {
	Relay   float64 `yaml:"relay" min:"0" max:"1e12" help:"The price of one relay."`
	Gateway float64 `yaml:"gateway" min:"0" max:"1e12" help:"The price of one gateway."`
}

// IsGiven reports whether anything has a price.
func (c Cost) IsGiven() bool { return c.Relay > 0 || c.Gateway > 0 }

// Sites are the candidate sites of a plan.
type Sites struct {
	Places `yaml:",inline"`
	Inside string   `yaml:"inside" enum:"drop,keep" default:"drop" help:"Whether a new relay may stand indoors: on a listed site or, without a list, in a building that holds a node. The default is keep if relays.inside is."`
	Mains  []string `yaml:"mains" help:"The ids of sites with mains power, besides those that radio.mains names or a column mains marks."`
}

// Margin is a fade margin in dB, or MaxShadowing.
type Margin float64

// MaxShadowing is the fade margin that shadowing never exceeds.
const MaxShadowing Margin = -1

// KeepOut is where a plan may put no relay.
type KeepOut struct {
	Source   `yaml:",inline"`
	Water    bool           `yaml:"water" help:"Bars the rivers and lakes of obstacles.file, from tags such as natural=water."`
	Polygons [][][2]float64 `yaml:"polygons" help:"Areas listed inline, each an outline of three or more points."`
	Lines    [][][2]float64 `yaml:"lines" help:"Lines listed inline, each of two or more points. They need a buffer."`
	Buffer   float64        `yaml:"buffer" unit:"m" min:"0" max:"10000" help:"The distance that a relay keeps from each area and line, in metres. A line, such as a road's, bars a strip of twice this width."`
}

// IsGiven reports whether there is anything to keep out of.
func (k KeepOut) IsGiven() bool { return k.Water || k.File != "" || len(k.Polygons)+len(k.Lines) > 0 }

// IsListed reports whether a site of the inline list has an id.
func (s Sites) IsListed(id string) bool {
	return slices.ContainsFunc(s.List, func(site Node) bool { return site.ID == id })
}

func (c checker) siting() {
	if c.Plan.KeepOut.Water && c.Obstacles.File == "" {
		c.refusef("plan.keep_out.water", "there is no obstacles.file to take the water from; "+
			"give plan.keep_out.file and a filter, such as {natural: water}")
	}
	for i, polygon := range c.Plan.KeepOut.Polygons {
		if len(lists.Distinct(polygon)) < 3 {
			c.refusef(itemKey("plan.keep_out.polygons", i),
				"a polygon needs three distinct corners; a line belongs in plan.keep_out.lines")
		}
	}
	for i, line := range c.Plan.KeepOut.Lines {
		if len(line) < 2 {
			c.refusef(itemKey("plan.keep_out.lines", i), "a line needs at least 2 points, found %d", len(line))
		}
	}
	for _, places := range c.allPlaces() {
		if !IsPlanSection(places.key) {
			c.keysOfSites(places)
		}
	}
}

// keysOfSites refuses them on a node or a relay.
func (c checker) keysOfSites(places keyedPlaces) {
	if i := slices.IndexFunc(places.List, func(node Node) bool { return node.Mains != nil }); i >= 0 {
		c.refusef(itemKey(places.key+".list", i)+".mains",
			"only a site of plan.sites takes this key; put the node's id in radio.mains")
	}
	if i := slices.IndexFunc(places.List, func(node Node) bool { return node.Cost != nil }); i >= 0 {
		c.refusef(itemKey(places.key+".list", i)+".cost",
			"only a site of plan.sites or plan.gateways.sites takes this key, as a plan buys nothing else; remove it")
	}
}

func (a *linter) sitingRules() {
	keepOut := a.Plan.KeepOut
	const needsShapes = "without plan.keep_out.file, polygons or lines; add one"
	a.noEffect(!keepOut.IsGiven(), needsShapes, "plan.keep_out", "buffer")
	keepOut.Water = false // it has the units of its map
	a.noEffect(!keepOut.IsGiven(), needsShapes, "plan.keep_out", "units", "scale")
}
