"""Estimates the kernel's speed beside its baselines, on processors that are not at hand.

Usage: estimate.py ARCHITECTURE TRACED MODEL...

QEMU runs the program of traced.c, and logs each instruction that it executes. Those of one call
are counted, and llvm-mca says how many cycles they would take on each model of a processor. It
takes every branch to be predicted, every load to hit the cache, and no load to wait for a store.
"""

import math
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator

# A long trace is judged by so many stretches of it, spread evenly, of so many instructions each.
STRETCHES = 8
STRETCH = 1500

CODE = re.compile(r"0x([0-9a-f]+):  ((?:(?:[0-9a-f]{2}|[0-9a-f]{8})(?: |$))+)")
EXECUTION = re.compile(r"Trace \d+: \S+ \[[0-9a-f]+/([0-9a-f]+)/\S+ ?(\S*)")

# llvm-mca would charge a hundred cycles for a call.
CALL_OR_RETURN = re.compile(r"(blr?|br|(rep\s+)?retq?|callq?|vzeroupper)\b")

# An instruction that is never executed, in bytes and by name. It marks the end of a block.
SEPARATORS = {"aarch64": (bytes(4), "udf"), "x86_64": (b"\x0f\x0b", "ud2")}


def read_traces(log: Iterable[str]) -> Iterator[list[bytes]]:
    """Gives the blocks of code that run between each pair of marks. QEMU lists a block once, when
    it translates it, and then only names its address each time that it runs."""
    blocks: dict[int, bytes] = {}
    start: int | None = None
    trace: list[bytes] | None = None
    for line in log:
        if line.startswith("IN:"):
            start = None
        elif code := CODE.match(line):
            if start is None:
                start = int(code[1], 16)
                blocks[start] = b""
            blocks[start] += b"".join(bytes.fromhex(number)[::-1] for number in code[2].split())
        elif trace is None:
            if line.endswith(" begin_trace\n"):
                trace = []
        elif execution := EXECUTION.match(line):
            if execution[2] == "end_trace":
                yield trace
                trace = None
            else:
                trace.append(blocks[int(execution[1], 16)])


def run_tool(command: list[str], text: str) -> str:
    return subprocess.run(command, input=text, text=True, check=True, stdout=subprocess.PIPE).stdout


def disassemble(trace: list[bytes], architecture: str) -> list[str]:
    """QEMU's own listing will not do, since it misreads some instructions of AVX2."""
    separator, separator_name = SEPARATORS[architecture]
    blocks = list(set(trace))
    text = run_tool(["llvm-mc-19", "--disassemble", f"-triple={architecture}"],
                    " ".join(hex(byte) for block in blocks for byte in block + separator))

    listings: list[list[str]] = [[]]
    for line in map(str.strip, text.splitlines()):
        if line.startswith(separator_name):
            listings.append([])
        elif line and not line.startswith((".", "#", "//")):
            listings[-1].append(line)
    listing_of = dict(zip(blocks, listings[:-1], strict=True))
    return [instruction for block in trace for instruction in listing_of[block]]


def sample(trace: list[str]) -> list[str]:
    if len(trace) <= STRETCHES * STRETCH:
        return trace
    apart = len(trace) // STRETCHES
    starts = range((apart - STRETCH) // 2, STRETCHES * apart - STRETCH + 1, apart)
    return [instruction for start in starts for instruction in trace[start:start + STRETCH]]


def count_cycles(trace: list[str], architecture: str, model: str) -> float:
    judged = sample(trace)
    source = [line for line in judged if not CALL_OR_RETURN.match(line)]
    report = run_tool(["llvm-mca-19", f"-mtriple={architecture}", f"-mcpu={model}", "-iterations=1",
                       "-all-views=false", "-summary-view"], "\n".join(source) + "\n")
    return int(report.split("Total Cycles:")[1].split()[0]) * len(trace) / len(judged)


def measure(architecture: str, program: str, lanes: int,
            models: list[str]) -> list[tuple[str, list[float]]]:
    """Gives each register's ratios to its best baseline: in instructions, and on each model."""
    tuning = "amd" if models[0].startswith("znver") else "intel"
    with tempfile.TemporaryFile("w+") as names:
        command = [f"qemu-{architecture}", "-d", "in_asm,exec,nochain", program, str(lanes), tuning]
        with subprocess.Popen(command, stdout=names, stderr=subprocess.PIPE, text=True) as qemu:
            assert qemu.stderr
            traces = (disassemble(blocks, architecture) for blocks in read_traces(qemu.stderr))
            costs = [[len(trace)] + [count_cycles(trace, architecture, model) for model in models]
                     for trace in traces]
        if qemu.returncode != 0:
            sys.exit(f"estimate: {program} failed")
        names.seek(0)
        subjects = [line.split("\t") for line in names]

    rows = []
    for name, count in subjects:
        (library, *baselines), costs = costs[:1 + int(count)], costs[1 + int(count):]
        rows.append((name, [min(others) / own for own, *others in zip(library, *baselines)]))
    return rows


def print_row(name: str, ratios: Iterable[float]) -> None:
    print(f"{name:22}" + "".join(f" {ratio:12.2f}" for ratio in ratios), flush=True)


def main() -> None:
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    architecture, program, *models = sys.argv[1:]
    os.environ.setdefault("BASELINE_GCC", f"{architecture}-linux-gnu-gcc")
    os.environ.setdefault("BASELINE_CLANG", f"clang --target={architecture}-linux-gnu")
    # QEMU has no AVX-512. Code for a later core than Haswell has gathers, some of which crash it.
    os.environ.setdefault("BASELINE_ARCH", "armv8-a" if architecture == "aarch64" else "haswell")

    for lanes in (1, 64, 256):
        title = "One stream" if lanes == 1 else f"{lanes} lanes"
        print(f"{title}: estimated ratios to the baseline")
        print(f"{'register':22}" + "".join(f" {name:>12}" for name in ["instructions", *models]))
        rows = measure(architecture, program, lanes, models)
        for name, ratios in rows:
            print_row(name, ratios)
        columns = zip(*(ratios for _, ratios in rows))
        print_row("geometric mean", (math.prod(column) ** (1 / len(rows)) for column in columns))
        print()


if __name__ == "__main__":
    main()
