"""From one JSON value to a record, or to the reason why it is none."""

import math
import re
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

import msgspec
from msgspec import inspect

from ingest.times import parse_time
from qa_rules.project_file import nearest
from qa_rules.records import RECORD_TYPES, Record
from store.records import Received

DEEPEST_NESTING = 16
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_FIELDS = {kind: frozenset(shape.__struct_fields__) for kind, shape in RECORD_TYPES.items()}
_TEXT_FIELDS = frozenset({"note"})
_encode = msgspec.json.Encoder(order="sorted").encode


def read_record(item: object, zone: ZoneInfo, now: datetime, default_anchor: str | None = None) -> Received:
    """Raises ValueError with the field and the cause."""
    if not isinstance(item, dict):
        raise ValueError(f"a record is a JSON object, not {_json_type(item)}")
    fields = dict(item)
    kind = fields.pop("kind", None)
    if not isinstance(kind, str) or kind not in RECORD_TYPES:
        found = "missing" if kind is None else f"{kind!r:.40} is unknown"
        raise ValueError(f"kind: {found}; it is one of {', '.join(RECORD_TYPES)}")
    anchor = _anchor(fields.pop("anchor", None), default_anchor)
    if fields.get("time") is None:
        raise ValueError("time: missing")
    time = parse_time(fields.pop("time"), zone, now)

    # One spelling for each value, so that records equal in every field have equal bytes.
    known = _FIELDS[kind]
    body = {}
    for name, value in fields.items():
        if type(value) is not float or not math.isfinite(value):
            value = _measurement(name, value) if name in known else _kept(_text(name, name), value, 0)
        if value is not None:
            body[name if name in known else _text(name, name)] = value
    try:
        record: Record = msgspec.convert({**body, "anchor": anchor, "time": time}, RECORD_TYPES[kind])
    except msgspec.ValidationError as error:
        raise ValueError(_reworded(str(error), kind, fields)) from None
    return Received(record, _encode(body))


def _anchor(value: object, default: str | None) -> str:
    if value is None and default is not None:
        return default
    if isinstance(value, int) and not isinstance(value, bool):
        value = str(value)
    if not isinstance(value, str) or not 0 < len(value) <= 200:
        raise ValueError("anchor: missing" if value in (None, "") else "anchor: an id is text of up to 200 characters")
    return _text("anchor", value)


def _measurement(name: str, value: Any) -> Any:
    """A known field's value, with None for one that was not measured."""
    if isinstance(value, list):
        return [_kept(name, item, 1) if isinstance(item, list) else _measurement(name, item) for item in value]
    if isinstance(value, str) and name not in _TEXT_FIELDS:
        value = value.strip().lower()
        if value in ("", "nan"):
            return None
        value = float(value) if _NUMBER.fullmatch(value) else value
    if isinstance(value, float) and math.isinf(value):
        raise ValueError(f"{name}: infinity is not a measurement")
    return _kept(name, value, 0)


def _kept(name: str, value: Any, depth: int) -> Any:
    """Any value, in the one form in which it is stored."""
    if depth > DEEPEST_NESTING:
        raise ValueError(f"{name!r:.40}: nested more than {DEEPEST_NESTING} deep")
    match value:
        case bool() | None:
            return value
        case int():
            return float(value) if abs(value) <= 2**53 else value
        case float():
            return None if math.isnan(value) else str(value) if math.isinf(value) else value
        case str():
            return _text(name, value)
        case list():
            return [_kept(name, item, depth + 1) for item in value]
        case _:
            return {_text(name, key): _kept(name, item, depth + 1) for key, item in value.items()}


def _text(name: str, value: str) -> str:
    if _UNSTORABLE.search(value):
        raise ValueError(f"{name!r:.40}: text cannot hold a NUL or a broken Unicode character")
    return value


def _reworded(message: str, kind: str, fields: dict[str, Any]) -> str:
    if missing := re.fullmatch(r"Object missing required field `(\w+)`", message):
        name = missing[1]
        if name in fields:
            return f"{name}: {fields[name]!r} is no value, and a {kind} record needs one"
        hint = nearest(name, set(fields) - _FIELDS[kind]).replace("did you mean", "is it")
        return f"{name}: missing, and a {kind} record needs it{hint}"
    cause, _, path = message.partition(" - at `$.")
    name = re.split(r"\W", path)[0]
    if not name:
        return message
    if cause.startswith("Invalid enum value"):
        cause = f"it is one of {', '.join(_choices(kind, name))}"
    cause = cause.replace(" | null", "").replace("`float`", "a number").split(", got")[0]
    return f"{name}: {fields[name]!r:.60} cannot be used; {cause[0].lower()}{cause[1:]}"


def _choices(kind: str, name: str) -> list[str]:
    shape = inspect.type_info(RECORD_TYPES[kind])
    assert isinstance(shape, inspect.StructType)
    field = next(field.type for field in shape.fields if field.name == name)
    members = field.types if isinstance(field, inspect.UnionType) else (field,)
    return [str(value) for member in members if isinstance(member, inspect.LiteralType) for value in member.values]


def _json_type(value: object) -> str:
    return {list: "a list", str: "text", bool: "true or false", type(None): "null"}.get(type(value), "a number")
