"""A real jet-grouted column and a real night of strut loads, whose right results are known."""

import json

from pytest import approx

from store.database import connect
from tests.end_to_end.clients import Api

FILES = ("jet-column.jsonl", "strut-night.jsonl")


def test_the_service_and_check_both_give_the_known_results(service, shared):
    cases = shared / "cases"
    assert service.cli("project", "apply", cases / "project.toml").returncode == 0
    api = Api(service, "real-records")
    for name in FILES:
        with api.device(name.split("-")[0]) as device:
            device.publish(*(cases / name).read_bytes().splitlines())
    api.settle(rig=4119, finished=1, lock_off=1, load=539, rejected=0)
    results = api.get("results")

    checked = service.cli("check", cases / "project.toml", *(cases / name for name in FILES), "--json")
    assert (checked.returncode, json.loads(checked.stdout)) == (1, results)

    column, strut = results["anchors"]["1-39"], results["anchors"]["4P-2"]
    built = column["as_built"]
    assert [built[f"underream_{name}_m"] for name in ("top", "bottom", "length")] == approx(
        [11.43, 21.2, 9.77], abs=0.01
    )
    assert (built["underream_diameter_m"], built["grout_volume_l"]) == (approx(1.89, abs=0.01), approx(27_334, abs=1))
    findings = {each["rule"]: each for each in column["findings"] + strut["findings"]}
    assert {rule: each["status"] for rule, each in findings.items() if each["status"] != "pass"} == {
        "jet.rotation": "warn",
        "jet.passes": "fail",
        "underream.diameter": "unknown",
        "prestress.loss": "fail",
        "prestress.sudden_drop": "fail",
    }
    assert findings["jet.rotation"]["measured"] == approx(4.9, abs=0.06)
    assert findings["prestress.loss"]["measured"] == approx(23.4, abs=0.05)
    assert findings["prestress.loss"]["action"].startswith("Re-stress")
    assert "603 to 548 kN" in findings["prestress.sudden_drop"]["message"]

    def night(time):
        return time and f"2025-12-28T{time}+08:00"

    assert [alarm["rule"] for alarm in results["alarms"][:2]] == ["jet.rotation", "jet.passes"]
    assert [
        (each["rule"], each["raised_at"], each["failed_at"], each["cleared_at"]) for each in results["alarms"][2:]
    ] == [
        ("prestress.loss", night("01:11:55"), night("01:46:27"), None),
        ("cell.implausible", night("03:13:47"), None, night("03:13:52")),
        ("prestress.sudden_drop", night("03:40:34"), night("03:40:34"), None),
    ]
    with connect(service.database_url) as conn:
        assert conn.execute("SELECT rule FROM alarms WHERE withdrawn_at IS NOT NULL").fetchall() == []
