"""The flags with which `check` and `import` are told what a file leaves open."""

from typing import Annotated

import typer

from ingest.files.options import DateOrder, DecimalMark, TableKind
from qa_rules.records import Purpose
from tieback.settings import SetupError

AnchorFlag = Annotated[str | None, typer.Option(metavar="ID", help="The anchor of records that name none.")]
DeviceFlag = Annotated[str | None, typer.Option(metavar="ID", help="Read by this device's mapping in the project.")]
KindFlag = Annotated[TableKind | None, typer.Option(help="What a table holds, where its header leaves that open.")]
PurposeFlag = Annotated[Purpose | None, typer.Option(help="What a jack log is of.")]
StartFlag = Annotated[
    str | None, typer.Option(metavar="TIME", help="The date of times that have none, or the start of elapsed times.")
]
TimezoneFlag = Annotated[str | None, typer.Option(metavar="ZONE", help="Of the file's clock. Default: the project's.")]
DateOrderFlag = Annotated[DateOrder | None, typer.Option(help="How to read a date such as 03/02/2026.")]
DecimalFlag = Annotated[DecimalMark | None, typer.Option(help="The decimal mark, for a number such as 1,250.")]
EncodingFlag = Annotated[str | None, typer.Option(metavar="NAME", help="Of text that is not Unicode or GB18030.")]
SheetFlag = Annotated[str | None, typer.Option(metavar="NAME", help="Read only this sheet of a workbook.")]
UnitFlag = Annotated[list[str] | None, typer.Option(metavar="COLUMN=UNIT", help="A column's unit. May be repeated.")]
ColumnFlag = Annotated[
    list[str] | None, typer.Option(metavar="FIELD=COLUMN", help="The column that holds a field. May be repeated.")
]


def unit_pairs(flags: list[str] | None) -> dict[str, str]:
    return dict(_pair("--unit", "Force=kN", flag, flag.rpartition("=")) for flag in flags or [])


def column_pairs(flags: list[str] | None) -> dict[str, str]:
    return dict(_pair("--column", "load_kn=Force", flag, flag.partition("=")) for flag in flags or [])


def _pair(option: str, example: str, flag: str, parts: tuple[str, str, str]) -> tuple[str, str]:
    key, equals, value = parts
    if not (key.strip() and equals):
        raise SetupError(f"{option} {flag!r}: write it as in {option} {example}")
    return key.strip(), value.strip()
