"""The rows of a GeoJSON FeatureCollection of points, read one feature at a time."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from reliability.schema import Refusal
from toolkit.tables.features import Locate, feature_headings, feature_row, on_datum, on_system
from toolkit.tables.json_rows import json_objects, json_value_at, names_in
from toolkit.tables.limits import BadRow, Cell, Rows, shown

_START = re.compile(r'\s*\{\s*"')
_MEMBER = re.compile(r'\s*[{,]\s*"([^"]{0,200})"\s*:\s*')
_MOST_MEMBERS = 100
_CODE = re.compile(r"(?i)(EPSG|ESRI)\D(?:.*\D)?(\d{4,6})$")


def is_json_object(text: str) -> bool:
    """Whether the text starts as a JSON object does."""
    return bool(_START.match(text))


class FeatureCollection:
    """A GeoJSON text, with the `headings` found in its first so many features, or in all."""

    def __init__(self, text: str, features: int | None) -> None:
        self._text = text
        self._members: dict[str, Any] = {}
        self.headings = feature_headings(
            names_in(_properties(f) for _, f in islice(self._features(), features))
        )

    def rows(self) -> Rows:
        """Yield the cells of each feature, the first of which is row 1."""
        locate = self._locator()
        for number, feature in self._features():
            yield number, self._row(feature, locate)

    def _features(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Yield each feature, and note the collection's other members on the way."""
        place, found = 0, False
        for _ in range(_MOST_MEMBERS):
            if not (member := _MEMBER.match(self._text, place)):
                break
            if member[1] == "features" and not found:
                place, found = (yield from json_objects(self._text, member.end())), True
            else:
                self._members[member[1]], place = json_value_at(self._text, member.end(), shown(member[1]))
        if self._text[place:].strip() != "}":
            raise Refusal("The JSON is broken, or cut short.")
        if self._members.get("type") == "Feature":
            yield 1, self._members
        elif not found or self._members.get("type") != "FeatureCollection":
            raise Refusal("JSON should be an array of objects, or a GeoJSON FeatureCollection.")

    def _locator(self) -> Locate:
        # RFC 7946 allows only WGS84, but GIS programs still write the `crs` of its forerunner.
        match self._members.get("crs"):
            case None:
                return on_datum("WGS84")
            case {"properties": {"name": str(name)}} if name.upper().endswith("CRS84"):
                return on_datum("WGS84")
            case {"properties": {"name": str(name)}} if code := _CODE.search(name[:200]):
                return on_system(f"{code[1].upper()}:{code[2]}")
        raise Refusal("The file's “crs” names no EPSG code. Save it in WGS84.")

    def _row(self, feature: dict[str, Any], locate: Locate) -> list[Cell]:
        match feature.get("geometry"):
            case None | {"coordinates": []}:
                point = None
            case {"type": "Point", "coordinates": [float(x), float(y), *_]} | {
                "type": "MultiPoint",
                "coordinates": [[float(x), float(y), *_]],
            }:
                point = x, y
            case {"type": str(shape)} if shape != "Point":
                return BadRow(f"Its shape is {shown(shape)}, and only single points can be read.")
            case _:
                return BadRow("Its geometry should be a point, with two numbers.")
        return feature_row(_properties(feature), point, self.headings, locate)


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    return properties if isinstance(properties := feature.get("properties"), dict) else {}
