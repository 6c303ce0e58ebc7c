// Times the hold model on ns-3's bare scheduler: each event schedules one successor.
#include <ns3/core-module.h>
#include <unistd.h>

#include <cstdio>
#include <random>

#include "measure.h"

using namespace ns3;

constexpr size_t kGaps = 1 << 20;
static std::vector<uint64_t> gaps;  // drawn beforehand, so that the generator is not timed
static uint64_t cursor, eventsLeft;

static void Hold() {
  Simulator::Schedule(TimeStep(gaps[cursor++ % kGaps]), &Hold);
  if (--eventsLeft == 0) Simulator::Stop();
}

static void Fire(uint64_t events) {
  eventsLeft = events;
  Simulator::Run();
}

int main(int argc, char** argv) {
  uint64_t pending = 10000, events = 5000000;
  std::string scheduler = "Map";
  CommandLine flags;
  flags.AddValue("pending", "events in the queue", pending);
  flags.AddValue("events", "events to time", events);
  flags.AddValue("sched", "Map|Heap|PriorityQueue|Calendar", scheduler);
  flags.Parse(argc, argv);
  Simulator::SetScheduler(ObjectFactory("ns3::" + scheduler + "Scheduler"));

  std::mt19937_64 generator(1);
  std::exponential_distribution<double> nanoseconds(1e-9);  // with a mean of 1 s
  auto draw = [&] { return 1 + uint64_t(nanoseconds(generator)); };
  gaps.resize(kGaps);
  for (auto& gap : gaps) gap = draw();
  for (uint64_t i = 0; i < pending; i++) Simulator::Schedule(TimeStep(draw()), &Hold);

  Fire(pending);  // to warm up
  const Cost cost = Measure([&] { Fire(events); });

  printf("hold sched=%s pending=%lu events=%lu wall_s=%.2f cpu_s=%.2f Mev_per_s=%.2f rss_MiB=%.1f\n",
         scheduler.c_str(), pending, events, cost.wall, cost.cpu, events / cost.wall / 1e6, PeakMiB());
  fflush(stdout);
  _exit(0);  // tearing down is not part of what is measured
}
