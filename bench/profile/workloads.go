package main

const (
	town = `
nodes: {random: {count: 3000, width: 2000, height: 2000}}
obstacles: {random: {count: 6000, shape: blocks, size: 18}}
`
	field = "nodes: {random: {count: 800, width: 400, height: 400}}\n"
	quiet = "output: {journeys: none, report: false}\n"
)

// workloads are the kinds of run that users wait for. None is a benchmark's own input.
var workloads = []struct{ name, scenario string }{
	{"town", town + "traffic: {messages: 50000}"},
	{"waypoints", town + "traffic: {messages: 10000}\nrouting: {algorithm: waypoint}\nmeasure: [geodesic, shortest]"},
	{"repairs", town + quiet + "traffic: {messages: 5000}\nfailures: {random: {count: 100}, repair: 1s}"},
	{"open", quiet + "nodes: {random: {count: 100000}}\ntraffic: {messages: 10000}"},
	{"busy", field + quiet + "radio: {preset: cc2420}\ntraffic: {messages: 40000, interval: 30ms}"},
	{"listening", field + quiet + `
radio: {preset: cc2420, low_power_listening: true}
traffic: {sink: r0, interval: 10m}
duration: 2h`},
	{"rpl", quiet + `
nodes: {random: {count: 200, width: 250, height: 250}}
radio: {preset: cc2420}
routing: {algorithm: rpl}
traffic: {sink: r0, interval: 1m, start: 3m}
duration: 6h`},
}
