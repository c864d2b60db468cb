"""Runs the W3C's conformance cases through the `tree` example, and holds the results to their floors."""
import json
import os
import subprocess
import sys
from pathlib import Path

TREE = Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "debug/examples/tree"
FLOORS: dict[bool, dict[str, int]] = {
    False: {"no crash": 1598, "valid": 552, "content": 169, "invalid": 222},
    True: {"no crash": 1598, "valid": 552, "content": 169, "invalid": 223, "not-wf": 822},
}

shared = Path(sys.argv[1])
suite = shared / "data/xmlconf"
below: list[str] = []
for validating, floors in FLOORS.items():
    # One case reads an entity from the folder beside its own.
    command = [TREE, "--root", suite] + ["--validate"] * validating
    runner = [sys.executable, shared / "conformance.py", suite] + ["--validating"] * validating
    totals = json.loads(subprocess.run([*runner, "--", *command], check=True, stdout=subprocess.PIPE).stdout.splitlines()[-1])
    print("with" if validating else "without", "validation:", totals)
    below += [f"{kind}: {totals[kind][0]} is below {floor}" for kind, floor in floors.items() if totals[kind][0] < floor]
sys.exit("\n".join(below) or None)
