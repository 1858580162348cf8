"""`tieback demo` as a newcomer runs it, with real devices' traffic over the real broker."""

import httpx

from tests.servers.service import Service
from tests.servers.waiting import wait_for
from tests.tieback.demo import planted

# The rig's own pace takes two minutes of this.
LIMIT_S = 400


def get(demo, route, **query):
    url = f"{demo.web_url}/api/v1/projects/demo/{route}"
    headers = {"Authorization": f"Bearer {demo.admin_token}"}
    response = httpx.get(url, params=query, headers=headers, timeout=60, trust_env=False)
    return response.json() if response.is_success else None


def wait_for_pressure(demo, anchor, status):
    def reached():
        results = get(demo, "results", anchor=anchor)
        findings = results["anchors"][anchor]["findings"] if results else []
        return any(each["rule"] == "jet.pressure" and each["status"] == status for each in findings)

    wait_for(reached, f"jet.pressure of {anchor} at {status}", LIMIT_S)


def wait_for_statuses(demo, statuses):
    def reached():
        return planted.statuses_in(get(demo, "results"), statuses) == statuses

    wait_for(reached, "every anchor's final status", LIMIT_S)


def test_a_live_fault_is_raised_and_repaired_and_a_second_run_carries_the_site_on(tmp_path):
    with Service(tmp_path / "data", "demo") as demo:
        wait_for_pressure(demo, "C-05", "fail")
        wait_for_statuses(demo, planted.STATUSES)
        wait_for_pressure(demo, "C-05", "warn")

        assert planted.alarms_in(get(demo, "results")) == planted.ALARMS | {("C-05", "jet.pressure")}
        assert demo.stop() == 0
        assert "Watch anchor C-05" in demo.output
        assert demo.output.endswith("from fail to warn.\n")

        demo.start()
        wait_for_pressure(demo, "C-07", "fail")
        wait_for_statuses(demo, planted.STATUSES)

        live_alarms = {("C-05", "jet.pressure"), ("C-07", "jet.pressure")}
        assert planted.alarms_in(get(demo, "results")) == planted.ALARMS | live_alarms
        counts = get(demo, "counts")
        assert (counts["rejected"], counts["lock_off"]) == (0, 32)


def test_the_demo_leaves_alone_a_project_of_the_same_id_that_is_not_its_own(tmp_path):
    project_file = tmp_path / "project.toml"
    project_file.write_text('[project]\nid = "demo"\ntimezone = "UTC"\nstandard = "jgj-t-282"\n')
    with Service(tmp_path / "data") as service:
        assert service.cli("project", "apply", project_file).returncode == 0

    refused = service.cli("demo", "--port", 0, "--mqtt-port", 0)

    assert refused.returncode != 0
    assert "already has a project 'demo'" in refused.stderr
