"""The dashboards against Grafana's own JSON schema."""

import json
import re
from itertools import combinations

import pytest
from jsonschema import Draft7Validator

from dashboards.grafana.provisioning import all_dashboards

every_dashboard = pytest.mark.parametrize("dashboard", all_dashboards(), ids=lambda each: each["uid"])


def relaxed(node):
    """The schema's generator writes "any value" as "any object", and alternatives that overlap as oneOf."""
    if isinstance(node, list):
        return [relaxed(each) for each in node]
    if not isinstance(node, dict):
        return node
    if node.get("additionalProperties") == {} and "properties" not in node:
        node = {key: value for key, value in node.items() if key not in ("type", "additionalProperties")}
    return {"anyOf" if key == "oneOf" else key: relaxed(value) for key, value in node.items()}


@pytest.fixture(scope="module")
def faults(shared):
    def find(document, file, definition):
        schema = relaxed(json.loads((shared / "grafana-schema" / f"{file}.jsonschema.json").read_text("utf-8")))
        validator = Draft7Validator(schema | {"$ref": f"#/definitions/{definition}"})
        return [f"{error.json_path}: {error.message[:200]}" for error in validator.iter_errors(document)]

    return find


@every_dashboard
def test_a_dashboard_and_the_options_of_its_panels_fit_the_schema(dashboard, faults):
    assert faults(dashboard, "dashboard", "Dashboard") == []
    for panel in dashboard["panels"]:
        assert faults(panel, "dashboard", "Panel") == []
        assert faults(panel["options"], panel["type"], "Options") == []
        if custom := panel["fieldConfig"]["defaults"].get("custom"):
            assert faults(custom, panel["type"], "FieldConfig") == []
            for override in panel["fieldConfig"]["overrides"]:
                changed = {each["id"].partition("custom.")[2]: each["value"] for each in override["properties"]}
                changed.pop("", None)
                assert faults(custom | changed, panel["type"], "FieldConfig") == []


def test_the_schema_still_notices_a_misspelt_key(faults):
    dashboard = all_dashboards()[0]
    dashboard["panels"][0]["titel"] = "Rigs"
    assert faults(dashboard, "dashboard", "Dashboard")


@every_dashboard
def test_every_title_is_in_chinese_and_english(dashboard):
    titles = [dashboard["title"], *(panel["title"] for panel in dashboard["panels"])]
    titles += [variable["label"] for variable in dashboard["templating"]["list"]]
    assert [title for title in titles if not re.fullmatch(r"[一-鿿]+ [A-Z][ -~]+", title)] == []


@every_dashboard
def test_no_panel_covers_another(dashboard):
    def cells(x, y, w, h):
        return {(across, down) for across in range(x, x + w) for down in range(y, y + h)}

    areas = [cells(**panel["gridPos"]) for panel in dashboard["panels"]]
    assert not any(one & other for one, other in combinations(areas, 2))
