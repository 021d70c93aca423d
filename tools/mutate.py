"""Score tests/paper on a random sample of mutmut's mutants of lowloss.paper.

Usage: mutate.py [--count N] [--seed S] [NAME ...], from the project's root, after
`pip install mutmut`. Each survivor is printed with its change; give its name to try it again.

mutmut only proposes the changes. Its own runner slows every call and tries each test that enters
the changed function. Here a mutant lives in a forked process, one at a time, and meets only the
tests that reach its statement, the fastest first. No file is changed. A test that starts a new
interpreter therefore sees no mutant, so the score errs on the low side.
"""

import argparse
import ast
import difflib
import gc
import importlib
import inspect
import multiprocessing
import random
import signal
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

import coverage
import hypothesis
import pytest
from _pytest.runner import runtestprotocol
from mutmut.mutation.file_mutation import create_mutations, deep_replace

import lowloss.paper

PAPER = Path(lowloss.paper.__file__).parent
Reach = dict[tuple[str, int], set[int]]  # (file, line) -> the positions of the tests that run it


@dataclass
class Mutant:
    path: Path
    tree: Any  # libcst's syntax tree of the file
    mutation: Any

    def source(self) -> str:
        change = self.mutation
        return deep_replace(self.tree, change.original_node, change.mutated_node).code

    def enclosing(self) -> list[ast.stmt]:
        """The statements around the change, from the outermost in."""
        line = self.mutation.source_span.start_line
        statements = (x for x in ast.walk(ast.parse(self.tree.code)) if isinstance(x, ast.stmt))
        return [x for x in statements if x.lineno <= line <= (x.end_lineno or x.lineno)]

    def tests(self, reach: Reach) -> set[int]:
        statement = self.enclosing()[-1]
        lines = range(statement.lineno, (statement.end_lineno or statement.lineno) + 1)
        return set().union(*(reach[str(self.path), line] for line in lines))

    def install(self) -> None:
        """Change the function in place, so that every name already bound to it sees the mutant."""
        parts = self.path.relative_to(PAPER).with_suffix("").parts
        module = importlib.import_module(".".join(["lowloss.paper", *parts]))
        mutated = type(module)(module.__name__)
        exec(compile(self.source(), self.path, "exec"), vars(mutated))
        outermost = self.enclosing()[0]
        names = [outermost.name] if isinstance(outermost, ast.ClassDef) else []
        names.append(self.mutation.contained_by_top_level_function.name.value)
        old, new = (
            inspect.unwrap(reduce(inspect.getattr_static, names, owner))
            for owner in (module, mutated)
        )
        for part in ("__code__", "__defaults__", "__kwdefaults__"):
            setattr(old, part, getattr(new, part))

    def change(self) -> str:
        lines = difflib.unified_diff(self.tree.code.splitlines(), self.source().splitlines(), n=0)
        return "\n".join(line.rstrip() for line in list(lines)[2:])


def all_mutants() -> dict[str, Mutant]:
    mutants = {}
    for path in sorted(PAPER.rglob("*.py")):
        tree, mutations, _, _ = create_mutations(str(path), path.read_text("utf-8"))
        for number, mutation in enumerate(mutations):
            if hasattr(mutation.contained_by_top_level_function, "params"):  # in a function
                mutants[f"{path.relative_to(PAPER)}:{number}"] = Mutant(path, tree, mutation)
    return mutants


def in_a_fork(function: Callable[..., Any], *arguments: Any) -> Any:
    """The function's result, or None if its process ran out of time."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    fork = multiprocessing.get_context("fork")
    process = fork.Process(target=lambda: sender.send(function(*arguments)))
    process.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        process.join()
        if process.exitcode != -signal.SIGPROF:
            raise RuntimeError(f"{function.__name__} ended with code {process.exitcode}") from None
        return None
    finally:
        process.join()


def passes(test: pytest.Item) -> bool:
    return not any(report.failed for report in runtestprotocol(test, log=False))


def survey(tests: list[pytest.Item]) -> tuple[list[float], Reach]:
    """Run the tests on the true code: the CPU time of each, and the lines that it reaches."""
    tracer = coverage.Coverage(data_file=None, config_file=False, include=f"{PAPER}/*")
    seconds = []
    with tracer.collect():
        for position, test in enumerate(tests):
            tracer.switch_context(str(position))
            start = time.process_time()
            if not passes(test):
                raise RuntimeError(f"{test.nodeid} fails without any mutant")
            seconds.append(time.process_time() - start)
    data = tracer.get_data()
    reach: Reach = defaultdict(set)
    for file in data.measured_files():
        for line, contexts in data.contexts_by_lineno(file).items():
            reach[file, line] = {int(context) for context in contexts if context}
    return seconds, reach


def survives(mutant: Mutant, timed_tests: list[tuple[float, pytest.Item]]) -> bool:
    mutant.install()
    for seconds, test in timed_tests:
        signal.setitimer(signal.ITIMER_PROF, 2 * seconds + 5)  # ends the process
        if not passes(test):
            return False
    return True


@dataclass(eq=False)
class Scorer:
    """A pytest plugin that takes over once the tests are collected."""

    samples: dict[str, dict[str, Mutant]]

    def pytest_configure(self) -> None:
        no_shrinking = [hypothesis.Phase.explicit, hypothesis.Phase.generate]
        hypothesis.settings.register_profile("mutants", hypothesis.settings(), phases=no_shrinking)
        hypothesis.settings.load_profile("mutants")

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            raise session.Failed("some tests could not be collected")
        gc.freeze()  # or each fork would copy the memory that its collector visits
        seconds, reach = in_a_fork(survey, session.items)
        for title, sample in self.samples.items():
            outcomes = []
            for name, mutant in sample.items():
                order = sorted(mutant.tests(reach), key=seconds.__getitem__)
                timed_tests = [(seconds[position], session.items[position]) for position in order]
                outcomes.append(in_a_fork(survives, mutant, timed_tests))
                if outcomes[-1]:
                    print(f"\n{name} survives {len(order)} tests\n{mutant.change()}", flush=True)
            killed = f"{len(sample) - outcomes.count(True)} of {len(sample)} killed"
            print(f"\n{title}: {killed}, {outcomes.count(None)} of them by the time limit")
        return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="mutants to try besides the sample")
    parser.add_argument("--count", type=int, default=200, help="the size of the sample")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    mutants = all_mutants()
    if unknown := [name for name in options.names if name not in mutants]:
        parser.error(f"there is no mutant {unknown[0]}")
    drawn = random.Random(options.seed).sample(list(mutants), options.count)
    chosen = {"Named": options.names, f"Sample of the {len(mutants)} mutants": drawn}
    samples = {title: {x: mutants[x] for x in names} for title, names in chosen.items() if names}
    arguments = ["tests/paper", "-q", "--tb=no", "--disable-warnings", "-p", "no:cacheprovider"]
    return pytest.main(arguments, plugins=[Scorer(samples)])


if __name__ == "__main__":
    sys.exit(main())
