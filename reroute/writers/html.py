"""Pieces of HTML, in which users' text stays text."""

from __future__ import annotations

import re
from collections.abc import Iterable
from html import escape

from reroute.writers.table import Table

# A time, a distance or a route number reads wrongly if a line breaks inside it.
_KEPT_TOGETHER = re.compile(
    r"(\d[\d,]* h \d\d min|\d[\d,.]{0,20} (?:min|mi|km)\b|\b(?:I-|[A-Z]{2} )\d{1,4}\b)"
)


def words(text: str) -> str:
    parts = [escape(part) for part in _KEPT_TOGETHER.split(text)]
    parts[1::2] = [f'<span style="white-space:nowrap">{part}</span>' for part in parts[1::2]]
    return "".join(parts)


def paragraph(text: str, style: str = "") -> str:
    return f'<p class="{style}">{words(text)}</p>'


def bullets(lines: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{words(line)}</li>" for line in lines) + "</ul>"


def wide_table(contents: Table, style: str = "") -> str:
    """On a narrow screen it scrolls sideways."""
    return f'<div class="wide {style}">{table(contents)}</div>'


def table(contents: Table) -> str:
    kinds = [' class="number"' if numeric else "" for numeric in contents.numeric()]

    def row(tag: str, cells: list[str]) -> str:
        pairs = zip(kinds, cells, strict=True)
        tagged = "".join(f"<{tag}{kind}>{words(cell)}</{tag}>" for kind, cell in pairs)
        return f"<tr>{tagged}</tr>"

    body = "".join(row("td", cells) for cells in contents.as_text())
    return f"<table><thead>{row('th', contents.header)}</thead>{body}</table>"
