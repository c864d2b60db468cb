"""Spoils the literal models of the samples, one field at a time, and counts the slips that an error or the coverage names."""
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
LEAST_SHARE = 0.95
# A field, after any options of its own, which come before it on a line.
FIELD = re.compile(r"(?:#\[cook\((?P<options>[^\]]*)\)\]\s+)?(?P<name>(?:r#)?[a-z_]+): (?=[A-Z\[a-z(])")
OPTION = re.compile(r'(\w+)(?: = ("[^"]*"))?')
PROGRAM = """#![allow(dead_code, unused_imports)]
use cookxml::{Cook, Coverage};

/// Prints the errors and the fields that nothing filled, on one line.
fn try_model<T: Cook>(format: &str) {
    let (mut said, mut all) = (String::new(), Coverage::default());
    match cookxml::library_for::<T>() {
        Err(error) => said = error.to_string(),
        Ok(library) => for file in std::fs::read_dir(std::env::args().nth(1).unwrap() + "/" + format).unwrap() {
            let (loaded, coverage) = library.loader().load_with_coverage::<T>(file.unwrap().path().as_path());
            said.extend(loaded.err().map(|error| error.to_string()));
            all.merge(coverage);
        },
    }
    said.extend(all.unfilled().map(|field| format!(" unfilled `{}` cure:{}", field.name(), field.option().unwrap_or(""))));
    println!("{}", said.replace('\\n', " "));
}
"""


def misspelt(name: str) -> str:
    """With its last letter doubled, which no folding undoes."""
    return name + name[-1]


def slips(item: str) -> Iterator[tuple[str, str, list[str]]]:
    """Each way to spoil a type: what is done, its new source, and the words of which a report must have one."""
    for field in FIELD.finditer(item):
        name: str = field["name"].removeprefix("r#")
        options: list[tuple[str, str]] = OPTION.findall(field["options"] or "")

        def changed(options: list[tuple[str, str]], name: str) -> str:
            written: str = ", ".join(f"{key} = {value}" if value else key for key, value in options)
            return f"{item[: field.start()]}#[cook({written})] r#{name}: {item[field.end() :]}"

        names: list[str] = [name] + [re.split("[/@]", value.strip('"'))[-1] for key, value in options if key in ("rename", "path")]
        for at, (key, value) in enumerate(options):
            yield f"without {key}", changed(options[:at] + options[at + 1 :], name), names
            if key in ("rename", "path", "wrapped") and value != '"*"':
                spoilt = [*options[:at], (key, f'"{misspelt(value[1:-1])}"'), *options[at + 1 :]]
                yield f"misspelt {key}", changed(spoilt, name), names + [misspelt(it) for it in names]
        if not {key for key, _ in options} & {"rename", "path", "text", "children", "inherit"}:
            yield "misspelt field", changed(options, misspelt(name)), [misspelt(name)]


def with_holders(types: dict[str, str], spoilt: str) -> set[str]:
    """Only these need to be compiled again."""
    found: set[str] = {spoilt}
    while more := {name for name, item in types.items() if name not in found and found & set(re.findall(r"\w+", item))}:
        found |= more
    return found


modules: list[str] = []
calls: list[str] = []
cases: list[tuple[str, str, list[str]]] = []
for path in sorted((ROOT / "tests/real_files/samples").glob("*.rs")):
    items: list[str] = re.sub(r"(?m)^(//!|use serde).*\n|, Serialize|pub ", "", path.read_text(encoding="utf-8")).split("\n\n")
    types: dict[str, str] = {found[1]: item for item in items if (found := re.search(r"(?m)^(?:struct|enum) (\w+)", item))}
    if not types:
        continue
    root: str = next(iter(types))
    variants: list[str] = []
    for name, item in types.items():
        for kind, spoilt, words in slips(item):
            again: str = "\n".join(spoilt if it == name else types[it] for it in with_holders(types, name))
            variants.append(f"pub mod m{len(cases)} {{ use super::*; {again} pub fn run() {{ crate::try_model::<{root}>({path.stem!r}) }} }}".replace("'", '"'))
            calls.append(f"{path.stem}::m{len(cases)}::run();")
            cases.append((kind, f"{path.stem} {name}.{words[0]}", words))
    modules.append(f"mod {path.stem} {{ {' '.join(items)} {' '.join(variants)} }}")

crate: Path = TARGET / "slips"
(crate / "src").mkdir(parents=True, exist_ok=True)
manifest = f'[package]\nname = "slips"\nedition = "2024"\n[dependencies]\ncookxml = {{ path = "{ROOT}/crates/cookxml" }}\n[workspace]\n'
(crate / "Cargo.toml").write_text(manifest, encoding="utf-8")
(crate / "src/main.rs").write_text("\n".join([PROGRAM, *modules, "fn main() {", *calls, "}"]), encoding="utf-8")
shutil.copy(ROOT / "Cargo.lock", crate)
command: list[str] = ["cargo", "run", "-q", "--", str(Path(sys.argv[1]).resolve())]
reports: list[str] = subprocess.run(command, cwd=crate, check=True, stdout=subprocess.PIPE, text=True, env=os.environ | {"CARGO_TARGET_DIR": str(crate / "target")}).stdout.splitlines()

fold = lambda name: re.sub("[-_]", "", name).lower()
tried, named, cured = Counter(), Counter(), Counter()
for (kind, place, words), report in zip(cases, reports, strict=True):
    # A name counts where a report quotes it, at the end of a path or of `Type.field`.
    quoted: set[str] = {fold(re.split("[./@:}]", name)[-1]) for name in re.findall(r"[`<]([^`<> ]+)[`>]", report)}
    is_named: bool = any(fold(word) in quoted for word in words)
    tried[kind] += 1
    named[kind] += is_named
    cured[kind] += is_named and bool(re.search(r"cure:\w|#\[cook\(|did you mean", report))
    if not is_named:
        print(f"not named: {place}, {kind}: {report[:200] or 'nothing is reported'}")
for kind in sorted(tried):
    print(f"{kind}: {named[kind]} of {tried[kind]} named, {cured[kind]} with advice")
print(f"slips: {named.total()} of {tried.total()} are named")
sys.exit(named.total() < LEAST_SHARE * tried.total())
