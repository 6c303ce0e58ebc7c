// Package scenario owns the YAML that describes a run: its types, defaults,
// checks and schema. It reads no map and knows nothing of how a run is made.
package scenario

import (
	"time"

	"thetanet/internal/radio"
)

// Version is the newest scenario format that this program reads.
const Version = 1

// Scenario is one run's settings, with every default filled in.
type Scenario struct {
	Version     int           `yaml:"version"`
	Name        string        `yaml:"name"`
	Seed        uint64        `yaml:"seed"`
	Duration    time.Duration `yaml:"duration"` // 0: until the last message has ended
	Engine      string        `yaml:"engine" enum:"goroutine,inline"`
	Coordinates string        `yaml:"coordinates" enum:"auto,degrees,metres"`
	Area        []float64     `yaml:"area"` // empty, or west, south, east, north
	Nodes       Nodes         `yaml:"nodes"`
	Obstacles   Obstacles     `yaml:"obstacles"`
	Topology    Topology      `yaml:"topology"`
	Radio       Radio         `yaml:"radio"`
	Routing     Routing       `yaml:"routing"`
	Traffic     Traffic       `yaml:"traffic"`
	Failures    Failures      `yaml:"failures"`
	Measure     []string      `yaml:"measure" enum:"shortest,geodesic"`
	Output      Output        `yaml:"output"`
	Sweep       Sweep         `yaml:"sweep"`
}

// Source is a file of nodes or obstacles, and how to read it.
type Source struct {
	File     string              `yaml:"file"`   // absolute once loaded
	SHA256   string              `yaml:"sha256"` // as recorded by an earlier run
	Encoding string              `yaml:"encoding"`
	Filter   map[string][]string `yaml:"filter"` // property: accepted values; "*" is any
	Units    string              `yaml:"units" enum:"m,cm,mm,km,ft,in"`
	Scale    float64             `yaml:"scale"` // default 1
}

// Nodes are the sensors, from any mix of sources.
type Nodes struct {
	Source  `yaml:",inline"`
	Columns Columns `yaml:"columns"`
	Decimal string  `yaml:"decimal" enum:"auto,point,comma"`
	List    []Node  `yaml:"list"`
	Random  Random  `yaml:"random"`
	Grid    Grid    `yaml:"grid"`
}

// Columns names a table's columns, by header or by number from 1.
type Columns struct {
	ID string `yaml:"id"`
	X  string `yaml:"x"`
	Y  string `yaml:"y"`
}

// Node is a sensor typed in the scenario.
type Node struct {
	ID string  `yaml:"id"` // may be empty
	X  float64 `yaml:"x"`
	Y  float64 `yaml:"y"`
}

// Random scatters sensors over free space. A size of 0 is the map's.
type Random struct {
	Count  int     `yaml:"count"`
	Width  float64 `yaml:"width"`
	Height float64 `yaml:"height"`
}

// Grid lays sensors out in rows.
type Grid struct {
	Columns int     `yaml:"columns"`
	Rows    int     `yaml:"rows"`
	Spacing float64 `yaml:"spacing"`
}

// Obstacles are what links cannot cross.
type Obstacles struct {
	Source   `yaml:",inline"`
	As       string         `yaml:"as" enum:"solid,outlines,walkable"` // how the file's polygons are taken
	Barriers bool           `yaml:"barriers"`                          // OpenStreetMap's walls too
	Simplify float64        `yaml:"simplify"`                          // metres
	Walls    [][][2]float64 `yaml:"walls"`
	Polygons [][][2]float64 `yaml:"polygons"`
	Corners  string         `yaml:"corners" enum:"relay,none"`
}

// Topology chooses the links.
type Topology struct {
	Graph   string  `yaml:"graph" enum:"theta6,half-theta6,range"`
	Range   float64 `yaml:"range"`
	MaxLink float64 `yaml:"max_link"` // 0: no repeaters
}

// Radio is the radio model and what surrounds it.
type Radio struct {
	radio.Settings   `yaml:",inline"`
	WallLoss         WallLoss `yaml:"wall_loss"`
	WallLossProperty string   `yaml:"wall_loss_property"`
	Mains            []string `yaml:"mains"` // node ids, or the groups sinks, sensors, relays, repeaters; default [sinks]
}

// WallLoss is a loss in dB, or +Inf, which is written "opaque".
type WallLoss float64

// Routing chooses the router.
type Routing struct {
	Algorithm     string `yaml:"algorithm"` // one of routing.Names()
	Planarisation string `yaml:"planarisation" enum:"gabriel,rng"`
	MutualWitness bool   `yaml:"mutual_witness"`
	HopLimit      int    `yaml:"hop_limit"` // 0: from the size of the network
}

// Traffic is who sends to whom, and when.
type Traffic struct {
	Pairs    Pairs    `yaml:"pairs"`
	Sink     []string `yaml:"sink"` // one id, or a list: each sensor reports to the nearest
	Messages Count    `yaml:"messages"`
	Interval Interval `yaml:"interval"`
	Arrivals string   `yaml:"arrivals" enum:"periodic,poisson"`
	// Jitter delays each periodic message by a random time up to this long.
	Jitter  time.Duration `yaml:"jitter"`
	Payload int           `yaml:"payload"`
}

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
	List   []Crash       `yaml:"list"`
	Random RandomCrashes `yaml:"random"`
	// Repair is the delay before links are rebuilt around a change; 0 is never.
	Repair time.Duration `yaml:"repair"`
	// ForgetAfter is the number of unanswered frames in a row after which a node
	// gives up a link: by default 1 on the ideal radio, else 3.
	ForgetAfter int `yaml:"forget_after"`
	// ForgetFor is how long until it tries the link again; by default 10m.
	ForgetFor time.Duration `yaml:"forget_for"`
}

// Crash stops one node, and restarts it at Recover unless that is 0.
type Crash struct {
	Node    string        `yaml:"node"`
	At      time.Duration `yaml:"at"`
	Recover time.Duration `yaml:"recover"`
}

// RandomCrashes stops Count different nodes, never a sink, at uniform times.
type RandomCrashes struct {
	Count    int           `yaml:"count"`
	Among    string        `yaml:"among" enum:"all,sensors,relays,repeaters"`
	From     time.Duration `yaml:"from"`
	Until    time.Duration `yaml:"until"`    // 0: the end of the traffic
	Downtime time.Duration `yaml:"downtime"` // 0: for good
}

// Output chooses the optional files.
type Output struct {
	Journeys Journeys `yaml:"journeys"`
	Report   bool     `yaml:"report"`
	Pcap     bool     `yaml:"pcap"`
}

// Journeys is the size of the sample of journeys to log: 0 is "none".
type Journeys int64

// AllJourneys logs every journey.
const AllJourneys Journeys = -1

// Sweep is a study of many runs.
type Sweep struct {
	Seeds int  `yaml:"seeds"`
	Vary  Vary `yaml:"vary"`
}

// Vary lists the keys that a sweep varies, in the order written.
type Vary []Axis

// Axis is a dotted key and its values, each as one line of YAML.
type Axis struct {
	Key    string
	Values []string
}
