"""Checks that `cookxml-view dump` builds each document in a folder as CookSwing did, by its expected.jsonl."""
import json
import os
import subprocess
import sys
from pathlib import Path

VIEWER = Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "debug/cookxml-view"


def as_dump(node: dict) -> dict:
    dump: dict = {"tag": node["class"].removeprefix("J").lower()}
    dump.update({key: node[key] for key in ("text", "title") if node.get(key)})
    if "at" in node:
        dump["at"] = node["at"][:4] if isinstance(node["at"], list) else node["at"]
    if node.get("children"):
        dump["children"] = [as_dump(child) for child in node["children"]]
    return dump


def agrees(folder: Path, case: dict) -> bool:
    run = subprocess.run([VIEWER, "dump", "--root", folder, folder / case["file"]], check=True, capture_output=True, text=True)
    # The documents name an absent icon. Any other error is ours.
    errors: list[str] = [line for line in run.stderr.splitlines() if line.startswith("error: ")]
    ours: list[str] = [line for line in errors if "iDrop.png" not in line]
    print(*ours, sep="\n", end="\n" if ours else "")
    return not ours and json.loads(run.stdout) == as_dump(case["tree"])


folder = Path(sys.argv[1])
cases: list[dict] = [json.loads(line) for line in (folder / "expected.jsonl").read_text().splitlines()]
wrong: list[str] = [case["file"] for case in cases if not agrees(folder, case)]
print(f"dump: {len(cases) - len(wrong)} passed, {len(wrong)} failed", *wrong, sep="\n")
sys.exit(1 if wrong or not cases else 0)
