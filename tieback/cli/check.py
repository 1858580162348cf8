"""`tieback check`: judging files with no server."""

import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from tieback.cli.options import AsJson, Data, Lang, chosen_language, print_json
from tieback.settings import SetupError


def check(
    project_file: Annotated[Path, typer.Argument(help="The project file (TOML).")],
    files: Annotated[list[Path] | None, typer.Argument(help="Records, one JSON object a line.")] = None,
    anchor: Annotated[str | None, typer.Option(metavar="ID", help="The anchor of records that name none.")] = None,
    at: Annotated[str | None, typer.Option(metavar="TIME", help="Judge as of then. Default: the last record.")] = None,
    as_json: AsJson = False,
    lang: Lang = None,
    everything: Annotated[bool, typer.Option("--all", help="List passing findings on a large site too.")] = False,
    data: Data = None,
) -> None:
    """Judge records with no server. Exits 0 if nothing fails, 1 if something does, 2 if the input is unusable."""
    from ingest.files import FileError, read_project
    from ingest.offline import Check
    from ingest.times import parse_time
    from qa_rules.spelling import nearest

    try:
        project = read_project(project_file)
        anchor_ids = [each.id for each in project.anchors]
        if anchor is not None and anchor not in anchor_ids:
            raise SetupError(f"--anchor: the project has no anchor {anchor!r}{nearest(anchor, anchor_ids).en}")
        try:
            as_of = None if at is None else parse_time(at, project.site.zone, datetime(9000, 1, 1, tzinfo=UTC))
        except ValueError as error:
            raise SetupError(f"--at {error}") from None
        checking = Check(project, anchor)
        for file in files or []:
            checking.read_file(file)
    except FileError as error:
        raise SetupError(str(error)) from None

    language = chosen_language(lang, for_a_program=as_json)
    results = checking.results(as_of, language)
    if as_json:
        print_json(results)
    else:
        from tieback.cli.results_table import print_results

        print_results(results, project.site, language, everything=everything)
    if checking.unusable_files:
        raise SetupError("\n".join(checking.unusable_files))
    if checking.rejected:
        print(f"Rejected and not judged: {len(checking.rejected)} of the records.", file=sys.stderr)
    statuses = [each["status"] for each in (*results["anchors"].values(), *results["project"]["findings"])]
    raise typer.Exit(1 if "fail" in statuses else 0)
