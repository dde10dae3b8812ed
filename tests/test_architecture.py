"""The rules of the house that import-linter cannot check."""

import ast
import configparser
from collections import defaultdict
from pathlib import Path

import pytest

import skstylo

PACKAGE = Path(skstylo.__file__).parent
ROOMS_OF_IO = ("documents", "saving", "tables")


def room_of(path):
    first, *rest = path.relative_to(PACKAGE).with_suffix("").parts
    return f"io.{rest[0]}" if first == "io" and rest[0] in ROOMS_OF_IO else first


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def trespasses(sources):
    """Each use of a private attribute that the room never defines, in ``(room, name, source)`` triples."""
    defined, used = defaultdict(set), []
    for room, name, source in sources:
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.ClassDef):
                for member in node.body:
                    targets = getattr(member, "targets", [getattr(member, "target", member)])
                    defined[room] |= {getattr(t, "id", getattr(t, "name", None)) for t in targets}
            elif isinstance(node, ast.Attribute) and is_private(node.attr):
                owner = ast.unparse(node.value)
                if owner == "self" and isinstance(node.ctx, ast.Store):
                    defined[room].add(node.attr)
                # A subclass may use what its base class protects.
                elif owner not in ("self", "cls", "super()"):
                    used.append((room, node.attr, f"{name}:{node.lineno} {owner}.{node.attr}"))
            elif isinstance(node, ast.Call) and ast.unparse(node.func) in ("getattr", "hasattr", "setattr"):
                attribute = getattr(node.args[1], "value", None)
                if (
                    isinstance(attribute, str)
                    and is_private(attribute)
                    and ast.unparse(node.args[0]) != "self"
                ):
                    used.append((room, attribute, f"{name}:{node.lineno} {attribute}"))
    # A named tuple's methods are public, whatever they look like.
    return [place for room, name, place in used if name not in {"_asdict", "_replace", *defined[room]}]


def test_the_search_finds_a_trespass():
    owner = "class A:\n    def __init__(self):\n        self._secret = 1"
    sources = [("a", "a.py", owner), ("a", "same.py", "x._secret"), ("b", "b.py", "x._secret")]
    assert trespasses(sources) == ["b.py:1 x._secret"]


def test_no_room_touches_a_private_attribute_of_another():
    files = sorted(PACKAGE.rglob("*.py"))
    assert trespasses((room_of(f), f.relative_to(PACKAGE), f.read_text("utf-8")) for f in files) == []


def test_notes_never_travel_through_what_the_process_shares():
    shared = ("getLogger", "simplefilter", "exceptions import SkstyloWarning")
    users = [f for f in PACKAGE.rglob("*.py") if any(word in f.read_text("utf-8") for word in shared)]
    assert users == [PACKAGE / "_shared/notes.py"]


def test_every_room_has_a_contract_for_its_door():
    contracts = configparser.ConfigParser()
    if not contracts.read(Path(__file__).parents[1] / ".importlinter"):
        pytest.skip("needs the repository's .importlinter")
    guarded = {contracts[name].get("allowed_importers") for name in contracts.sections()}
    rooms = {room_of(f) for f in PACKAGE.glob("*/**/_[a-z]*.py")} - {"_shared"}
    assert {f"skstylo.{room}" for room in rooms} - guarded == set()
