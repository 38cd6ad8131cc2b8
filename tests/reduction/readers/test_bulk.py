"""The quick way to read lines gives what float() and the line-by-line way give."""

import hashlib
import math
import random
import re
from datetime import datetime, timedelta

import pytest

from reduction.readers import bulk, numberlist
from reduction.readers.numberlist import read_numbers
from tests.reduction.readers.curve import same
from userfiles.errors import InputError

SOUND = [
    "1.5",
    "-2.25",
    "0.125",
    "17",
    "+3.5",
    "007.50",
    "-00.5",
    "+000",
    "1.5E+02",
    "-1.5e-3",
    "",
    " ",
    " 4.5 ",
]
SOUND += ["1,234.5", "-12,345,678.25"]
ODD = [
    ".5",
    "5.",
    "-.5",
    "NAN",
    "OVER",
    "-",
    "+",
    "--1",
    "+-1",
    "-+1",
    "0-1",
    "1-2",
    "- 1",
    "1 234.5",
    "1e999",
    "e",
]
ODD += [
    "1,234",
    "0,123.5",
    "1234,567.5",
    "1,23.5",
    "1,234.5,678.9",
    "1.2.3",
    "1.0+002",
    "2.5 kN",
    "1_0",
    "1~234.5",
]
ODD += ["true", "[1]", "１.５", "10:30", "a;b", "?", "1NAN", "1 nan", "-NaN", "null", "\x1e"]
STRAY = ['"', 'a"b', '1"2', '"1"2', "\x1f"]


def by_hand(cell):
    if re.fullmatch(r" *[+-]?[1-9]\d{0,2}(,\d{3})+\.\d* *", cell):
        cell = cell.replace(",", "")
    return (
        float(cell)
        if re.fullmatch(r" *[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)? *", cell, re.ASCII)
        else math.nan
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_cell_is_its_number_or_nothing_whatever_stands_beside_it(monkeypatch, seed):
    monkeypatch.setattr(numberlist, "_BYTES_AT_ONCE", [1, 4, 9, 1000][seed])
    draw = random.Random(seed)
    for _ in range(1000):
        cells = draw.choices(SOUND, k=draw.randrange(4))
        cells += [draw.choice([draw.choice(ODD), "".join(draw.choices("00019.,+-e ", k=draw.randrange(7)))])]
        cells += [
            ",".join(
                "".join(draw.choices("019", k=draw.choice([1, 2, 3, 3, 3, 4])))
                for _ in range(draw.randint(2, 3))
            )
            + draw.choice([".5", ".", ""])
        ] * draw.randrange(2)
        draw.shuffle(cells)
        values, plain = read_numbers(f"{';'.join(cells)}\n".replace("a;b", "ab").encode(), b";", ".")
        assert same(values, [by_hand(cell) for cell in cells]), cells
        assert not (
            plain and any(cell.strip() not in ("", "NAN") and math.isnan(by_hand(cell)) for cell in cells)
        ), cells


@pytest.mark.parametrize("cell", ["true", "false", "null", "[2]", "{}", "2]", "Infinity", "0x2", "2:3"])
def test_what_json_alone_can_read_is_no_number(cell):
    values, plain = read_numbers(f"1.5,{cell}\n".encode(), b",", ".")
    assert (same(values, [1.5, math.nan]), plain) == (True, False)


@pytest.mark.parametrize("form", ["{:+.17E}", "{:+030.15f}", "{:,.15f}"])
def test_signs_zeros_and_thousands_marks_cost_no_digit(form):
    draw = random.Random(0)
    cells = [form.format(draw.gauss(0, 10 ** draw.randrange(8))) for _ in range(3000)]
    values, plain = read_numbers(f"{';'.join(cells)}\n".encode(), b";", ".")
    assert (values.tolist(), plain) == ([float(cell.replace(",", "")) for cell in cells], True)


def jumbled_table(draw):
    separator, quoting = draw.choice([",", ";", "\t", "  "]), draw.choice(["needed", "needed", "all"])
    swap = str.maketrans(*draw.choice([("", ""), (".,", ",.")]))
    step = draw.choice([2.5, 25])
    rows = [[f"{row}", f"{row * step}", draw.choice(["ok", "crack"]), f"{-row * step}"] for row in range(40)]
    for cell in draw.choices(SOUND, k=draw.randrange(6)) + draw.choices(ODD + STRAY, k=draw.randrange(3)):
        draw.choice(rows[1:])[draw.randrange(4)] = cell
    kept = draw.choice([(0, 1, 3), (0, 1, 2, 3), (2, 0, 1)])

    def spelled(cell):
        cell = cell.translate(swap)
        return f'"{cell}"' if cell not in STRAY and (quoting == "all" or separator in cell) else cell

    lines, end = [["Time", "Load", "Note", "Dial"], *rows], draw.choice(["\n", "\n", f"{separator}\n"])
    return "".join(separator.join(spelled(line[place]) for place in kept) + end for line in lines)


def outcome(read, text):
    try:
        tables = read(text).tables
    except InputError as error:
        return str(error)
    return [
        (
            table.notices,
            [(c.name, c.unit, c.fault, c.text, str((c.values + 0.0).tolist())) for c in table.columns],
        )
        for table in tables
    ]


@pytest.mark.parametrize("seed", range(3))
def test_bulk_and_line_by_line_agree_on_numbers_warnings_and_refusals(read, monkeypatch, seed):
    def refuse(*_):
        raise ValueError

    draw = random.Random(seed)
    for _ in range(100):
        quick = outcome(read, text := jumbled_table(draw))
        with monkeypatch.context() as patch:
            patch.setattr(bulk, "read_lines", refuse)
            assert quick == outcome(read, text), text


@pytest.mark.parametrize(
    ("lines", "separator"),
    [
        ('1,"1,234.5",\n+02,OVER,3', ","),
        ("1;1,234.5;\n+02;OVER;3", ";"),
        ("  1  1,234.5 nan\n+02\tOVER   3  ", " "),
    ],
)
def test_usual_oddities_stay_on_the_quick_way(lines, separator):
    chunk = bulk.read_lines(lines.encode(), separator, 2, 3, frozenset(), ".")
    assert all(map(same, chunk.columns, [[1, 2], [1234.5, math.nan], [math.nan, 3]]))
    assert chunk.odd[1] == {1: "OVER"}


@pytest.mark.parametrize(
    "form", ['"%Y-%m-%d %H:%M:%S.%f', "%Y年%m月%d日 %H:%M:%S.%f", "%d-%b-%Y %H:%M:%S.%f"]
)
def test_times_of_mixed_widths_keep_their_rows_over_many_chunks(read, form):
    start, quote = datetime(2024, 5, 31, 23, 50), '"' * form.startswith('"')
    stamps = [(start + timedelta(seconds=row / 8)).strftime(form) for row in range(12_000)]
    lines = "".join(f"{stamp.rstrip('0').rstrip('.')}{quote},1.5\n" for stamp in stamps)
    assert read(f"Time,Load\n{lines}").tables[0].columns[0].values.tolist() == [
        row / 8 for row in range(12_000)
    ]


@pytest.mark.parametrize("separator", [",", " "])
def test_nan_in_scattered_cells_and_a_dead_channel_moves_no_row(read, separator):
    dials = [math.nan if row % 97 == 5 or row > 40_000 else row / 8 for row in range(70_000)]
    text = "Time,Dial,Load\n" + "".join(f"{row},{dial},{row / 2}\n" for row, dial in enumerate(dials))
    data = text.replace(",", separator).encode()
    data_file = read(data)
    (table,) = data_file.tables
    assert all(
        map(
            same,
            [column.values for column in table.columns],
            [range(70_000), dials, [row / 2 for row in range(70_000)]],
        )
    )
    assert (table.notices, table.left_out, data_file.sha256) == ((), {}, hashlib.sha256(data).hexdigest())


def test_any_number_of_leading_zeros_changes_no_value(read):
    lines = "".join(f"{row}.5;-{'0' * row}{row}.25\n" for row in range(80))
    (table,) = read(f"Time;Load\n{lines}").tables
    assert table.columns[1].values.tolist() == [-row - 0.25 for row in range(80)]
    assert (table.columns[1].fault, table.notices) == (None, ())
