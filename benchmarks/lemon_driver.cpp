// Solve one graph with LEMON. Input: 64-bit integers n, m, then m triples u, v, w.
// Arguments: the processor seconds after which SIGPROF ends the solver; "perfect" or "any".
// Output: the processor seconds that the solver took, without building the graph, then the
// matched pairs.

#include <lemon/matching.h>
#include <lemon/smart_graph.h>
#include <sys/time.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <string>

using Graph = lemon::SmartGraph;
using Weights = Graph::EdgeMap<std::int64_t>;

// While a timer is set, the process's own clock moves only in coarse ticks.
double thread_seconds() {
    timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

template <typename Solver>
void solve(const Graph& graph, const Weights& weight) {
    const double start = thread_seconds();
    Solver solver(graph, weight);
    solver.run();
    const itimerval never = {};
    setitimer(ITIMER_PROF, &never, nullptr);
    std::printf("%.6f\n", thread_seconds() - start);
    for (Graph::EdgeIt edge(graph); edge != lemon::INVALID; ++edge) {
        if (solver.matching(edge)) {
            std::printf("%d %d\n", graph.id(graph.u(edge)), graph.id(graph.v(edge)));
        }
    }
}

int main(int count, char** arguments) {
    if (count != 3) return 2;
    std::int64_t size[2], row[3];
    if (std::fread(size, sizeof size, 1, stdin) != 1) return 1;

    Graph graph;
    Weights weight(graph);
    for (std::int64_t v = 0; v < size[0]; ++v) graph.addNode();
    for (std::int64_t e = 0; e < size[1]; ++e) {
        if (std::fread(row, sizeof row, 1, stdin) != 1) return 1;
        weight[graph.addEdge(graph.nodeFromId(row[0]), graph.nodeFromId(row[1]))] = row[2];
    }

    const itimerval limit = {{0, 0}, {std::atoi(arguments[1]), 0}};
    setitimer(ITIMER_PROF, &limit, nullptr);
    if (std::string(arguments[2]) == "perfect") {
        solve<lemon::MaxWeightedPerfectMatching<Graph, Weights>>(graph, weight);
    } else {
        solve<lemon::MaxWeightedMatching<Graph, Weights>>(graph, weight);
    }
}
