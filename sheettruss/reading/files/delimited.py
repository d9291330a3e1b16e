"""CSV files, one alone or one for each sheet, in any usual encoding and with any usual separator."""

import codecs
import csv
import re
from io import StringIO
from itertools import islice
from pathlib import PurePath

import pandas as pd

from sheettruss.model.problems import Findings, Place, refusal
from sheettruss.reading.files.worksheet import Worksheet, require_within_limits
from sheettruss.schema.vocabulary import meanings

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Those in which Excel saves CSV.
_CODE_PAGES = ["cp1251", "cp932", "gb18030", "cp1250", "cp1253", "cp1254", "cp949", "cp950", "cp1255", "cp1256"]
# With the five bytes that the code page leaves undefined kept apart, so that no two ids become one.
_WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_NOT_WESTERN = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{3}|[\x82-\x9b][\x80-\x9f\xa1-\xff]")
_RECORD_WITH_ACCENT = re.compile(r"(?m)^(?=.*[^\x00-\x7f\xa0°²³µ·×–]).*[;,\t|]\s*-?[\d.,]+\s*(?:[;,\t|]|$)")


def worksheets(files: dict[str, bytes], findings: Findings) -> list[Worksheet]:
    if not files:
        raise refusal(
            "The folder holds no CSV files.", "Give a workbook, or a folder with one CSV file for each sheet."
        )
    stems = [PurePath(name).stem for name in files]
    # Exports name their files after the workbook: "roof-Nodes", "roof-Members".
    cuts = [cut.end() for cut in re.finditer("[-_. ]", stems[0]) if len(stems) > 1]
    start = max((cut for cut in cuts if all(stem.startswith(stems[0][:cut]) for stem in stems)), default=0)
    contents = [(stem[start:], data) for stem, data in zip(stems, files.values(), strict=True)]
    texts = [_unicode(name, data) for name, data in contents]
    # Together, so that an id has the same letters in every file.
    legacy = [content for content, text in zip(contents, texts, strict=True) if text is None]
    decoded = iter(_in_a_code_page(legacy, findings) if legacy else ())
    return [
        _worksheet(name, next(decoded) if text is None else text)
        for (name, _), text in zip(contents, texts, strict=True)
    ]


def _unicode(name: str, data: bytes) -> str | None:
    require_within_limits(name, max(data.count(b"\n"), data.count(b"\r")), 0)
    encoding = next((encoding for mark, encoding in _MARKS.items() if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:200].count(0) > len(data[:200]) // 4:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        if encoding == "utf-8":
            return None
        raise refusal(f"The CSV file is damaged: {error}.", "Save it again as CSV UTF-8.", Place(name)) from None


def _in_a_code_page(files: list[tuple[str, bytes]], findings: Findings) -> list[str]:
    whole, encoding = b"\n".join(data for _, data in files), ""
    if _NOT_WESTERN.search(whole):
        from charset_normalizer import from_bytes

        best = from_bytes(whole, cp_isolation=_CODE_PAGES, threshold=0.5, enable_fallback=False).best()
        encoding = best.encoding if best else ""
    texts = [
        data.decode(encoding) if encoding else codecs.charmap_decode(data, "strict", _WESTERN)[0] for _, data in files
    ]
    place, words = Place(files[0][0]), f"The encoding is not UTF-8, and was taken to be {encoding or 'Windows-1252'}."
    if encoding or any(map(_RECORD_WITH_ACCENT.search, texts)):
        findings.warn(place, words, "If names come back with the wrong letters, save the files as CSV UTF-8.")
    else:
        findings.note(place, words)
    return texts


def _worksheet(name: str, text: str) -> Worksheet:
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\0", "\ufffd")
    separator = max(";\t,| ", key=lambda candidate: _headings_found(text, candidate))
    field = rf'(?:^|(?<=[{separator}\r\n])) *"'
    for quoted in re.finditer(rf'{field}((?:[^"]+|"")*+)("?)', text) if '"' in text else ():
        if not quoted[2] or any(
            re.search(rf"\d *[{separator}]|[{separator}] *-?\d", line) for line in quoted[1].splitlines()[1:]
        ):
            row = len(f"{text[: quoted.start()]}.".splitlines())
            raise refusal(
                f"A quotation mark in row {row} is not closed, so the rows after it run together.",
                "Remove the quotation mark.",
                Place(name),
            )
    lines = re.split("[\r\n]", re.sub(rf'{field}(?:[^"]+|"")*+"', "", text) if '"' in text else text)
    width = 1 + max(line.count(separator) for line in lines)
    require_within_limits(name, 0, width * sum(map(bool, lines)))
    cells = pd.read_csv(
        StringIO(text, newline=None),
        sep=separator,
        names=range(width),
        index_col=False,
        dtype=object,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
    )
    return Worksheet.of(name, cells.fillna(""), separator=separator)


def _headings_found(text: str, separator: str) -> int:
    rows = csv.reader(text[:20_000].splitlines(), delimiter=separator, skipinitialspace=True)
    counts = [sum(bool(meanings(cell)) for cell in row) for row in islice(rows, 60) if len(row) > 1]
    # Spaces part the words of a heading too, so they are the separator only where nothing else is.
    return min(max(counts, default=0), 1) if separator == " " else 2 * max(counts, default=0) + bool(counts)
