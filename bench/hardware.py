#!/usr/bin/env python3
"""Synthesise each register's forms with Yosys, and place them on an iCE40 HX8K with nextpnr.

Usage: hardware.py NLFSR REGISTER_DIRECTORY [NAME]...
"""
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

REGISTERS = ["gammel32", "achterbahn-a0", "achterbahn-a12", "trivium", "grain-v1", "grain-128aead"]
FORMS = {
    "fibonacci": ["fibonacci"],
    "depth": ["galois", "--goal", "depth"],
    "depth, lut 4": ["galois", "--goal", "depth", "--lut", "4"],
}
SEEDS = range(1, 10)

# Only the feedback logic is kept: no load, no enable, no inputs, and no output function.
WRAPPER = """
module top (input wire clk, output wire out);
    wire [{top}:0] state;
    nlfsr core (.clk(clk), .load(1'b0), .enable(1'b1), .load_state({bits}'b0), .state(state));
    assign out = state[0];
endmodule
"""


def run(command: list[str], text: str = "", cwd: Path | None = None) -> str:
    done = subprocess.run(command, input=text, cwd=cwd, text=True, capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def design(nlfsr: str, register: Path, form: list[str]) -> str:
    facts = json.loads(run([nlfsr, "info", str(register), "--json"]))
    settings = [f"--set={name}=0" for name in facts["inputs"]]
    description = run([nlfsr, *form, str(register), *settings])
    module = run([nlfsr, "export", "-", "--to", "verilog"], description)
    return module + WRAPPER.format(bits=facts["bits"], top=facts["bits"] - 1)


def synthesise(folder: Path, script: str, cells: str) -> tuple[int, int]:
    """Give the levels and the number of the cells that match a pattern."""
    log = run(["yosys", "-p", f"read_verilog top.v; {script}; tee -o cells stat"], cwd=folder)
    counts = re.findall(rf"^ +(?:{cells}) +(\d+)$", (folder / "cells").read_text(), re.MULTILINE)
    return int(re.findall(r"Longest topological path .*length=(\d+)", log)[-1]), sum(map(int, counts))


def clock_rate(folder: Path, seed: int) -> float:
    report = folder / f"report{seed}.json"
    run(["nextpnr-ice40", "--hx8k", "--package", "ct256", "--json", "top.json", "--quiet",
         "--seed", str(seed), "--report", report.name], cwd=folder)
    (clock,) = json.loads(report.read_text())["fmax"].values()
    return float(clock["achieved"])


def measure(verilog: str) -> tuple[tuple[int, ...], float]:
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(os.cpu_count()) as pool:
        folder = Path(name)
        (folder / "top.v").write_text(verilog)
        gates = synthesise(folder, "synth -flatten -noabc -top top; ltp -noff", r"\$_(?:AND|XOR)_")
        tables = synthesise(folder, "synth_ice40 -top top -json top.json; ltp t:SB_LUT4 w:*", "SB_LUT4")
        return gates + tables, statistics.median(pool.map(partial(clock_rate, folder), SEEDS))


def main(nlfsr: str, directory: str, *names: str) -> None:
    for tool in ("yosys", "nextpnr-ice40"):
        if not shutil.which(tool):
            sys.exit(f"{tool} is not installed; try 'make deps bench-hardware'")
    print(f"{'register':16}{'form':14} levels  gates   LUT levels   LUTs    MHz  ratio")
    for name in names or REGISTERS:
        rates: list[float] = []
        for label, form in FORMS.items():
            figures, rate = measure(design(nlfsr, Path(directory, f"{name}.nlfsr"), form))
            rates.append(rate)
            columns = "{:7}{:7}{:13}{:7}".format(*figures)
            print(f"{name:16}{label:14}{columns}{rate:7.0f}{rate / rates[0]:7.2f}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
