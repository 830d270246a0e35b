"""Take Verilog whose top module is `top` through an FPGA flow or a standard-cell flow."""
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

SEEDS = range(1, 10)
LIBERTY = Path(os.environ.get("LIBERTY", "/usr/share/qflow/tech/osu018/osu018_stdcells.lib"))
FLIP_FLOP_AREA = 96  # of DFFPOSX1, in square micrometres

# With these, ABC buffers and sizes the gates, as if a flip-flop drove each input and read each output.
CONSTRAINTS = "set_driving_cell BUFX2\nset_load 0.01\n"
TIMING_SCRIPT = """
read_liberty {liberty}
read_verilog cells.v
link_design top
create_clock -name clk -period 10 [get_ports clk]
report_checks -digits 4
"""


@dataclass
class Result:
    mhz: float
    area: float  # logic cells, or square micrometres


def run(command: list[str], text: str = "", cwd: Path | None = None) -> str:
    done = subprocess.run(command, input=text, cwd=cwd, text=True, capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def require_tools() -> None:
    missing = [tool for tool in ("yosys", "nextpnr-ice40", "sta") if not shutil.which(tool)]
    if missing or not LIBERTY.exists():
        sys.exit(f"{missing[0] if missing else LIBERTY} is missing; try 'make deps bench-hardware'")


@contextmanager
def folder_with(verilog: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        Path(name, "top.v").write_text(verilog)
        yield Path(name)


def yosys(folder: Path, script: str) -> str:
    return run(["yosys", "-p", f"read_verilog top.v; {script}"], cwd=folder)


def place_and_route(folder: Path) -> Result:
    """Give the median over the seeds for the netlist top.json, on an iCE40 HX8K."""
    def with_seed(seed: int) -> Result:
        name = f"report{seed}.json"
        run(["nextpnr-ice40", "--hx8k", "--package", "ct256", "--json", "top.json", "--quiet",
             "--seed", str(seed), "--report", name], cwd=folder)
        report = json.loads((folder / name).read_text())
        (clock,) = report["fmax"].values()
        return Result(clock["achieved"], report["utilization"]["ICESTORM_LC"]["used"])

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(with_seed, SEEDS))
    return Result(statistics.median(result.mhz for result in results), results[0].area)


def in_fpga(verilog: str) -> Result:
    with folder_with(verilog) as folder:
        yosys(folder, "synth_ice40 -top top -json top.json")
        return place_and_route(folder)


def in_standard_cells(verilog: str) -> Result:
    """The clock is that of the worst path between flip-flops, before layout."""
    with folder_with(verilog) as folder:
        (folder / "constraints").write_text(CONSTRAINTS)
        (folder / "timing.tcl").write_text(TIMING_SCRIPT.format(liberty=LIBERTY))
        log = yosys(folder, f"synth -flatten -top top; dfflibmap -liberty {LIBERTY}; "
                    f"abc -liberty {LIBERTY} -constr constraints; "
                    f"splitnets -ports; opt_clean -purge; stat -liberty {LIBERTY}; "
                    "write_verilog -noattr cells.v")
        timing = run(["sta", "-no_splash", "-exit", "timing.tcl"], cwd=folder)
    slack = float(re.findall(r"(\S+)\s+slack", timing)[0])
    return Result(1000 / (10 - slack), float(re.findall(r"Chip area .*: (\S+)", log)[-1]))
