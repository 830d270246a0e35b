"""Compare the forms of a register by their feedback logic alone, in an iCE40 HX8K."""
import json
import re
from pathlib import Path

from flows import folder_with, place_and_route, run, yosys

REGISTERS = ["gammel32", "achterbahn-a0", "achterbahn-a12", "trivium", "grain-v1", "grain-128aead"]
FORMS = {
    "fibonacci": ["fibonacci"],
    "depth": ["galois", "--goal", "depth"],
    "depth, lut 4": ["galois", "--goal", "depth", "--lut", "4"],
}
HEADING = f"{'register':16}{'form':14} levels  gates   LUT levels   LUTs    MHz  ratio"

# Only the feedback logic is kept: no load, no enable, no inputs, and no output function.
WRAPPER = """
module top (input wire clk, output wire out);
    wire [{top}:0] state;
    nlfsr core (.clk(clk), .load(1'b0), .enable(1'b1), .load_state({bits}'b0), .state(state));
    assign out = state[0];
endmodule
"""


def design(nlfsr: str, register: Path, form: list[str]) -> str:
    facts = json.loads(run([nlfsr, "info", str(register), "--json"]))
    settings = [f"--set={name}=0" for name in facts["inputs"]]
    description = run([nlfsr, *form, str(register), *settings])
    module = run([nlfsr, "export", "-", "--to", "verilog"], description)
    return module + WRAPPER.format(bits=facts["bits"], top=facts["bits"] - 1)


def synthesise(folder: Path, script: str, cells: str) -> tuple[int, int]:
    """Give the levels and the number of the cells that match a pattern."""
    log = yosys(folder, f"{script}; tee -o cells stat")
    counts = re.findall(rf"^ +(?:{cells}) +(\d+)$", (folder / "cells").read_text(), re.MULTILINE)
    return int(re.findall(r"Longest topological path .*length=(\d+)", log)[-1]), sum(map(int, counts))


def measure(verilog: str) -> tuple[tuple[int, ...], float]:
    with folder_with(verilog) as folder:
        gates = synthesise(folder, "synth -flatten -noabc -top top; ltp -noff", r"\$_(?:AND|XOR)_")
        tables = synthesise(folder, "synth_ice40 -top top -json top.json; ltp t:SB_LUT4 w:*", "SB_LUT4")
        return gates + tables, place_and_route(folder).mhz


def print_rows(nlfsr: str, register: Path) -> None:
    rates: list[float] = []
    for label, form in FORMS.items():
        figures, rate = measure(design(nlfsr, register, form))
        rates.append(rate)
        columns = "{:7}{:7}{:13}{:7}".format(*figures)
        print(f"{register.stem:16}{label:14}{columns}{rate:7.0f}{rate / rates[0]:7.2f}", flush=True)
