// Package scenario owns the YAML that describes a run: its types, defaults,
// checks and schema. It reads no map and knows nothing of how a run is made.
package scenario

import (
	"time"

	"thetanet/internal/radio"
	"thetanet/internal/routing"
)

// Version is the newest scenario format that this program reads.
const Version = 1

// Scenario is one run's settings, with every default filled in. The tags
// that describe each key are explained at the type field.
type Scenario struct {
	Version     int           `yaml:"version" default:"1" min:"1" max:"1" help:"The version of the scenario format."`
	Name        string        `yaml:"name" derived:"the file's stem" help:"The run's name: any text. It also names the folder under runs/."`
	Seed        uint64        `yaml:"seed" default:"1" help:"The seed of every random choice."`
	Duration    time.Duration `yaml:"duration" help:"The simulated time to run for; 0 is until the last message has ended."`
	Engine      string        `yaml:"engine" enum:"goroutine,inline" default:"goroutine" help:"How nodes are run: each as a goroutine, or by direct calls. The results are the same."`
	Coordinates string        `yaml:"coordinates" enum:"auto,degrees,metres" default:"auto" help:"Whether positions are longitude and latitude, or lie on a plane; auto decides from the files."`
	Area        []float64     `yaml:"area" help:"A crop, [west, south, east, north] in the files' coordinates. In degrees, a west above the east crosses the antimeridian."`
	Crop        string        `yaml:"crop" enum:"inside,touching" default:"inside" help:"The obstacles that area keeps: those wholly inside it, or all that meet it."`
	Nodes       Nodes         `yaml:"nodes" help:"The sensors, from any mix of sources."`
	Relays      Relays        `yaml:"relays" help:"Your own relays: nodes that forward messages, and send none."`
	Obstacles   Obstacles     `yaml:"obstacles" help:"What links cannot cross."`
	Topology    Topology      `yaml:"topology" help:"Which nodes are linked."`
	Radio       Radio         `yaml:"radio" help:"How frames travel, and what they cost."`
	Routing     Routing       `yaml:"routing" help:"How a node chooses the next link."`
	Traffic     Traffic       `yaml:"traffic" help:"Who sends to whom, and when."`
	Failures    Failures      `yaml:"failures" help:"Crashes, and what the network does about them."`
	Measure     []string      `yaml:"measure" enum:"shortest,geodesic" help:"Reference lengths to find for each message. They cost time on a large map."`
	Output      Output        `yaml:"output" help:"The optional files of a run."`
	Plan        Plan          `yaml:"plan" help:"What simd plan must achieve."`
	Sweep       Sweep         `yaml:"sweep" help:"A study of many runs, for simd sweep."`

	origins origins
}

// Source is a file of nodes or obstacles, and how to read it. File is absolute once loaded.
type Source struct {
	File     string              `yaml:"file" path:"true" help:"The file to read, relative to the scenario."`
	SHA256   string              `yaml:"sha256" help:"The file's hash, as recorded by an earlier run. A different file gets a warning."`
	Encoding string              `yaml:"encoding" help:"The file's text encoding, such as windows-1252, where it is not Unicode."`
	Filter   map[string][]string `yaml:"filter" help:"Keeps the features whose properties have one of the listed values; \"*\" is any value."`
	Exclude  map[string][]string `yaml:"exclude" help:"Leaves out the features that have a listed value for any of these properties; \"*\" is any value."`
	Units    string              `yaml:"units" enum:"m,cm,mm,km,ft,in" default:"m" help:"The unit of this section's coordinates, when they are not degrees."`
	Scale    float64             `yaml:"scale" default:"1" above:"0" help:"A factor on this section's coordinates, on top of the unit."`
}

// Nodes are the sensors, from any mix of sources.
type Nodes struct {
	Source  `yaml:",inline"`
	Columns Columns `yaml:"columns" help:"A table's columns, where their usual names do not find them."`
	Decimal string  `yaml:"decimal" enum:"auto,point,comma" default:"auto" help:"The decimal mark of a table's numbers."`
	List    []Node  `yaml:"list" help:"Sensors typed here, each as {id, x, y}."`
	Random  Random  `yaml:"random" help:"Sensors drawn at random from the free space."`
	Grid    Grid    `yaml:"grid" help:"Sensors in rows."`
	Inside  string  `yaml:"inside" enum:"drop,move" default:"drop" help:"What becomes of a sensor inside an obstacle: it is left out, or moved to the nearest free place. With obstacles.random the default is move."`
	Heights bool    `yaml:"heights" help:"Keeps the z of nodes, relays and sites for the radio's distances. Nodes above one another stay apart."`
}

// Places are named positions, from a file, a list or both.
type Places struct {
	Source  `yaml:",inline"`
	Columns Columns `yaml:"columns" help:"A table's columns, where their usual names do not find them."`
	Decimal string  `yaml:"decimal" enum:"auto,point,comma" default:"auto" help:"The decimal mark of a table's numbers."`
	List    []Node  `yaml:"list" help:"Places typed here, each as {id, x, y}."`
}

// IsGiven reports whether there is a file or a list.
func (p Places) IsGiven() bool { return p.File != "" || len(p.List) > 0 }

// Places gives the sensors that are read or typed.
func (n Nodes) Places() Places { return Places{n.Source, n.Columns, n.Decimal, n.List} }

// Relays are the user's own.
type Relays struct {
	Places `yaml:",inline"`
	Inside string `yaml:"inside" enum:"drop,move" default:"drop" help:"What becomes of a relay inside an obstacle: it is left out, or moved to the nearest free place. With obstacles.random the default is move."`
}

// Columns names a table's columns, by header or by number from 1.
type Columns struct {
	ID string `yaml:"id" help:"The column of ids: its header, or its number from 1."`
	X  string `yaml:"x" help:"The column of x, easting or longitude."`
	Y  string `yaml:"y" help:"The column of y, northing or latitude."`
	Z  string `yaml:"z" help:"The column of heights."`
}

// Node is a position typed in the scenario.
type Node struct {
	ID string   `yaml:"id" help:"Its id, kept as typed. Without one, it is numbered."`
	X  float64  `yaml:"x" required:"true" help:"Its x or longitude, in the files' coordinates."`
	Y  float64  `yaml:"y" required:"true" help:"Its y or latitude."`
	Z  *float64 `yaml:"z" help:"Its height, for nodes.heights: in the unit of x and y, or in metres beside degrees."`
}

// Random scatters sensors over free space. A size of 0 is the map's.
type Random struct {
	Count  int     `yaml:"count" min:"0" max:"20000000" help:"How many sensors to draw from the free space."`
	Width  float64 `yaml:"width" unit:"m" min:"0" help:"The width to draw from, in metres; 0 is the map's."`
	Height float64 `yaml:"height" unit:"m" min:"0" help:"The height to draw from, in metres; 0 is the map's."`
}

// Grid lays sensors out in rows.
type Grid struct {
	Columns int     `yaml:"columns" min:"0" max:"20000000" help:"Sensors in each row."`
	Rows    int     `yaml:"rows" min:"0" max:"20000000" help:"The number of rows."`
	Spacing float64 `yaml:"spacing" unit:"m" min:"0" help:"Metres between rows, and between columns."`
}

// Obstacles are what links cannot cross.
type Obstacles struct {
	Source   `yaml:",inline"`
	As       string         `yaml:"as" enum:"solid,outlines,walkable" default:"solid" help:"How the file's polygons are taken: as solid blocks, as thin outlines, or as the only free space."`
	Barriers bool           `yaml:"barriers" help:"Reads OpenStreetMap's walls as well as its buildings."`
	Simplify float64        `yaml:"simplify" unit:"m" min:"0" help:"Metres that an outline may move to shed corners; 0 keeps them all."`
	Walls    [][][2]float64 `yaml:"walls" help:"Thin walls, each a polyline of two or more points."`
	Polygons [][][2]float64 `yaml:"polygons" help:"Solid obstacles, each an outline of three or more points."`
	Corners  string         `yaml:"corners" enum:"relay,none" default:"relay" help:"Whether each wall end that has no node gets a relay. On a fenced graph the default is none."`

	Random RandomObstacles `yaml:"random" help:"Obstacles drawn from the seed, in the nodes' box."`
}

// RandomObstacles are drawn apart from each other, at any angle.
type RandomObstacles struct {
	Count int     `yaml:"count" min:"0" max:"1000000" help:"How many obstacles to draw in the nodes' box."`
	Shape string  `yaml:"shape" enum:"blocks,walls" default:"blocks" help:"Solid rectangles, or thin straight walls."`
	Size  float64 `yaml:"size" unit:"m" min:"0" help:"The longest wall, or side of a block, in metres; the shortest is half that. 0 is a twentieth of the side of a square as large as the box."`
	Seed  uint64  `yaml:"seed" help:"A seed for the obstacles alone, which keeps one map for every run; 0 is the run's seed."`
}

// AreGiven reports whether there are obstacles from a file, or typed ones.
func (o Obstacles) AreGiven() bool { return o.File != "" || len(o.Walls)+len(o.Polygons) > 0 }

// Topology chooses the links.
type Topology struct {
	Graph     string  `yaml:"graph" table:"graphs" default:"theta6" help:"The graph of links."`
	Range     float64 `yaml:"range" unit:"m" min:"0" help:"The longest link of a disk graph, of a fenced graph and of a plan, in metres; on the ideal radio, also how far hellos and rpl reach. 0 means no limit, except on a disk graph."`
	MinPDR    float64 `yaml:"min_success" unit:"share" default:"0.9" above:"0" max:"0.999999" help:"On a fenced graph, in a plan, and for hellos and rpl, with a real radio: the least share of the largest frames that a link must carry, each way."`
	MaxLink   float64 `yaml:"max_link" unit:"m" min:"0" help:"Puts repeaters along links longer than this many metres, measured along their slope; 0 adds none."`
	Discovery string  `yaml:"discovery" enum:"given,hello" default:"given" help:"Whether a router's nodes are told their links before deployment, or find and mend them by hellos."`
	Hello     Hello   `yaml:"hello" help:"The Trickle timer of the hellos."`
}

// Hello times the hellos.
type Hello struct {
	Interval  time.Duration `yaml:"interval" default:"4s" min:"10ms" max:"1h" help:"The time between a node's hellos after a change."`
	Doublings int           `yaml:"doublings" default:"6" min:"0" max:"16" help:"How often that doubles while nothing changes."`
}

// Radio is the radio model and what surrounds it.
type Radio struct {
	radio.Settings   `yaml:",inline"`
	WallLoss         WallLoss                   `yaml:"wall_loss" unit:"dB" min:"0" default:"opaque" help:"The loss in dB for each wall that a signal crosses."`
	WallLossProperty string                     `yaml:"wall_loss_property" help:"The property of the map's features that gives each its own wall loss."`
	Mains            []string                   `yaml:"mains" default:"sinks" help:"Nodes that need no battery: ids, or the groups sinks, sensors, relays and repeaters."`
	BuildingLoss     float64                    `yaml:"building_loss" unit:"dB" min:"0" max:"1000" help:"The loss in dB for each metre inside a solid obstacle, on top of its walls'."`
	Links            Links                      `yaml:"links" help:"Measured links, replayed as the channel."`
	Nodes            map[string]radio.Overrides `yaml:"nodes" help:"Radios that differ from the rest, by id or by the groups of mains."`
}

// WallLoss is a loss in dB, or +Inf, which is written "opaque".
type WallLoss float64

// Routing chooses the router.
type Routing struct {
	Algorithm     string            `yaml:"algorithm" table:"algorithms" default:"competitive-face" help:"The router or protocol, built in or added by you."`
	Planarisation string            `yaml:"planarisation" enum:"gabriel,rng" default:"gabriel" help:"The planar subgraph on which gpsr walks round a void."`
	MutualWitness bool              `yaml:"mutual_witness" help:"Has gpsr drop a link from its planar subgraph only when both ends see the witness."`
	HopLimit      int               `yaml:"hop_limit" min:"0" max:"2000000000" help:"The hops after which a message is dropped; 0 sets it from the size of the network."`
	Settings      map[string]string `yaml:"settings" help:"The keys of rpl, or of an algorithm that you have added; simd schema lists them."`

	// Table holds the algorithms that the scenario was read with.
	Table routing.Table `yaml:"-"`
}

// Traffic is who sends to whom, and when. Periodic traffic to a sink gives each
// sensor a random phase; jitter comes on top.
type Traffic struct {
	Pairs    Pairs         `yaml:"pairs" derived:"any; sink if a sink is given" help:"The sensors that exchange messages: any two, two that see each other, each to its sink, or the listed pairs."`
	Sink     []string      `yaml:"sink" help:"The id of the sink. With several, each sensor reports to the nearest, counting heights. The sinks are rpl's roots, whatever the pairs."`
	Messages Count         `yaml:"messages" min:"0" max:"1000000000000" derived:"1000; see above" help:"Messages in total. all is each ordered pair once, unlimited lasts for the duration, and 0 is no traffic."`
	Interval Interval      `yaml:"interval" default:"1s" help:"The time between messages; with pairs: sink, between each sensor's. A saturated sender starts a message when its radio has finished the last."`
	Arrivals string        `yaml:"arrivals" enum:"periodic,poisson" default:"periodic" help:"Whether the interval is fixed, or is the mean of a Poisson process."`
	Jitter   time.Duration `yaml:"jitter" help:"Delays each periodic message by a random time up to this long."`
	Start    time.Duration `yaml:"start" help:"When the first message may be sent, so that a network can form first."`
	Payload  int           `yaml:"payload" unit:"bytes" default:"20" min:"0" max:"65535" help:"Bytes of data in each message."`
}

// TrafficTime is the part of the duration in which messages may start. It is 0 without a duration.
func (s *Scenario) TrafficTime() time.Duration { return max(0, s.Duration-s.Traffic.Start) }

// Pairs is a word (any, visible or sink), or a list with the mode "list".
type Pairs struct {
	Mode string
	List [][2]string
}

// Count is a number of messages, or one of the words below.
type Count int64

// The words that stand for a count.
const (
	All       Count = -1 // each ordered pair once; for journeys, every one
	Unlimited Count = -2 // until the run's duration is over
)

// Interval is the time between messages, or Saturated.
type Interval time.Duration

// Saturated senders start a message when their radio has finished the last.
const Saturated Interval = -1

// Failures are crashes, and what the network does about them.
type Failures struct {
	List        []Crash       `yaml:"list" help:"Crashes at set times, each as {node, at, recover}."`
	Random      RandomCrashes `yaml:"random" help:"Crashes of nodes drawn at random."`
	Repair      time.Duration `yaml:"repair" help:"The delay before links are rebuilt around a change; 0 is never."`
	ForgetAfter int           `yaml:"forget_after" derived:"1 on the ideal radio, else 3" min:"1" max:"1000000" help:"Unanswered frames in a row after which a node gives up a link."`
	ForgetFor   time.Duration `yaml:"forget_for" default:"10m" help:"How long until a node tries a link that it gave up."`
}

// Crash stops one node, and restarts it at Recover unless that is 0.
type Crash struct {
	Node    string        `yaml:"node" required:"true" help:"The id of the node that stops."`
	At      time.Duration `yaml:"at" help:"When it stops."`
	Recover time.Duration `yaml:"recover" help:"When it starts again; 0 is never."`
}

// RandomCrashes stops Count different nodes, never a sink, at uniform times.
type RandomCrashes struct {
	Count    int           `yaml:"count" min:"0" max:"20000000" help:"How many different nodes crash, at uniform times. A sink never does."`
	Among    string        `yaml:"among" enum:"all,sensors,relays,repeaters" default:"all" help:"The kind of node to draw from."`
	From     time.Duration `yaml:"from" help:"The earliest time of a crash."`
	Until    time.Duration `yaml:"until" help:"The latest time of a crash; 0 is the end of the duration, or without one, of the traffic."`
	Downtime time.Duration `yaml:"downtime" help:"How long a node stays down; 0 is for good."`
}

// Output chooses the optional files.
type Output struct {
	Journeys Journeys `yaml:"journeys" min:"0" default:"all" help:"The journeys to log: all, none, or the size of a seeded sample of whole ones."`
	Report   bool     `yaml:"report" default:"true" help:"Writes report.html."`
	Pcap     bool     `yaml:"pcap" help:"Writes every frame to frames.pcap."`
}

// Journeys is the size of the sample of journeys to log: 0 is "none".
type Journeys int64

// AllJourneys logs every journey.
const AllJourneys Journeys = -1

// Plan is what simd plan must achieve.
type Plan struct {
	Detour   float64 `yaml:"detour" default:"2" min:"0" help:"The longest way over usable pairs ÷ the geodesic, for the pairs that the traffic uses; 0 only connects."`
	Survive  int     `yaml:"survive" min:"0" max:"1" help:"With 1, the other sensors' traffic still arrives after any one death."`
	Margin   Margin  `yaml:"margin" unit:"dB" default:"deepest" min:"0" max:"100" help:"With a real radio and no topology.range: the dB that each planned link keeps in hand for shadowing. deepest is three times radio.shadowing, which no shadow exceeds."`
	Seeds    int     `yaml:"seeds" default:"5" min:"1" max:"1000" help:"The seeds on which a plan for a real radio is simulated."`
	Messages int     `yaml:"messages" default:"50000" min:"1000" max:"1000000000" help:"The most messages that the check of a plan simulates on each seed."`
	Sites    Places  `yaml:"sites" help:"The only places where a new relay may stand."`
}

// Margin is a reserve in dB, or DeepestShadow.
type Margin float64

// DeepestShadow is the margin that no shadow exceeds.
const DeepestShadow Margin = -1

// Sweep is a study of many runs.
type Sweep struct {
	Seeds int  `yaml:"seeds" default:"1" min:"1" max:"1000000" help:"Runs of each setting, each with a seed of its own."`
	Vary  Vary `yaml:"vary" help:"Dotted keys, each with a list of values. Every combination is a setting."`

	Figures Figures `yaml:"figures" help:"How the results are drawn. A change here runs nothing again."`
}

// Figures says how a sweep is drawn.
type Figures struct {
	X        string              `yaml:"x" help:"The varied key along x; by default, the numeric one with the most values."`
	Colour   string              `yaml:"colour" help:"The varied key that has a colour for each value, or none; by default, the router. The other keys make panels."`
	Baseline string              `yaml:"baseline" help:"The value of the colour's key, or without one of x, that the others are compared with; by default, the first."`
	Titles   map[string]string   `yaml:"titles" help:"Your own title for a varied key."`
	Names    map[string][]string `yaml:"names" help:"Your own names for a varied key's values, in their order."`
}

// Vary lists the keys that a sweep varies, in the order written.
type Vary []Axis

// Axis is a dotted key and its values, each as one line of YAML.
type Axis struct {
	Key    string
	Values []string
}
