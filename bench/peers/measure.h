// The clocks and the peak memory that every driver reports.
#pragma once

#include <sys/resource.h>

#include <chrono>
#include <ctime>

inline double WallSeconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline double CpuSeconds() { return double(std::clock()) / CLOCKS_PER_SEC; }

inline double PeakMiB() {
  rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss / 1024.0;
}

// The seconds that some work took.
struct Cost {
  double wall, cpu;
};

template <class Work>
Cost Measure(Work work) {
  const double wall = WallSeconds(), cpu = CpuSeconds();
  work();
  return {WallSeconds() - wall, CpuSeconds() - cpu};
}
