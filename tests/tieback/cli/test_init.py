"""`tieback project init`."""

import json
import subprocess

from tests.servers.service import TIEBACK


def run(folder, *arguments):
    return subprocess.run([*TIEBACK, *arguments], cwd=folder, capture_output=True, encoding="utf-8")


def test_it_writes_a_project_whose_design_has_no_fault(tmp_path):
    assert "tieback project apply project.toml" in run(tmp_path, "project", "init").stdout
    checked = run(tmp_path, "check", "project.toml", "--json")
    assert checked.returncode == 0, checked.stderr
    results = json.loads(checked.stdout)
    assert list(results["anchors"]) == ["MG1-001", "MG1-002"]
    assert results["alarms"] == []


def test_it_overwrites_nothing_and_says_what_is_in_the_way(tmp_path):
    (tmp_path / "mine.toml").write_text("mine")
    for name, cause in (("mine.toml", "exists already"), ("nowhere/new.toml", "No such file")):
        refused = run(tmp_path, "project", "init", name)
        assert refused.returncode == 2
        assert cause in refused.stderr
    assert (tmp_path / "mine.toml").read_text() == "mine"
