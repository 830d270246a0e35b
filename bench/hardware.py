#!/usr/bin/env python3
"""Measure whole designs, in an iCE40 HX8K and in the OSU 0.18 um cells.

Usage: hardware.py NLFSR REGISTER_DIRECTORY [SECTION] [REGISTER]...
The sections are cores, widths, serial and feedback.
"""
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import feedback
from flows import FLIP_FLOP_AREA, Result, in_fpga, in_standard_cells, require_tools, run

MAIN_CIPHERS = ["grain-v1", "grain-128aead", "trivium"]
OTHER_CIPHERS = ["lizard", "acorn", "espresso-keyed", "hitag2"]
WIDTHS = [1, 8, 32]
PORT = re.compile(r"^    (input|output) (?:wire|reg) (?:\[(\d+):0\] )?(\w+)", re.MULTILINE)
HEADING = (f"{'register':16}{'design':28}{'MHz':>6}{'ratio':>7}{'cells':>7}{'Mb/s/cell':>11}"
           f"{'MHz':>9}{'ratio':>7}{'um2':>8}{'kb/s/um2':>10}")


@dataclass
class Figures:
    fpga: Result
    cells: Result


def wrap(module: str, tied_high: str = "") -> tuple[str, int]:
    """Put every port behind a flip-flop, and count those flip-flops.

    A key or a state has more bits than the chip has pins, so its flip-flops are a shift register.
    """
    ports, lines, connections = ["input wire clk"], [], [".clk(clk)"]
    flip_flops = 0
    for direction, top, name in PORT.findall(module):
        width = int(top or 0) + 1
        if name in ("clk", "state"):
            continue
        if name == tied_high:
            connections.append(f".{name}(1'b1)")
            continue
        flip_flops += width
        bits = f"[{width - 1}:0]"
        connections.append(f".{name}({name})")
        if direction == "output":
            ports.append(f"output reg {bits} pin_{name}")
            lines.append(f"wire {bits} {name}; always @(posedge clk) pin_{name} <= {name};")
        elif width > max(WIDTHS):
            ports.append(f"input wire pin_{name}")
            lines.append(f"reg {bits} {name}; always @(posedge clk) {name} <= {{{name}, pin_{name}}};")
        else:
            ports.append(f"input wire {bits} pin_{name}")
            lines.append(f"reg {bits} {name}; always @(posedge clk) {name} <= pin_{name};")
    lines.append(f"nlfsr core ({', '.join(connections)});")
    return "\n".join([module, f"module top ({', '.join(ports)});", *lines, "endmodule\n"]), flip_flops


def measure(module: str, tied_high: str = "") -> Figures:
    """The areas leave out the flip-flops on the ports."""
    verilog, flip_flops = wrap(module, tied_high)
    figures = Figures(in_fpga(verilog), in_standard_cells(verilog))
    figures.fpga.area -= flip_flops
    figures.cells.area -= flip_flops * FLIP_FLOP_AREA
    return figures


def print_row(name: str, label: str, figures: Figures, baseline: Figures, width: int = 1) -> None:
    fpga, cells = figures.fpga, figures.cells
    print(f"{name:16}{label:28}{fpga.mhz:6.0f}{fpga.mhz / baseline.fpga.mhz:7.2f}{fpga.area:7.0f}"
          f"{fpga.mhz * width / fpga.area:11.2f}{cells.mhz:9.0f}{cells.mhz / baseline.cells.mhz:7.2f}"
          f"{cells.area:8.0f}{1000 * cells.mhz * width / cells.area:10.1f}", flush=True)


@cache
def measure_export(nlfsr: str, register: Path, options: str, tied_high: str = "") -> Figures:
    return measure(run([nlfsr, "export", str(register), "--to", "verilog", *options.split()]), tied_high)


def cores(nlfsr: str, register: Path) -> None:
    """The ratios are to the plain export, which has load, enable, inputs and outputs, but no set-up."""
    baseline = measure_export(nlfsr, register, "")
    print_row(register.stem, "plain export", baseline, baseline)
    for options in ("--core --width 1", "--core --width 1 --pipeline 4"):
        print_row("", options.replace(" --width 1", ""), measure_export(nlfsr, register, options), baseline)


def widths(nlfsr: str, register: Path) -> None:
    """The ratios are to the same core without a pipeline."""
    for width in WIDTHS:
        baseline = measure_export(nlfsr, register, f"--core --width {width}")
        print_row(register.stem, f"--width {width}", baseline, baseline, width)
        pipelined = measure_export(nlfsr, register, f"--core --width {width} --pipeline 4")
        print_row("", f"--width {width} --pipeline 4", pipelined, baseline, width)


def serial(nlfsr: str, register: Path) -> None:
    """These are the register alone, with inputs live. A small design has no use for `enable`."""
    baseline = measure_export(nlfsr, register, "--load serial", "enable")
    print_row(register.stem, "--load serial", baseline, baseline)
    options = "--load serial --pipeline 4"
    print_row("", options, measure_export(nlfsr, register, options, "enable"), baseline)


SECTIONS: dict[str, tuple[str, Callable[[str, Path], None], list[str]]] = {
    "cores": (HEADING, cores, MAIN_CIPHERS + OTHER_CIPHERS),
    "widths": (HEADING, widths, MAIN_CIPHERS),
    "serial": (HEADING, serial, MAIN_CIPHERS),
    "feedback": (feedback.HEADING, feedback.print_rows, feedback.REGISTERS),
}


def main(nlfsr: str, directory: str, section: str = "", *names: str) -> None:
    if section and section not in SECTIONS:
        sys.exit(__doc__)
    require_tools()
    for title in [section] if section else SECTIONS:
        heading, print_rows, registers = SECTIONS[title]
        print(f"\n== {title}\n{heading}")
        for name in names or registers:
            print_rows(nlfsr, Path(directory, f"{name}.nlfsr"))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
