// Solve one graph with LEMON. Input: 64-bit integers n, m, then m triples u, v, w.
// Output: the seconds that the solver took, without building the graph, then the matched pairs.

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cstdint>
#include <cstdio>

int main() {
    using Graph = lemon::SmartGraph;
    std::int64_t size[2], row[3];
    if (std::fread(size, sizeof size, 1, stdin) != 1) return 1;

    Graph graph;
    Graph::EdgeMap<std::int64_t> weight(graph);
    for (std::int64_t v = 0; v < size[0]; ++v) graph.addNode();
    for (std::int64_t e = 0; e < size[1]; ++e) {
        if (std::fread(row, sizeof row, 1, stdin) != 1) return 1;
        weight[graph.addEdge(graph.nodeFromId(row[0]), graph.nodeFromId(row[1]))] = row[2];
    }

    const auto start = std::chrono::steady_clock::now();
    lemon::MaxWeightedMatching<Graph, Graph::EdgeMap<std::int64_t>> solver(graph, weight);
    solver.run();
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

    std::printf("%.6f\n", seconds.count());
    for (Graph::EdgeIt edge(graph); edge != lemon::INVALID; ++edge) {
        if (solver.matching(edge)) {
            std::printf("%d %d\n", graph.id(graph.u(edge)), graph.id(graph.v(edge)));
        }
    }
}
