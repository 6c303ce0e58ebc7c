// The point files of the CGAL drivers.
#pragma once

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point = Kernel::Point_2;

struct PointFile {
  std::vector<std::string> ids;
  std::vector<Point> points;
};

inline FILE* OpenOrExit(const char* path) {
  FILE* file = fopen(path, "r");
  if (!file) {
    perror(path);
    exit(2);
  }
  return file;
}

// Reads lines of id,x,y. A header, blank lines and # comments are skipped.
inline PointFile ReadPoints(const char* path) {
  PointFile read;
  FILE* file = OpenOrExit(path);
  char line[512];
  for (long number = 1; fgets(line, sizeof line, file); number++) {
    if (line[0] == '\n' || line[0] == '\r' || line[0] == '#') continue;
    char* comma = strchr(line, ',');
    double x, y;
    if (comma && sscanf(comma + 1, "%lf,%lf", &x, &y) == 2) {
      read.ids.emplace_back(line, comma);
      read.points.emplace_back(x, y);
    } else if (number > 1) {
      fprintf(stderr, "%s:%ld: want id,x,y\n", path, number);
      exit(2);
    }
  }
  fclose(file);
  return read;
}
