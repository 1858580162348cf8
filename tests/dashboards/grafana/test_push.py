"""`tieback grafana push` and `export`."""

import socket

import pytest
import yaml
from typer.testing import CliRunner

from dashboards.grafana.provisioning import all_dashboards
from tests.dashboards.grafana.stand_in import TOKEN, serving
from tieback.cli import app
from tieback.settings import SetupError

PASSWORD = "the-role's-password"
DATABASE = ("--database", "postgresql://reader@db.example/site")


@pytest.fixture
def grafana():
    with serving() as grafana:
        yield grafana


def push(url, *options, token=TOKEN, password=PASSWORD):
    """What it prints, and its complaint if it has one. Neither may hold a secret."""
    env = {"TIEBACK_GRAFANA_TOKEN": token, "TIEBACK_GRAFANA_DB_PASSWORD": password, "no_proxy": "*"}
    result = CliRunner().invoke(app, ["grafana", "push", url, *options], env=env)
    assert isinstance(result.exception, SetupError | None), result.exception
    complaint = str(result.exception or "")
    assert not any(secret in result.output + complaint for secret in (TOKEN, PASSWORD))
    return result.output, complaint


def test_a_push_sets_everything_up_and_another_replaces_it(grafana):
    output, complaint = push(grafana.url + "/", *DATABASE)

    assert not complaint
    assert f"钻机 Rigs: {grafana.url}/d/tieback-rigs/slug" in output
    source = grafana.sources["tieback"]
    assert (source["type"], source["url"], source["user"]) == (
        "grafana-postgresql-datasource",
        "db.example:5432",
        "reader",
    )
    assert (source["jsonData"]["database"], source["jsonData"]["sslmode"]) == ("site", "require")
    assert source["secureJsonData"] == {"password": PASSWORD}

    grafana.dashboards["tieback-rigs"]["title"] = "Edited"
    assert push(grafana.url, *DATABASE, password="renewed") == (output, "")
    assert list(grafana.dashboards.values()) == all_dashboards()
    assert [each["secureJsonData"]["password"] for each in grafana.sources.values()] == ["renewed"]


def test_without_a_database_the_data_source_must_exist_and_is_left_alone(grafana):
    assert "Give --database" in push(grafana.url)[1]
    assert not grafana.dashboards

    grafana.sources["tieback"] = {"uid": "tieback", "url": "their own"}
    assert push(grafana.url, password="")[1] == ""
    assert (len(grafana.dashboards), grafana.sources["tieback"]["url"]) == (3, "their own")


@pytest.mark.parametrize(
    ("path", "answer", "complaint"),
    [
        ("datasources", (403, {"message": "Permissions needed: datasources:create"}), "Admin to set the data source"),
        ("datasources", (400, {"message": f"bad {PASSWORD} from {TOKEN}"}), "bad *** from ***"),
        ("dashboards/db", (400, {"message": "Cannot save provisioned dashboard"}), "tieback-rigs: Cannot save prov"),
        ("dashboards/db", (200, "<html>Sign in</html>"), "does not answer as Grafana does"),
        ("folders", (502, "Bad gateway"), "HTTP 502"),
        ("datasources/uid/tieback/health", (400, {"status": "ERROR", "message": "refused"}), "will be empty: refused"),
    ],
)
def test_a_refusal_is_explained(grafana, path, answer, complaint):
    grafana.overruled[path] = answer
    assert complaint in push(grafana.url, *DATABASE)[1]


def test_a_wrong_token_or_address_is_explained(grafana):
    assert "has not expired" in push(grafana.url, token="another")[1]
    assert "redirects to /grafana/login" in push(grafana.url.removesuffix("/grafana"))[1]
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        assert "Cannot reach Grafana" in push(f"http://127.0.0.1:{not_listening.getsockname()[1]}")[1]


def test_what_cannot_work_is_refused_before_anything_is_sent(grafana):
    for token in ("", f"{TOKEN}\nmore", "令牌"):
        assert "Set TIEBACK_GRAFANA_TOKEN" in push(grafana.url, *DATABASE, token=token)[1]
    for url in (grafana.url.removeprefix("http://"), grafana.url.replace("//", f"//admin:{TOKEN}@")):
        assert "Grafana's URL is like" in push(url, *DATABASE)[1]
    assert "Set TIEBACK_GRAFANA_DB_PASSWORD" in push(grafana.url, *DATABASE, password="")[1]
    for database, complaint in {
        f"postgresql://reader:{PASSWORD}@db.example/site": "Leave the password out",
        "postgresql://db.example/site": "--database is like",
        "postgresql://reader@db.example:port/site": "--database is like",
        "postgresql://reader@db.example/site?sslmode=prefer": "sslmode is one of",
    }.items():
        assert complaint in push(grafana.url, "--database", database)[1]
    assert not grafana.sources


def test_exported_files_name_the_database_and_hold_no_password(tmp_path):
    env = {"TIEBACK_GRAFANA_DB_PASSWORD": PASSWORD}
    result = CliRunner().invoke(app, ["grafana", "export", str(tmp_path), *DATABASE], env=env)

    assert len(result.output.splitlines()) == len(list(tmp_path.glob("*/*"))) == 5
    [source] = yaml.safe_load((tmp_path / "datasources" / "tieback.yaml").read_text("utf-8"))["datasources"]
    assert (source["url"], source["secureJsonData"]) == (
        "db.example:5432",
        {"password": "$TIEBACK_GRAFANA_DB_PASSWORD"},
    )
