"""The anchor page and the trends as they follow the records."""

import html
import re

import pytest

from dashboards.pages import load_cache
from dashboards.pages.owner import trends_view
from dashboards.pages.owner.measurements import measurements
from dashboards.pages.owner.ranking import LoadStanding, days_left
from dashboards.pages.owner.stages import stages, to_act_on
from qa_rules.findings import Finding
from qa_rules.records import Inspection
from qa_rules.rulebook import RULES
from qa_rules.text import Text
from store.trends import FindingBrief, ForecastBrief, VerdictBrief, verdict_briefs
from tests.dashboards.monitored import AWKWARD, DAY, HOUR, LOCKED, NOW, empty_quay, lives, record


@pytest.fixture(scope="module")
def lived(embedded_server_url):
    with empty_quay(embedded_server_url) as quay:
        quay.send(*lives())
        quay.check()
        yield quay


@pytest.fixture
def quay(embedded_server_url):
    with empty_quay(embedded_server_url) as quay:
        quay.send(record("lock_off", "steady", LOCKED, load_kn=600), reading(10, 590), reading(20, 580))
        quay.check()
        yield quay


def reading(hours, load_kn):
    return record("load", "steady", LOCKED + hours * HOUR, load_kn=load_kn)


def ranking(response):
    """Each row's words, by anchor."""
    rows = re.findall(r'<tr id="ranked-.*?value="(.*?)"(.*?)</tr>', response.text, re.S)
    return {html.unescape(anchor): " ".join(re.sub("<.*?>|&nbsp;", " ", row).split()) for anchor, row in rows}


def ticked(response):
    return [html.unescape(each) for each in re.findall(r'name="id" value="([^"]*)" checked', response.text)]


def finding(rule, status, **fields):
    return Finding(rule=rule, status=status, message=Text("", ""), clause=Text("", ""), **fields)


def test_anchors_are_ranked_by_loss_by_days_and_by_silence(lived):
    by_loss = ranking(lived.get("trends"))
    assert list(by_loss)[:2] == ["slack", "creeping"]
    assert list(by_loss)[-1] == "unlocked" and "idle" not in by_loss
    assert "Fail" in by_loss["slack"] and "Past it" in by_loss["slack"]
    assert "Unknown" in by_loss["unlocked"] and "No forecast" in by_loss["unlocked"]
    assert re.search(r"\b\d+ d \d{4}-", by_loss["creeping"])
    assert [anchor for anchor, words in by_loss.items() if "Cell silent" in words] == ["mute"]
    assert "Pass" not in by_loss["mute"]
    assert list(ranking(lived.get("trends", order="days")))[:3] == ["slack", "creeping", "unlocked"]
    assert list(ranking(lived.get("trends", order="silent")))[:2] == ["mute", "slack"]


def test_a_row_is_drawn_together_and_says_what_it_leaves_out(lived):
    page = lived.get("trends", row="B")
    assert set(ticked(page)) == set(ranking(page)) == {"mute", "unlocked", AWKWARD}
    assert "stops short of today: mute" in page.text
    assert "for want of a lock-off: unlocked" in page.text
    assert "<b>1#2" not in page.text


def test_a_long_ranking_has_pages_that_keep_the_ticks(lived, monkeypatch):
    monkeypatch.setattr(trends_view, "PAGE_SIZE", 4)
    monkeypatch.setattr(trends_view, "MOST_ANCHORS", 2)
    last = lived.get("trends", page=99, id=["slack", "unlocked", "steady"])
    assert len(ranking(last)) == 2 and ticked(last) == ["unlocked"]
    assert '<input type="hidden" name="id" value="slack">' in last.text
    assert "The first 2 are drawn, and 1 more" in last.text


@pytest.mark.parametrize(
    "query", [{"page": "²", "days": "-1", "order": "x", "scale": "x"}, {"id": ["\0", "idle"]}, {"row": "none such"}]
)
def test_an_address_that_makes_no_sense_still_gets_the_page(lived, query):
    assert lived.get("trends", **query).status_code == 200


def test_the_ranking_reads_only_the_verdicts_that_changed(quay, monkeypatch):
    asked = []
    monkeypatch.setattr(
        load_cache, "verdict_briefs", lambda conn, keys: asked.extend(keys) or verdict_briefs(conn, keys)
    )
    etag = quay.get("trends").headers["etag"]
    assert quay.get("trends", etag).status_code == 304
    quay.send(record("lock_off", "mute", LOCKED, load_kn=600))
    quay.check()
    assert "Cell silent" in ranking(quay.get("trends", etag))["mute"]
    assert asked == [quay.stored.anchor_keys[anchor] for anchor in ("steady", "mute")]


@pytest.mark.parametrize("path", ["anchor", "trends"])
def test_a_void_a_late_record_and_a_new_cell_or_limit_show_before_any_check(quay, path):
    etag = ""

    def fresh():
        nonlocal etag
        response = quay.get(path, etag, id="steady")
        assert response.status_code == 200
        etag = response.headers["etag"]
        return response.text

    def heights():
        return [float(y) for y in re.findall(r'href="#mark-reading" x="[\d.]+%" y="([\d.]+)%"', fresh())]

    first, second = heights()
    quay.send(reading(15, 595))
    assert heights()[::2] == [first, second]
    # One voided and one new leave as many live records as before.
    quay.void("steady", "load", LOCKED + 15 * HOUR)
    quay.send(reading(30, 590))
    assert heights() == [first, second, first]
    quay.apply(range_kn=585)
    assert "Implausible, off the scale (2)" in fresh()
    quay.apply(limits={"prestress.loss": {"values": {"max_pct": 9}}})
    assert ("Loss limit 546 kN" if path == "anchor" else "Loss limit 91 %") in fresh()
    quay.void("steady", "lock_off", LOCKED)
    assert "Loss limit" not in fresh()


def test_a_changed_limit_keeps_the_earlier_verdict_in_view(quay):
    quay.apply(limits={"prestress.loss": {"values": {"max_unwarned_pct": 1, "max_pct": 2}}})
    assert 'id="outdated"' in quay.get("anchor", id="steady").text
    quay.check()
    page = quay.get("anchor", id="steady").text
    assert 'id="outdated"' not in page
    assert re.search(r'id="standing">.*?class="badge (\w+)', page, re.S)[1] == "fail"
    assert re.search(r'id="superseded-1">.*?class="badge (\w+)', page, re.S)[1] == "warn"


def test_the_cache_forgets_the_series_that_was_seen_longest_ago(lived, monkeypatch):
    read, read_records = [], load_cache.read_records
    monkeypatch.setattr(lived.app.state, "loads", load_cache.LoadCache())
    monkeypatch.setattr(load_cache, "RECORDS_KEPT", 100)
    monkeypatch.setattr(load_cache, "read_records", lambda *given: read.append(given[2]) or read_records(*given))
    for anchor in ("slack", "slack", "steady", "slack"):
        lived.get("anchor", id=anchor)
    assert read == ["slack", "steady", "slack"]


def test_every_finding_of_an_anchor_has_a_stage():
    findings = [finding(rule, "pass") for rule, entry in RULES.items() if entry.source and "service." not in rule]
    assert {each for stage in stages(findings, []).values() for each in stage.passed} == set(findings)


def test_a_waived_finding_is_listed_but_neither_acted_on_nor_counted():
    waived = finding("underream.diameter", "unknown", waived=True, action=Text("Do", "做"))
    findings = [finding("jet.pressure", "pass"), waived]
    assert to_act_on(findings) == []
    jetting = stages(findings, [])["jetting"]
    assert (jetting.status, jetting.waived, jetting.unsettled) == ("pass", [waived], [])


def test_a_part_of_a_stage_does_not_pass_for_the_whole():
    begun = stages([finding(rule, "pass") for rule in ("hole.depth", "stress.hold", "lock_off.load")], [])
    assert [stage.short_name.en for stage in begun.values() if stage.status] == ["Depth", "Stressing", "Lock-off"]


def test_every_field_of_an_inspection_is_shown_even_at_zero():
    fields = dict.fromkeys(Inspection.__struct_fields__[2:], 0)
    assert len(measurements([Inspection("1", NOW, **fields)])) == len(fields)


def test_a_lock_off_alone_is_no_pass_and_a_distrusted_forecast_is_none():
    assert LoadStanding.of(VerdictBrief([FindingBrief("lock_off.load", "pass")])).status == "unknown"
    distrusted = VerdictBrief([FindingBrief("prestress.forecast", "unknown")], forecast=ForecastBrief(None, None))
    assert not LoadStanding.of(distrusted).has_forecast


def test_the_days_run_down_with_no_new_reading():
    verdict = VerdictBrief([FindingBrief("prestress.forecast", "warn")], forecast=ForecastBrief(NOW + 5 * DAY, None))
    assert [days_left(LoadStanding.of(verdict), NOW + days * DAY) for days in (0, 4.5, 5.5)] == [5, 0, -1]
