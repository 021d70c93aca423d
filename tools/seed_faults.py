"""Seed one fault at a time in a copy of the library, and check that the tests catch each.

Usage: seed_faults.py [WORD], where WORD picks the faults whose name contains it.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
TESTS_FAILED = 1  # pytest's status; any other failure means that the tests did not run
INVARIANTS = "tests/engine/test_invariants.py"


class Fault(NamedTuple):
    name: str
    module: str
    right: str
    wrong: str
    tests: str = "tests/paper"


FAULTS = [
    Fault(
        "dual step with the wrong sign",
        "paper/framework.py",
        "state.y[vertex] += step",
        "state.y[vertex] -= step",
    ),
    Fault(
        "large blossoms are not dissolved",
        "paper/framework.py",
        " and len(blossom) < blossom_limit",
        "",
    ),
    Fault("dissolution loses the blossom's dual", "paper/framework.py", "+= dual // 2", "+= 0"),
    Fault(
        "M_del is not kept", "paper/framework.py", "state.y[partner] - 2)", "state.y[partner] - 9)"
    ),
    Fault("window one unit too narrow", "paper/extension.py", "whole + 3)", "whole + 2)"),
    Fault("matched edges are not tight", "paper/tight.py", "len(matched) > len(copies)", "False"),
    Fault(
        "overtaking waits for a gain of two",
        "paper/search/forest.py",
        "np.asarray(self.label) > label",
        "np.asarray(self.label) > label + 1",
    ),
    Fault(
        "stale edges are augmented",
        "paper/search/phase.py",
        " and not forest.structure_of[v].removed",
        "",
    ),
    Fault(
        "one split too few",
        "paper/search/phase.py",
        "for bit in range(bits)",
        "for bit in range(1, bits)",
    ),
    Fault("the cut layer keeps its edges", "paper/search/output.py", "layers.get(cut, [])", "[]"),
    Fault(
        "sampling keeps its last answer",
        "paper/contracted.py",
        "max(best, answer, key=len)",
        "answer",
    ),
    Fault(
        "samples for gamma, not gamma squared",
        "paper/contracted.py",
        "4 * left_size * right_size",
        "4 * left_size",
    ),
    Fault(
        "samples share one draw",
        "paper/contracted.py",
        "rng.random(len(name_of))",
        "np.full(len(name_of), rng.random())",
    ),
    Fault(
        "the cut is at the deepest layer",
        "paper/search/output.py",
        "range(min(first_empty, depth_limit) + 1),",
        "[min(first_empty, depth_limit)],",
    ),
    Fault(
        "the splits are not random",
        "paper/search/phase.py",
        "self.rng.permutation(len(changed))",
        "np.arange(len(changed))",
    ),
    Fault(
        "insertions are not charged",
        "paper/lazy.py",
        "self._allowance -= max(weight - self.graph.weight(u, v), 0)\n            self.graph.ins",
        "self.graph.ins",
    ),
    Fault(
        "laziness is switched off",
        "paper/reduction.py",
        "lazy_share=parameters.lazy_share",
        "lazy_share=0",
    ),
    Fault(
        "laziness ignores eps", "paper/parameters.py", "lazy_share=eps / 6", "lazy_share=0.25 / 6"
    ),
    Fault(
        "the box's error ignores the copies", "paper/reduction.py", "answer / copies", "answer / 2"
    ),
    Fault("the thresholds are ignored", "paper/dynamic_additive.py", "answer * fill", "answer * 0"),
    Fault("thresholds ignore the fill", "paper/dynamic_additive.py", "answer * fill", "answer * 1"),
    Fault("no rollback after a query", "paper/auxiliary.py", "box.rollback()", "pass"),
    Fault(
        "weight classes are not padded",
        "paper/weight_classes.py",
        "1 + 2 * math.log",
        "1 + 0 * math.log",
    ),
    Fault(
        "the worst hashing is used",
        "paper/sparsification.py",
        "return max((contraction",
        "return min((contraction",
    ),
    Fault(
        "insertion forgotten in 7.4",
        "paper/omv/rebuilding.py",
        "answer[self.scan(asked)] = True",
        "pass",
    ),
    Fault(
        "the black box stops after one phase",
        "cited/gupta_peng.py",
        "phases * self._eps < 2",
        "phases < 1",
        "tests/cited",
    ),
    Fault(
        "verify forgets the blossoms' duals",
        "core/certificate.py",
        "dual * (size // 2)",
        "0",
        "tests/core",
    ),
    Fault(
        "the lightest repeat counts",
        "core/graph.py",
        "np.maximum.at(merged",
        "np.minimum.at(merged",
        "tests/core",
    ),
    Fault(
        "007 is read as 7",
        "formats/tables/delimited.py",
        "as_text = list(ends) if",
        "as_text = [] if",
        "tests/formats",
    ),
    Fault(
        "the engine does not book a raised dual",
        "engine/kernels/updates.py",
        "add_loss(s, u, missing)",
        "add_loss(s, u, 0)",
        "tests/engine",
    ),
    Fault(
        "sweep: a reading that is owed is forgotten",
        "engine/kernels/sweep.py",
        "not node.nested:\n        s.places[v].watched = True",
        "not node.nested:\n        pass",
        INVARIANTS,
    ),
    Fault(
        "sweep: a scan does not mark an inner vertex",
        "engine/kernels/sweep.py",
        "watched = True\n            continue",
        "watched |= False\n            continue",
        INVARIANTS,
    ),
    Fault(
        "sweep: an expanded blossom's children are not marked",
        "engine/kernels/tree.py",
        "leader].watched = True",
        "leader].watched |= False",
        INVARIANTS,
    ),
    Fault(
        "sweep: a vanished tree's inner blossom is not read",
        "engine/kernels/sweep.py",
        "queue_vertices(s, s.nesting[member].top)",
        "pass",
        INVARIANTS,
    ),
    Fault(
        "sweep: an early event between two trees is dropped",
        "engine/kernels/sweep.py",
        "if owner == NONE or not (",
        "if not (",
        INVARIANTS,
    ),
    Fault(
        "sweep: a scan stops at the edge that augments",
        "engine/kernels/sweep.py",
        "closing = arc\n",
        "closing = arc\n            break\n",
        INVARIANTS,
    ),
    Fault(
        "verify takes a recorded reading under --as-given",
        "cli/_match.py",
        "{} if as_given else recorded",
        "recorded",
        "tests/cli/test_verify.py",
    ),
    Fault(
        "a stream's deletions insert",
        "formats/streams/actions.py",
        "np.where(inserts, rows.w, 0)",
        "rows.w",
        "tests/formats/test_streams.py",
    ),
]


def first_failure(fault: Fault, copy: Path) -> str | None:
    """Return the test that catches ``fault``, or None if all pass."""
    module = copy / "lib" / "lowloss" / fault.module
    source = module.read_text("utf-8")
    if source.count(fault.right) != 1:
        raise SystemExit(f"{fault.name}: {fault.module} no longer has exactly one {fault.right!r}")
    module.write_text(source.replace(fault.right, fault.wrong), "utf-8")
    command = [sys.executable, "-B", "-m", "pytest", "-x", "-q", "--tb=no", fault.tests]
    environment = {**os.environ, "PYTHONPATH": str(copy / "lib")}
    try:
        if fault.module.startswith("engine/kernels/"):  # compiling must not pass for a hang
            compiling = [sys.executable, "-B", "-c", "import lowloss; lowloss.DynamicMatching()"]
            subprocess.run(compiling, env=environment, capture_output=True, check=True)
        run = subprocess.run(
            command, cwd=copy, env=environment, capture_output=True, text=True, timeout=240
        )
    except subprocess.TimeoutExpired:
        return "a test that no longer ends"
    finally:
        module.write_text(source, "utf-8")
    if run.returncode not in (0, TESTS_FAILED):
        raise SystemExit(f"{fault.name}: the tests did not run\n{run.stdout}{run.stderr}")
    failures = [line for line in run.stdout.splitlines() if line.startswith(("FAILED", "ERROR"))]
    return failures[0].split()[1] if failures else None


def main(word: str = "") -> None:
    chosen = [fault for fault in FAULTS if word in fault.name]
    survivors = 0
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "lowloss")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "site"))
        for fault in chosen:
            caught = first_failure(fault, copy)
            survivors += caught is None
            print(f"{fault.name}: {f'caught by {caught}' if caught else 'SURVIVED'}", flush=True)
    print(f"{len(chosen) - survivors} of {len(chosen)} faults caught")
    sys.exit(bool(survivors))


if __name__ == "__main__":
    main(*sys.argv[1:2])
