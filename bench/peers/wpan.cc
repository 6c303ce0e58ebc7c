// Measures ns-3's IEEE 802.15.4 model (lr-wpan), and prints one line of key=value.
//
//   grid     messages cross a square grid, one in each interval: the simulator's speed, and delivery over many hops
//   link     one sender and one receiver: the share of frames received
//   latency  the same, with the times to the receiver and to the ACK
//   star     saturated senders on a circle around a sink
//   hidden   saturated senders in two groups on opposite sides of a sink
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <numeric>
#include <random>
#include <sstream>

#include "measure.h"
#include "wpan_network.h"

using namespace ns3;

struct Options {
  std::string mode = "grid", pairs;
  uint32_t nodes = 100, messages = 100, payload = 50, run = 1;
  double maxLoss = 0, distance = 30, seconds = 100, interval = 1;
  bool ack = true;
};

static void RunGrid(const Options& o) {
  const double start = WallSeconds();
  const int side = std::lround(std::sqrt(o.nodes)), nodes = side * side;
  Network network(o.maxLoss);
  for (int i = 0; i < nodes; i++) network.AddNode(o.distance * (i % side), o.distance * (i / side));

  // Takes one step along the axis with more left to go, or along x in a tie.
  auto forward = [&](int at, Body body) {
    const int to = body.destination, dx = to % side - at % side, dy = to / side - at / side;
    const int next = abs(dx) >= abs(dy) ? at + (dx > 0 ? 1 : -1) : at + (dy > 0 ? side : -side);
    network.Send(at, next, body, o.payload, true);
  };
  uint64_t hops = 0, delivered = 0, failed = 0, idealHops = 0;
  std::vector<int64_t> lastSeen(nodes, -1);
  network.onReceived = [&](uint32_t at, uint32_t, Body body) {
    if (lastSeen[at] == body.id) return;
    lastSeen[at] = body.id;
    hops++;
    if (at == body.destination) {
      delivered++;
    } else {
      forward(at, body);
    }
  };
  network.onFinished = [&](uint32_t, int status) { failed += status != IEEE_802_15_4_SUCCESS; };

  std::istringstream pairs(o.pairs);
  uint32_t messages = 0;
  char separator;
  for (int from, to; pairs >> from >> separator >> to; pairs >> separator) {
    const uint32_t id = messages++;
    idealHops += abs(from % side - to % side) + abs(from / side - to / side);
    Network::After(Seconds(1 + id * o.interval), from, [=] { forward(from, {id, uint32_t(to)}); });
  }
  const double setup = WallSeconds() - start;
  const Cost cost = Measure(Simulator::Run);
  printf(
      "grid n=%d m=%u maxLoss=%g delivered=%lu hops=%lu ideal=%lu dataTx=%lu ackTx=%lu macFail=%lu events=%lu "
      "ratio=%.4f setup_s=%.2f run_s=%.2f run_cpu_s=%.2f hops_per_s=%.1f rss_MiB=%.1f\n",
      nodes, messages, o.maxLoss, delivered, hops, idealHops, network.dataFrames, network.ackFrames, failed,
      Simulator::GetEventCount(), double(delivered) / messages, setup, cost.wall, cost.cpu, hops / cost.wall,
      PeakMiB());
}

static void PrintSpread(const char* name, const std::vector<double>& microseconds) {
  if (microseconds.empty()) return;
  const auto [least, most] = std::minmax_element(microseconds.begin(), microseconds.end());
  const double mean = std::accumulate(microseconds.begin(), microseconds.end(), 0.0) / microseconds.size();
  printf(" %s_us(mean/min/max)=%.1f/%.1f/%.1f", name, mean, *least, *most);
}

static void RunLink(const Options& o) {
  Network network(o.maxLoss);
  network.AddNode(0, 0);
  network.AddNode(o.distance, 0);

  std::vector<double> received, confirmed;
  Time sentAt;
  int64_t lastSeen = -1;
  auto elapsed = [&] { return (Simulator::Now() - sentAt).GetNanoSeconds() / 1e3; };
  network.onReceived = [&](uint32_t, uint32_t, Body body) {
    if (body.id != lastSeen) received.push_back(elapsed());
    lastSeen = body.id;
  };
  network.onFinished = [&](uint32_t, int status) {
    if (status == IEEE_802_15_4_SUCCESS) confirmed.push_back(elapsed());
  };
  for (uint32_t id = 0; id < o.messages; id++) {
    Network::After(MilliSeconds(100 * (id + 1ull)), 0, [&, id] {
      sentAt = Simulator::Now();
      network.Send(0, 1, {id, 1}, o.payload, o.ack);
    });
  }
  Simulator::Run();

  printf("%s dist=%g psdu=%lu ack=%d sent=%u dataTx=%lu received=%zu psr=%.4f", o.mode.c_str(), o.distance,
         network.lastDataBytes, o.ack, o.messages, network.dataFrames, received.size(),
         double(received.size()) / o.messages);
  if (o.mode == "latency") {
    PrintSpread("indication", received);
    PrintSpread("confirm", confirmed);
  }
  puts("");
}

// The senders of a hidden group stand this many radians apart.
constexpr double kGroupSpacing = 0.02;

static void RunSaturated(const Options& o) {
  const uint32_t senders = o.nodes;
  Network network(o.maxLoss);
  network.AddNode(0, 0);
  for (uint32_t i = 0; i < senders; i++) {
    const double angle = o.mode == "star" ? 2 * M_PI * i / senders : M_PI * (i % 2) + kGroupSpacing * (i / 2);
    network.AddNode(o.distance * cos(angle), o.distance * sin(angle));
  }

  std::vector<uint32_t> sent(senders + 1, 0);
  std::vector<int64_t> lastSeen(senders + 1, -1);
  std::vector<double> lastFinished(senders + 1, 0);
  std::map<int, uint64_t> byStatus;
  uint64_t unique = 0, duplicates = 0, finished = 0;
  auto sendAfter = [&](Time delay, uint32_t from) {
    Network::After(delay, from, [&, from] { network.Send(from, 0, {sent[from]++, 0}, o.payload, true); });
  };
  network.onReceived = [&](uint32_t, uint32_t from, Body body) {
    (lastSeen[from] == body.id ? duplicates : unique)++;
    lastSeen[from] = body.id;
  };
  network.onFinished = [&](uint32_t at, int status) {
    finished++;
    byStatus[status]++;
    lastFinished[at] = Simulator::Now().GetSeconds();
    sendAfter(Time(0), at);
  };
  std::mt19937 generator(o.run);
  for (uint32_t i = 1; i <= senders; i++) sendAfter(Seconds(1) + MicroSeconds(generator() % 10000), i);
  Simulator::Stop(Seconds(1 + o.seconds));
  Simulator::Run();

  const uint64_t acked = byStatus[IEEE_802_15_4_SUCCESS], busy = byStatus[IEEE_802_15_4_CHANNEL_ACCESS_FAILURE],
                 noAck = byStatus[IEEE_802_15_4_NO_ACK];
  // A stalled sender has finished nothing in the last second.
  const int stalled =
      std::count_if(lastFinished.begin() + 1, lastFinished.end(), [&](double at) { return at < o.seconds; });
  printf(
      "%s n=%u run=%u finished=%lu unique=%lu dup=%lu acked=%lu accessFail=%lu noAck=%lu other=%lu dataTx=%lu "
      "stalled=%d ratio=%.4f kbps=%.2f\n",
      o.mode.c_str(), senders, o.run, finished, unique, duplicates, acked, busy, noAck,
      finished - acked - busy - noAck, network.dataFrames, stalled, double(unique) / finished,
      unique * o.payload * 8 / o.seconds / 1e3);
}

int main(int argc, char** argv) {
  Options o;
  CommandLine flags;
  flags.AddValue("mode", "grid|link|latency|star|hidden", o.mode);
  flags.AddValue("n", "nodes (grid) or senders (star, hidden)", o.nodes);
  flags.AddValue("m", "messages (link, latency)", o.messages);
  flags.AddValue("pairs", "the nodes of each message, row by row from 0, as 3:7,5:0 (grid)", o.pairs);
  flags.AddValue("interval", "time between messages (s) (grid)", o.interval);
  flags.AddValue("payload", "MSDU bytes (>= 8)", o.payload);
  flags.AddValue("maxLoss", "channel MaxLossDb, 0 = default", o.maxLoss);
  flags.AddValue("dist", "spacing, link length or distance from the sink (m)", o.distance);
  flags.AddValue("secs", "duration of star and hidden (s)", o.seconds);
  flags.AddValue("ack", "request ACKs (link, latency)", o.ack);
  flags.AddValue("run", "RNG run", o.run);
  flags.Parse(argc, argv);

  const std::map<std::string, void (*)(const Options&)> modes = {
      {"grid", RunGrid}, {"link", RunLink}, {"latency", RunLink}, {"star", RunSaturated}, {"hidden", RunSaturated}};
  if (!modes.count(o.mode)) {
    fprintf(stderr, "unknown mode %s\n", o.mode.c_str());
    return 2;
  }
  RngSeedManager::SetSeed(1);
  RngSeedManager::SetRun(o.run);
  modes.at(o.mode)(o);
  fflush(stdout);
  _exit(0);  // tearing down is not part of what is measured
}
