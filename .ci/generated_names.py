"""Checks that the test of the derive's hygiene has every name that the derive can write."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
KEYWORDS: set[str] = set("_ as const false fn for impl let match mut Self static true use where".split())


def quoted_code(source: str) -> list[str]:
    """The inside of each `quote!` and its kin."""
    found: list[str] = []
    for start in re.finditer(r"quote(_spanned)?! ?[({]", source):
        depth, end = 1, start.end()
        while depth:
            depth += (source[end] in "({[") - (source[end] in ")}]")
            end += 1
        code: str = source[start.end() : end]
        found.append(code.split("=>", 1)[1] if start[1] else code)
    return found


written: set[str] = set()
for path in (ROOT / "crates/cookxml-derive/src").rglob("*.rs"):
    for code in quoted_code(re.sub(r"//.*", "", path.read_text(encoding="utf-8"))):
        written.update(re.findall(r"(?<![#\w'])[A-Za-z_]\w*", code))
test: str = (ROOT / "tests/features/derive_names.rs").read_text(encoding="utf-8")
missing: set[str] = written - KEYWORDS - set(test.split("// The names.")[1].split())
print(f"tests/features/derive_names.rs lacks: {' '.join(sorted(missing))}" if missing else f"{len(written)} names are tested")
sys.exit(bool(missing))
