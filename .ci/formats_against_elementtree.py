"""Checks that derived models and path rules read a few fields of real files as Python's ElementTree does."""
import json
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

BIN = Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "debug/examples"


def text(element: Element, path: str) -> str | None:
    found = element.findtext(path)
    return found and found.strip()


def rss(root: Element) -> list[str]:
    line = lambda it: f"{text(it, 'title')} <{text(it, 'link')}>"
    return [line(root.find("channel"))] + [f"- {line(item)}" for item in root.findall("channel/item")]


def feed(root: Element) -> dict:
    def entry(it: Element) -> dict:
        width = int(it.find("{http://search.yahoo.com/mrss/}thumbnail").get("width"))
        return {"title": text(it, "title"), "content": text(it, "content"), "thumbnail": {"width": width}}

    return {
        "lang": root.get("{http://www.w3.org/XML/1998/namespace}lang"),
        "title": text(root, "title"),
        "link": [{"href": it.get("href")} for it in root.findall("link")],
        "entry": [entry(it) for it in root.findall("entry")],
    }


def gpx(root: Element) -> dict:
    def point(it: Element) -> dict:
        ele, fix = text(it, "ele"), text(it, "fix")
        fix = fix and {"dgps": "Dgps", "3d": "Spatial"}.get(fix, {"Other": fix})
        return {"lat": float(it.get("lat")), "ele": ele and float(ele), "fix": fix}

    track = lambda it: {"name": text(it, "name"), "trkseg": [point(it) for it in it.findall("trkseg/trkpt")]}
    return {
        "creator": root.get("creator"),
        "wpt": [point(it) for it in root.findall("wpt")],
        "trk": [track(it) for it in root.findall("trk")],
    }


def nlog(root: Element) -> dict:
    def target(it: Element) -> dict:
        kind, inner = it.get("{http://www.w3.org/2001/XMLSchema-instance}type"), [target(it) for it in it]
        if kind == "AsyncWrapper":
            return {kind: {"queue_limit": int(it.get("queueLimit")), "target": inner[0]}}
        return {kind: {"file_name": it.get("fileName")} if kind == "File" else {"target": inner}}

    return {
        "targets": [target(it) for it in root.findall("targets/target")],
        "rules": [{"min_level": it.get("minlevel"), "write_to": it.get("writeTo")} for it in root.findall("rules/logger")],
    }


def project(root: Element) -> dict:
    def build(owner: Element) -> dict | None:
        plugins = [plugin(it) for it in owner.findall("build/plugins/plugin")]
        return None if owner.find("build") is None else {"plugins": plugins}

    plugin = lambda it: {"artifact_id": text(it, "artifactId"), "version": text(it, "version")}
    return {
        "artifact_id": text(root, "artifactId"),
        "parent": plugin(root.find("parent")),
        "build": build(root),
        "profiles": [{"id": text(it, "id"), "build": build(it)} for it in root.findall("profiles/profile")],
        "properties": {it.tag: (it.text or "").strip() for it in root.find("properties")},
    }


def agrees(path: Path) -> bool:
    root = ElementTree.parse(path).getroot()
    own_namespace = root.tag[: root.tag.find("}") + 1]
    for element in root.iter():
        element.tag = element.tag.removeprefix(own_namespace)
    output = lambda it: subprocess.run([BIN / it, path], check=True, stdout=subprocess.PIPE).stdout.decode()
    if root.tag == "rss":
        return output("feed").splitlines() == output("feed_rules").splitlines() == rss(root)
    return json.loads(output("formats")) == {"feed": feed, "gpx": gpx, "nlog": nlog, "project": project}[root.tag](root)


data = Path(sys.argv[1])
files: list[Path] = sorted((data / "formats").iterdir()) + [data / "xml/maven-commons-parent-pom.xml"]
wrong: list[str] = [path.name for path in files if not agrees(path)]
print(f"formats: {len(files) - len(wrong)} passed, {len(wrong)} failed", *wrong, sep="\n")
sys.exit(1 if wrong else 0)
