"""What the reading tests share."""

import datetime
import io
import zipfile

import openpyxl
import pytest

import fairspec


def read(content, **options):
    if isinstance(content, str):
        content = content.encode()
    return fairspec.read(io.BytesIO(content) if isinstance(content, bytes) else content, **options)


def parts(instance):
    return list(instance.machines), list(instance.jobs), instance.rows()


def refusal(content, **options):
    with pytest.raises(fairspec.InputError) as caught:
        read(content, **options)
    assert str(caught.value).isprintable() and len(str(caught.value)) < 3000
    return str(caught.value)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.properties.created = datetime.datetime(2020, 1, 1)
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def edited(data, change, member="xl/worksheets/sheet1.xml"):
    """The workbook after `change` has been applied to the bytes of one member."""
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(saved := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name)) if name != member else None
        new.writestr(member, change(old.read(member) if member in old.namelist() else b""))
    return saved.getvalue()
