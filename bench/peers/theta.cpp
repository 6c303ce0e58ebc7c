// Times CGAL's theta graph of six cones, or of the even or odd three, and reports on standard error.
//
//   theta points.csv all|even|odd [--edges]
//
// With --edges it also lists the edges, as idA,idB, on standard output.
#include "measure.h"
#include "points.h"

#include <CGAL/Construct_theta_graph_2.h>

#include <algorithm>
#include <map>

using Graph = boost::adjacency_list<boost::listS, boost::vecS, boost::undirectedS, Point>;

static void PrintEdges(const Graph& graph, const std::vector<std::string>& ids) {
  std::vector<std::pair<size_t, size_t>> edges;
  for (auto edge : boost::make_iterator_range(boost::edges(graph))) {
    const size_t a = boost::source(edge, graph), b = boost::target(edge, graph);
    edges.emplace_back(std::min(a, b), std::max(a, b));
  }
  std::sort(edges.begin(), edges.end());
  for (auto [a, b] : edges) printf("%s,%s\n", ids[a].c_str(), ids[b].c_str());
}

int main(int argc, char** argv) {
  const std::map<std::string, CGAL::Cones_selected> selections = {
      {"all", CGAL::ALL_CONES}, {"even", CGAL::EVEN_CONES}, {"odd", CGAL::ODD_CONES}};
  if (argc < 3 || !selections.count(argv[2])) {
    fprintf(stderr, "usage: theta points.csv all|even|odd [--edges]\n");
    return 2;
  }
  const PointFile input = ReadPoints(argv[1]);
  const double afterRead = PeakMiB();

  Graph graph;
  const Cost cost = Measure([&] {
    CGAL::Construct_theta_graph_2<Kernel, Graph> construct(6, Kernel::Direction_2(1, 0), selections.at(argv[2]));
    construct(input.points.begin(), input.points.end(), graph);
  });

  const size_t points = input.points.size(), edges = boost::num_edges(graph);
  fprintf(stderr, "theta6 %s n=%zu edges=%zu avgdeg=%.4f wall_s=%.3f cpu_s=%.3f peak_MiB=%.1f after_read_MiB=%.1f\n",
          argv[2], points, edges, 2.0 * edges / points, cost.wall, cost.cpu, PeakMiB(), afterRead);
  if (argc > 3 && !strcmp(argv[3], "--edges")) PrintEdges(graph, input.ids);
}
