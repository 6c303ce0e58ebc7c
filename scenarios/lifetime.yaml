# Network lifetime in a synthetic city quarter of 600 m, with duty-cycled CC2420 radios. Each
# sensor reports to one sink every five minutes, for a day. To compare with radios that are always on, add
#   --set radio.low_power_listening=false
# This is the paper's network, with thousands of relays and repeaters. plan.yaml designs a practical one.
duration: 1d

nodes:
  list: [{id: sink, x: 245, y: 345}]   # in the park; mains-powered
  random: {count: 155}

obstacles: {file: data/quarter.wkt}

topology: {max_link: 15}               # simd check reports the radio's usable range

radio:
  preset: cc2420
  low_power_listening: true

traffic: {sink: sink, interval: 5m}

output: {journeys: 200}                # a sample; all 44,640 would take hundreds of megabytes
