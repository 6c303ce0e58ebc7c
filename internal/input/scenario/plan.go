package scenario

// Plan holds the requirements for simd plan.
type Plan struct {
	Detour   float64  `yaml:"detour" default:"2" min:"0" help:"The maximum stretch for the pairs that the traffic uses: the shortest path over usable links ÷ the geodesic. 0 requires only connectivity."`
	Survive  int      `yaml:"survive" min:"0" max:"1" help:"The number of node failures to tolerate. With 1, the other sensors' traffic still arrives after any single node fails."`
	Margin   Margin   `yaml:"margin" unit:"dB" default:"deepest" min:"0" max:"100" help:"The fade margin of each planned link against shadowing, in dB, with a real radio and no topology.range. deepest is three times radio.shadowing, the most that shadowing can take."`
	Seeds    int      `yaml:"seeds" default:"5" min:"1" max:"1000" help:"The number of seeds on which a plan for a real radio is simulated."`
	Messages int      `yaml:"messages" default:"50000" min:"1000" max:"1000000000" help:"The maximum number of messages that the check of a plan simulates on each seed."`
	Height   *float64 `yaml:"height" unit:"m" min:"0" max:"10000" help:"The mounting height of a relay, above the ground or its floor, unless it or its site has a z. Without it, relays stand at the height of the nodes that have no z."`
	Sites    Sites    `yaml:"sites" help:"The candidate sites: the only positions where a new relay may be placed."`
}

// Sites are the candidate sites of a plan.
type Sites struct {
	Places `yaml:",inline"`
	Inside string `yaml:"inside" enum:"drop,keep" default:"drop" help:"Whether a new relay may stand indoors: on a listed site or, without a list, in a building that holds a node. The default is keep if relays.inside is."`
}

// Margin is a fade margin in dB, or MaxShadowing.
type Margin float64

// MaxShadowing is the fade margin that shadowing never exceeds.
const MaxShadowing Margin = -1
