"""Files written on the spot, and what reading them says."""

import warnings
from pathlib import Path

import openpyxl

from dvrp import read

DAY = {"capacity": 10, "speed": 60, "day": "08:00-18:00"}


def saved(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")
    return name


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def read_noting(path, **options):
    """The day, and its notes as one text."""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        day = read(path, **options)
    return day, "\n".join(str(note.message) for note in notes)


def noted(text, **options):
    return read_noting(saved("orders.csv", text), **DAY | options)


def day_of(text, **options):
    return noted(text, **options)[0]


def windows(day):
    return [(request.earliest, request.latest) for request in day.requests]
