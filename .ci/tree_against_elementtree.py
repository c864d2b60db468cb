"""Checks that the `tree` example reads each XML file in a folder as Python's ElementTree does."""
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

TREE = Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "debug/examples/tree"


def as_json(element: ElementTree.Element) -> dict:
    children: list = [element.text]
    for child in element:
        children += [as_json(child), child.tail]
    return {"name": element.tag, "attributes": element.attrib, "children": [it for it in children if it]}


def expected(path: Path) -> dict:
    """ElementTree refuses external entities, so it gets their text spliced in."""
    data: bytes = path.read_bytes()
    for name, file in re.findall(rb'<!ENTITY (\w+) SYSTEM "([^"]+)">', data):
        text: bytes = re.sub(rb"^<\?xml.*?\?>", b"", (path.parent / file.decode()).read_bytes())
        data = data.replace(b"&" + name + b";", text)
    return as_json(ElementTree.fromstring(data))


def agrees(path: Path) -> bool:
    output: bytes = subprocess.run([TREE, path], check=True, stdout=subprocess.PIPE).stdout
    return json.loads(output) == expected(path)


files: list[Path] = sorted(Path(sys.argv[1]).iterdir())
wrong: list[str] = [path.name for path in files if not agrees(path)]
print(f"tree: {len(files) - len(wrong)} passed, {len(wrong)} failed", *wrong, sep="\n")
sys.exit(1 if wrong or not files else 0)
