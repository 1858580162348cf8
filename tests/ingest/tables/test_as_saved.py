"""However a table was saved, it gives the records of the clean file."""

import csv
from datetime import datetime, timedelta

import pytest

from tests.ingest.reading import Read, as_csv, as_xls, as_xlsx, full_width
from tests.sites import project

NAMES = ["锚杆编号", "时间", "深度", "提升速度", "压力", "累计浆量"]
UNITS = ["", "", "m", "cm/min", "MPa", "L"]
HEADER = [f"{name}({unit})" if unit else name for name, unit in zip(NAMES, UNITS, strict=True)]
FIRST = datetime.fromisoformat("2026-03-02 23:59:40")
ROWS = [["MG1-001", FIRST + timedelta(seconds=10 * n), 27 - n / 8, -15.5, 28 + n / 4, 990.5 + 20 * n] for n in range(5)]
EXPECTED = [
    {"kind": "rig", "anchor": anchor, "time": str(time), "depth_m": depth, "speed_cm_min": speed}
    | {"pressure_mpa": pressure, "volume_l": volume}
    for anchor, time, depth, speed, pressure, volume in ROWS
]
CLEAN = as_csv([HEADER, *ROWS])


def with_times(written):
    return as_csv([HEADER, *([row[0], written(row[1]), *row[2:]] for row in ROWS)])


def with_numbers(written, delimiter=","):
    return as_csv([HEADER, *([*row[:2], *map(written, row[2:])] for row in ROWS)], delimiter)


def serial(time):
    return (time - datetime.fromisoformat("1899-12-30")) / timedelta(days=1)


GROUPED = [["锚杆编号", "时间", "钻进", "", "喷射", ""], ["", "", *HEADER[2:]], *ROWS]
SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gbk", "gb18030")},
    "tabs": as_csv([HEADER, *ROWS], "\t"),
    "bars": as_csv([HEADER, *ROWS], "|"),
    "old Mac lines": CLEAN.replace("\r\n", "\r"),
    "no last line break": CLEAN.rstrip(),
    "all quoted": as_csv([HEADER, *ROWS], quoting=csv.QUOTE_ALL),
    "padded": CLEAN.replace(",", " , "),
    "trailing commas": CLEAN.replace("\r\n", ",,\r\n"),
    "declared separator": "sep=;\n" + as_csv([HEADER, *ROWS], ";"),
    "decimal commas": with_numbers(lambda value: str(value).replace(".", ","), ";"),
    "quoted decimal commas": with_numbers(lambda value: str(value).replace(".", ",")),
    "thousands": with_numbers(lambda value: f"{value:,}"),
    "European thousands": with_numbers(lambda value: f"{value:,}".translate(str.maketrans(",.", ".,")), ";"),
    "exponents": with_numbers(lambda value: f"{value:.6E}"),
    "minus sign": with_numbers(lambda value: str(value).replace("-", "\u2212")),
    "full width": as_csv([[full_width(str(cell)) for cell in row] for row in (HEADER, *ROWS)]),
    "lower case": CLEAN.lower(),
    "upper case": CLEAN.upper(),
    "slashes": with_times(lambda time: f"2026/3/{time.day} {time.hour}:{time:%M:%S}"),
    "Chinese": with_times(lambda time: f"2026年3月{time.day}日 {time.hour}时{time.minute}分{time.second}秒"),
    "month names": with_times(lambda time: f"{time:%d-%b-%Y %I:%M:%S %p}"),
    "packed": with_times(lambda time: f"{time:%Y%m%d%H%M%S}"),
    "UTC": with_times(lambda time: f"{time - timedelta(hours=8):%Y-%m-%dT%H:%M:%S}Z"),
    "Unix": with_times(lambda time: int(datetime.fromisoformat(f"{time}+08:00").timestamp())),
    "serials": with_times(serial),
    "short serials": with_times(lambda time: f"{serial(time):.5f}"),
    "24:00": CLEAN.replace("2026-03-03 00:00:00", "2026-03-02 24:00:00"),
    "date and clock": as_csv(
        [["锚杆编号", "日期", *HEADER[1:]], *([row[0], row[1].date(), row[1].time(), *row[2:]] for row in ROWS)]
    ),
    "units row": as_csv([NAMES, UNITS, *ROWS]),
    "units row in brackets": as_csv([NAMES, [unit and f"（{unit}）" for unit in UNITS], *ROWS]),
    "units after a slash": as_csv([[*NAMES[:2], "深度/m", "提升速度/(cm/min)", "压力/MPa", "累计浆量/L"], *ROWS]),
    "units on a second line": as_csv([[each.replace("(", "\n(") for each in HEADER], *ROWS]),
    "English": as_csv(
        [["Anchor ID", "Time", "Depth [m]", "Lift speed cm/min", "Jet pressure, MPa", "Volume (L)"], *ROWS]
    ),
    "field names": as_csv([["anchor", "time", "depth_m", "speed_cm_min", "pressure_mpa", "volume_l"], *ROWS]),
    "two languages": CLEAN.replace("深度", "深度 Depth ")
    .replace("锚杆编号", "锚杆编号 Anchor")
    .replace("时间", "时间 Time"),
    "two rows": as_csv(GROUPED),
    "merged": as_xlsx(GROUPED, ["A1:A2", "B1:B2", "C1:D1", "E1:F1", "A3:A7"]),
    "title and total": as_csv([["钻机记录"], [], HEADER, *ROWS, ["合计", "", "", "", "", 1070.5]]),
    "empty rows": CLEAN.replace("\r\n", "\r\n\r\n,,,,,\r\n"),
    "newest first": as_csv([HEADER, *ROWS[::-1]]),
    "other columns": as_csv([["序号", *HEADER, "气压(MPa)", "设计压力(MPa)"], *([1, *row, 0.7, 30] for row in ROWS)]),
    "other order": as_csv([row[::-1] for row in (HEADER, *ROWS)]),
    "header repeated": as_csv([HEADER, *ROWS[:2], HEADER, *ROWS[2:]]),
    "columns change midway": as_csv([HEADER, *ROWS[:2], *(row[::-1] for row in (HEADER, *ROWS[2:]))]),
    "overlapping downloads": as_csv([HEADER, *ROWS[:4]]) + "\ufeff" + as_csv([HEADER, *ROWS[1:]]),
    "padded with NUL": CLEAN + "\0" * 512,
    "XLSX": as_xlsx([HEADER, *ROWS]),
    "XLSX set in": as_xlsx([[], *([None, None, *row] for row in (HEADER, *ROWS))]),
    "XLS": as_xls([HEADER, *ROWS]),
    "HTML": "<html><table>"
    + "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in (HEADER, *ROWS)),
}


@pytest.mark.parametrize("how", SAVED)
def test_it_reads_as_the_clean_file(how):
    assert Read(SAVED[how]).whole == EXPECTED


@pytest.mark.parametrize(
    ("heading", "written", "field", "value"),
    [
        ("Depth (cm)", 2140, "depth_m", 21.4),
        ("Depth (mm)", 21400, "depth_m", 21.4),
        ("Depth (ft)", 50, "depth_m", 15.24),
        ("Pressure (kPa)", 28000, "pressure_mpa", 28),
        ("Pressure (bar)", 280, "pressure_mpa", 28),
        ("Pressure (psi)", 4000, "pressure_mpa", 27.579),
        ("Speed (m/h)", 9, "speed_cm_min", 15),
        ("Speed (in/min)", 6, "speed_cm_min", 15.24),
        ("Speed (rpm)", 12, "rotation_rpm", 12),
        ("Volume (m³)", 2.5, "volume_l", 2500),
        ("Volume (US gal)", 100, "volume_l", 378.541),
        ("Flow (m3/h)", 6, "flow_l_min", 100),
        ("累计流量(L)", 6, "volume_l", 6),
        ("Load (tf)", 60, "load_kn", 588.399),
        ("Load (kip)", 100, "load_kn", 444.822),
    ],
)
def test_units(heading, written, field, value):
    other = "" if field in ("depth_m", "load_kn") else ",Depth (m)"
    read = Read(
        f"Time,{heading}{other}\n2026-03-02 09:00,{written}{other and ',5'}\n",
        anchor="A",
        kind=None if other else ("rig" if field == "depth_m" else "load"),
    )
    assert read[field] == [pytest.approx(value, abs=5e-4)]


def test_western_text_keeps_its_degree_sign():
    data = "Time;Load (kN);Temperature (°F)\n2026-03-02 09:00;571,5;50\n".encode("cp1252")
    assert Read(data, anchor="A")["temperature_c"] == [10]


def test_gbk_that_is_mostly_valid_utf_8_by_chance():
    rows = "".join(f"锚3,2026-03-0{day},590,20\n" for day in range(2, 9))
    read = Read(f"Anchor,Date,Load (kN),Temp (°C)\n{rows}".encode("gbk"), site=project(anchors=["锚3"]))
    assert (len(read.whole), read["temperature_c"][0]) == (7, 20)
