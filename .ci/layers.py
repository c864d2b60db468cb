"""Checks that each module of the core imports only from those before it."""
import re
import sys
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "crates/cookxml/src"
# Any other module is a user of all these, and none of these may import it.
LAYERS: list[str] = ["report", "name", "input", "object", "library", "builder", "load"]


def forbidden(layer: str, code: str) -> set[str]:
    allowed: set[str] = set(LAYERS[: LAYERS.index(layer) + 1])
    if layer == "load":
        allowed.remove("builder")
    if "object" in allowed:
        # Callbacks take it as an opaque parameter.
        allowed.add("Context")
    # A path from the root would hide which module a name is from, and so would a group.
    return set(re.findall(r"\bcrate::(\w+|\{)", code)) - allowed


wrong: list[str] = []
for path in sorted(SOURCE.rglob("*.rs")):
    parts: tuple[str, ...] = path.relative_to(SOURCE).with_suffix("").parts
    code: str = re.sub(r"//.*", "", path.read_text(encoding="utf-8"))
    if parts[0] in LAYERS:
        wrong += [f"{path}: imports crate::{name}" for name in sorted(forbidden(parts[0], code))]
        if "use " + "super::" * (len(parts) - (parts[-1] == "mod")) in re.sub(r"(?m)^ +use .*", "", code):
            wrong.append(f"{path}: climbs out of its layer with super::")
print(*wrong or ["the core's imports all point one way"], sep="\n")
sys.exit(bool(wrong))
