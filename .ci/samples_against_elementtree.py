"""Checks that literal models read the samples of eight formats as Python's ElementTree does."""
import json
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

BIN = Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "debug/examples/samples"
Read = Callable[..., object]


def every(element: Element, path: str, read: Read = str) -> list:
    """What lies at a path, which may end in `@name`. `read` gets a text, unless it is one of this file's functions of an element."""
    steps, _, attribute = path.partition("@")
    found: list[Element] = element.findall(steps.rstrip("/") or ".")
    if attribute:
        return [read(it.get(attribute)) for it in found if attribute in it.attrib]
    return [read(it if getattr(read, "__annotations__", {}).get("it") is Element else text(it)) for it in found]


def one(element: Element, path: str, read: Read = str) -> object:
    (value,) = every(element, path, read) or [None]
    return value


def text(element: Element) -> str:
    is_kept: bool = element.get("{http://www.w3.org/XML/1998/namespace}space") == "preserve"
    return (element.text or "") if is_kept else (element.text or "").strip()


def truth(word: str) -> bool:
    return {"1": True, "true": True, "0": False, "false": False}[word]


def number(word: str) -> int:
    return int(word, 0)


def split(separator: str | None, read: Read = str) -> Read:
    return lambda words: [read(word.strip()) for word in words.split(separator)]


def camt(it: Element) -> dict:
    def date(it: Element) -> dict:
        return {it[0].tag: text(it[0])}

    def balance(it: Element) -> dict:
        amount = {"ccy": one(it, "Amt/@Ccy"), "value": one(it, "Amt", float)}
        return {"kind": one(it, "Tp/CdOrPrtry/Cd"), "amt": amount, "cdt_dbt_ind": one(it, "CdtDbtInd").title(), "dt": one(it, "Dt", date)}

    def entry(it: Element) -> dict:
        return {
            "amt": one(it, "Amt", float),
            "currency": one(it, "Amt/@Ccy"),
            "rvsl_ind": one(it, "RvslInd", truth),
            "bookg_dt": one(it, "BookgDt", date),
            "remarks": every(it, "NtryDtls/TxDtls/RmtInf/Ustrd"),
        }

    def statement(it: Element) -> dict:
        own = {"id": one(it, "Id"), "number": one(it, "LglSeqNb", int), "iban": one(it, "Acct/Id/IBAN")}
        return own | {"balances": every(it, "Bal", balance), "ntry": every(it, "Ntry", entry)}

    return {"id": one(it, "BkToCstmrStmt/GrpHdr/MsgId"), "statements": every(it, "BkToCstmrStmt/Stmt", statement)}


def docx(it: Element) -> dict:
    def run(it: Element) -> dict:
        has_break: bool = it.find("lastRenderedPageBreak") is not None
        return {"script": one(it, "rPr/rFonts/@hint"), "last_rendered_page_break": has_break, "t": every(it, "t")}

    def spacing(it: Element) -> dict:
        return {"after": one(it, "@after", int), "before_lines": one(it, "@beforeLines", int)}

    def paragraph(it: Element) -> dict:
        own = {"para_id": it.get("{http://schemas.microsoft.com/office/word/2010/wordml}paraId"), "style": one(it, "pPr/pStyle/@val")}
        return own | {"spacing": one(it, "pPr/spacing", spacing), "runs": every(it, "r", run)}

    def block(it: Element) -> dict:
        table = lambda: {"widths": every(it, "tblGrid/gridCol/@w", int), "paragraphs": every(it, "tr/tc/p", paragraph)}
        return {"P": paragraph(it)} if it.tag == "p" else {"Tbl": table()}

    return {"blocks": [block(it) for it in it.find("body") if it.tag in ("p", "tbl")], "page_width": one(it, "body/sectPr/pgSz/@w", int)}


def kml(it: Element) -> dict:
    shapes: dict[str, Read] = {
        "Point": lambda it: {"coordinates": one(it, "coordinates", split(",", float))},
        "LineString": lambda it: {"tessellate": one(it, "tessellate", truth), "coordinates": one(it, "coordinates", split(None, split(",", float)))},
        "Polygon": lambda it: {"outline": one(it, "outerBoundaryIs/LinearRing/coordinates", split(None))},
    }

    def placemark(it: Element) -> dict:
        (geometry,) = [{child.tag: shapes[child.tag](child)} for child in it if child.tag in shapes] or [None]
        return {"name": one(it, "name"), "style_url": one(it, "styleUrl"), "geometry": geometry}

    def container(it: Element) -> dict:
        kinds: dict[str, Read] = {"Document": container, "Folder": container, "Placemark": placemark}
        features = [{child.tag: kinds[child.tag](child)} for child in it if child.tag in kinds]
        return {"name": one(it, "name"), "open": one(it, "open", truth), "styles": every(it, "Style/@id"), "features": features}

    return {"document": one(it, "Document", container)}


def mpd(it: Element) -> dict:
    def protection(it: Element) -> dict:
        cenc = "{urn:mpeg:cenc:2013}"
        return {"scheme_id_uri": it.get("schemeIdUri"), "default_kid": it.get(cenc + "default_KID"), "pssh": one(it, cenc + "pssh")}

    def segment(it: Element) -> dict:
        return {"t": one(it, "@t", int), "d": one(it, "@d", int)}

    def representation(it: Element) -> dict:
        return {"id": it.get("id"), "bandwidth": one(it, "@bandwidth", int), "width": one(it, "@width", int)}

    def adaptation_set(it: Element) -> dict:
        return {
            "lang": it.get("lang"),
            "par": one(it, "@par", split(":", int)),
            "content_protection": every(it, "ContentProtection", protection),
            "timescale": one(it, "SegmentTemplate/@timescale", int),
            "segments": every(it, "SegmentTemplate/SegmentTimeline/S", segment),
            "representation": every(it, "Representation", representation),
        }

    def period(it: Element) -> dict:
        return {"duration": it.get("duration"), "base_url": one(it, "BaseURL"), "adaptation_set": every(it, "AdaptationSet", adaptation_set)}

    own = {"kind": one(it, "@type", str.title), "profiles": one(it, "@profiles", split(","))}
    return own | {"title": one(it, "ProgramInformation/Title"), "period": every(it, "Period", period)}


def svd(it: Element) -> dict:
    named = lambda it: {"name": one(it, "name"), "description": one(it, "description")}

    def field(it: Element) -> dict:
        return {"bit_offset": one(it, "bitOffset", int), "access": one(it, "access", lambda word: word.title().replace("-", ""))}

    def register(it: Element) -> dict:
        own = {"named": named(it), "address_offset": one(it, "addressOffset", number), "reset_value": one(it, "resetValue", number)}
        return own | {"fields": every(it, "fields/field", field)}

    def peripheral(it: Element) -> dict:
        own = {"name": one(it, "name"), "base_address": one(it, "baseAddress", number), "interrupts": every(it, "interrupt/value", int)}
        return own | {"registers": every(it, "registers/register", register)}

    own = {"named": named(it), "endian": one(it, "cpu/endian"), "reset_mask": one(it, "resetMask", number)}
    return own | {"peripherals": every(it, "peripherals/peripheral", peripheral)}


def tmx(it: Element) -> dict:
    def value(it: Element) -> dict:
        kind: str = it.get("type", "string")
        read: Read | None = {"string": str, "bool": truth}.get(kind)
        return {kind.title(): {"name": it.get("name"), "value": one(it, "@value", read)}} if read else {"Other": kind}

    def label(it: Element) -> dict:
        return {"halign": it.get("halign"), "content": text(it)}

    def thing(it: Element) -> dict:
        return {"x": one(it, "@x", float), "text": one(it, "text", label), "properties": every(it, "properties/property", value)}

    def layers(owner: Element) -> list[dict]:
        kinds: dict[str, tuple[str, Read]] = {
            "layer": ("Layer", lambda it: {"data": one(it, "data", split(",", int)), "properties": every(it, "properties/property", value)}),
            "objectgroup": ("ObjectGroup", lambda it: {"object": every(it, "object", thing)}),
            "group": ("Group", lambda it: {"layers": layers(it)}),
        }
        return [{kinds[it.tag][0]: {"name": it.get("name")} | kinds[it.tag][1](it)} for it in owner if it.tag in kinds]

    own = {"version": it.get("version"), "tile_width": one(it, "@tilewidth", int), "infinite": one(it, "@infinite", truth)}
    return own | {"tilesets": every(it, "tileset/@source"), "layers": layers(it)}


def urdf(it: Element) -> dict:
    vector: Read = split(None, float)

    def geometry(it: Element) -> dict:
        return {it[0].tag.title(): {name: vector(value) if name == "size" else float(value) for name, value in it[0].attrib.items()}}

    def visual(it: Element) -> dict:
        return {"geometry": one(it, "geometry", geometry), "colour": one(it, "material/color/@rgba", vector)}

    def link(it: Element) -> dict:
        own = {"name": it.get("name"), "mass": one(it, "inertial/mass/@value", float), "centre": one(it, "inertial/origin/@xyz", vector)}
        return own | {"visual": every(it, "visual", visual), "collision": one(it, "collision/geometry", geometry)}

    def joint(it: Element) -> dict:
        limit = {name: one(it, f"limit/@{name}", float) for name in ("lower", "upper")}
        return {it.get("type").title(): {"parent": one(it, "parent/@link"), "limit": limit}}

    return {"name": it.get("name"), "links": every(it, "link", link), "joints": every(it, "joint", joint)}


def xlsx(it: Element) -> dict:
    def cell(it: Element) -> dict:
        return {
            "n": lambda: {"N": {"r": it.get("r"), "v": one(it, "v", float)}},
            "s": lambda: {"S": {"v": one(it, "v", int)}},
            "inlineStr": lambda: {"InlineStr": {"text": one(it, "is/t")}},
        }[it.get("t", "n")]()

    def row(it: Element) -> dict:
        return {"r": one(it, "@r", int), "ht": one(it, "@ht", float), "cells": every(it, "c", cell)}

    def hyperlink(it: Element) -> dict:
        relation = it.get("{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id")
        return {"ref": it.get("ref"), "id": relation, "tooltip": it.get("tooltip")}

    return {
        "dimension": one(it, "dimension/@ref", split(":")),
        "sheet_data": every(it, "sheetData/row", row),
        "merge_count": one(it, "mergeCells/@count", int),
        "merged": every(it, "mergeCells/mergeCell/@ref"),
        "hyperlinks": every(it, "hyperlinks/hyperlink", hyperlink),
    }


def without_own_namespace(path: Path) -> Element:
    root: Element = ElementTree.parse(path).getroot()
    own: str = root.tag[: root.tag.find("}") + 1]
    for element in root.iter():
        element.tag = element.tag.removeprefix(own)
        element.attrib = {name.removeprefix(own): value for name, value in element.attrib.items()}
    return root


wrong: list[str] = []
count: int = 0
for read in (camt, docx, kml, mpd, svd, tmx, urdf, xlsx):
    files: list[Path] = sorted((Path(sys.argv[1]) / read.__name__).iterdir())
    lines: list[bytes] = subprocess.run([BIN, read.__name__, *files], check=True, stdout=subprocess.PIPE).stdout.splitlines()
    wrong += [path.name for path, line in zip(files, lines, strict=True) if json.loads(line) != read(without_own_namespace(path))]
    count += len(files)
print(f"samples: {count - len(wrong)} passed, {len(wrong)} failed", *wrong, sep="\n")
sys.exit(1 if wrong else 0)
