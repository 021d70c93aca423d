"""The paper's numbered statements, definitions aside, each with its parts and a name of our own."""


class Statement:
    """``parts`` maps each kind of promise that the statement makes to what it covers."""

    def __init__(self, name: str, **parts: str) -> None:
        self.name = name
        self.parts = parts


STATEMENTS = {
    "1.1": Statement(
        "The main theorem, informally",
        accuracy="a matching within 1 - eps of the heaviest after every update",
        cost="poly(log n / eps) updates of the black box for each update",
    ),
    "1.2": Statement(
        "Slightly sublinear unweighted matching (cited)",
        accuracy="a matching within 1 - eps of the largest after every update",
        cost="n / 2^sqrt(log n) time for each update",
    ),
    "1.3": Statement(
        "Slightly sublinear weighted matching",
        accuracy="a matching within 1 - eps of the heaviest after every update",
        cost="n / 2^sqrt(log n) time for each update",
    ),
    "1.4": Statement(
        "Unweighted matching in Ruzsa-Szemerédi time (cited)",
        accuracy="a matching within 1 - eps of the largest after every update",
        cost="n^beta ORS(n) time for each update",
    ),
    "1.5": Statement(
        "Weighted matching in Ruzsa-Szemerédi time",
        accuracy="a matching within 1 - eps of the heaviest after every update",
        cost="n^beta ORS(n) time for each update",
    ),
    "1.6": Statement(
        "Offline unweighted matching (cited)",
        accuracy="a matching within 1 - eps of the largest after every update",
        cost="n^0.58 time for each update",
    ),
    "1.7": Statement(
        "Offline weighted matching",
        accuracy="a matching within 1 - eps of the heaviest after every update",
        cost="n^0.58 time for each update",
    ),
    "1.8": Statement(
        "The partially dynamic reduction, informally",
        accuracy="a matching within 1 - eps of the heaviest after every update",
        cost="poly(log n / eps) updates of the black box for each update",
    ),
    "1.9": Statement(
        "Fully dynamic matching from decremental matching",
        accuracy="a matching within 1 - eps of the largest after every update",
        cost="polynomially sublinear time, if the decremental matcher has it",
    ),
    "3.1": Statement(
        "Duan and Pettie's static approximation (cited)",
        accuracy="a matching within 1 - eps of the heaviest",
        cost="m log(1 / eps) / eps time",
    ),
    "3.2": Statement(
        "Augmenting paths expand through blossoms (cited)",
        structure="the expanded path augments, and the result respects the blossoms",
    ),
    "3.3": Statement(
        "Additive error is enough",
        accuracy="a multiplicative error of O(eps log(1 / eps))",
        cost="the updates passed to the additive matchers",
    ),
    "4.3": Statement(
        "Weighted matching from one oracle on the extension",
        accuracy="a loss of O(eps W n)",
        cost="the queries to the oracle on the extension",
    ),
    "5.1": Statement(
        "The relaxed optimality conditions",
        structure="the four conditions",
        size="the three deleted sets",
    ),
    "5.2": Statement("The conditions bound the loss", accuracy="a loss of O(eps W n)"),
    "5.5": Statement(
        "The search",
        structure="the four properties of the partition",
        size="the deleted vertices and edges",
        cost="the queries to both oracles",
    ),
    "5.6": Statement("Blossoms stay small", size="the largest blossom"),
    "5.7": Statement(
        "Each round keeps the conditions",
        structure="the four conditions, after each round",
        size="deleted sets of O(eps^2 t n) after round t",
    ),
    "5.8": Statement(
        "The framework, given an oracle for each round",
        accuracy="a loss of O(eps W n)",
        cost="the queries to both oracles",
    ),
    "5.9": Statement(
        "No blossom dual between blossoms",
        structure="between blossoms, an edge's price is that of its ends",
    ),
    "5.10": Statement(
        "Tightness depends on vertex duals alone",
        structure="the two contracted tight subgraphs are equal",
    ),
    "5.11": Statement(
        "An oracle for the contracted graph, by sampling",
        accuracy="the size of the answer, with beta > 0",
        cost="O(gamma^2 log n) queries",
    ),
    "5.12": Statement(
        "An oracle for the tight subgraph, from the extension",
        accuracy="the size of the answer, with beta > 0",
        cost="O(gamma^2 log n) queries",
    ),
    "5.13": Statement(
        "The adjacency oracle", accuracy="the right answer", cost="O(gamma^2) look-ups"
    ),
    "6.1": Statement("Lazy updates", accuracy="a further loss of 2 eps W n between rebuilds"),
    "6.2": Statement(
        "A dynamic matcher answers induced queries",
        accuracy="an answer within eps n of the largest",
    ),
    "6.5": Statement(
        "The fully dynamic reduction",
        accuracy="a multiplicative error of O(eps log(1 / eps))",
        cost="the black box's updates, at the start and for each update",
    ),
    "6.6": Statement(
        "The partially dynamic reduction",
        accuracy="a multiplicative error of O(eps log(1 / eps))",
        cost="the black box's updates, at the start and for each update",
    ),
    "6.7": Statement(
        "An offline oracle from matrix products (cited)",
        accuracy="half of the largest matching, for each query",
        cost="the probes, corrections and products",
    ),
    "7.4": Statement(
        "Dynamic OMv from decremental OMv",
        accuracy="at most gamma n wrong rows",
        cost="the time of an update and of a query",
    ),
    "7.5": Statement(
        "Decremental OMv from decremental matching",
        accuracy="O(sqrt(eps) n) wrong rows",
        cost="the time of an update and of a query",
    ),
    "7.6": Statement(
        "Dynamic matching and dynamic OMv (cited)",
        accuracy="each problem solved from the other",
        cost="sublinear time carries over, both ways",
    ),
    "A.1": Statement(
        "Vertex sparsification (cited)",
        accuracy="some partition isolates most of any set",
        size="Theta(mu / eps) buckets",
        cost="worst-case log^2 n / eps^2 time",
    ),
    "A.2": Statement(
        "Weighted vertex sparsification",
        accuracy="some contraction keeps 1 - eps W of the weight",
        size="Theta(mu / eps) buckets",
        cost="worst-case log^2 n / eps^2 time",
    ),
    "A.3": Statement(
        "Multiplicative error, for bounded weights",
        accuracy="a multiplicative error of O(eps)",
        cost="the updates passed to the additive matchers",
    ),
    "A.4": Statement(
        "Weight reduction (cited)",
        accuracy="a multiplicative error of eps log(1 / eps)",
        cost="the updates passed to the classes, and the merging",
    ),
    "B.3": Statement(
        "Every outer vertex gets its turn",
        structure="an inactive outer vertex was once a working vertex",
    ),
    "B.4": Statement(
        "No edge between outer vertices",
        structure="an edge between outer vertices was left undiscovered",
    ),
    "B.5": Statement(
        "Outer vertices stay outer",
        structure="outer vertices stay outer, and only they are in blossoms",
    ),
    "B.6": Statement(
        "No extension is left", structure="an arc that could extend is active or undiscovered"
    ),
    "B.7": Statement("Structures stay small (cited)", size="the largest structure"),
    "B.8": Statement("Undiscovered edges", size="the largest matching of undiscovered edges"),
    "B.9": Statement(
        "Few structures stay active (cited)",
        size="the structures that are active at the end of a phase",
    ),
    "B.10": Statement(
        "Deleted free vertices", size="the deleted free vertices, and the active inner ones"
    ),
    "B.11": Statement("Removed vertices", size="the vertices removed in the last phase"),
    "B.12": Statement("The cut layer", size="the smallest layer"),
    "B.13": Statement("Deleted edges", size="the largest matching of deleted edges"),
    "B.14": Statement("The number of phases", cost="the phases"),
    "B.15": Statement(
        "The number of oracle queries", cost="the queries to the induced matching oracle"
    ),
    "B.16": Statement(
        "The number of adjacency queries", cost="the queries to the adjacency matrix"
    ),
}
