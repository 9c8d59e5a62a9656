"""Blocks as a PDF, as one HTML file, or as a workbook. Users' text stays text in all three."""

import html
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QPageSize, QPainter, QPdfWriter

from frameapp.analysis.progress import Progress, unwatched
from frameapp.drawing.export import svg_of
from frameapp.drawing.members import one_line
from frameapp.drawing.theme import LIGHT, font
from frameapp.drawing.translation import tr
from frameapp.errors import InvalidError
from frameapp.files import spreadsheet
from frameapp.files.atomic import write_atomically
from frameapp.report.blocks import WIDTH, Block, Figure, Heading, Matrix, Table, Text, cell_text
from frameapp.report.typeset import Box, boxes
from frameapp.units.systems import Units

_PIXELS_PER_MM = WIDTH / 180
_MARGIN, _FOOTER = 56, 30
_STYLE = """
body { font: 13px/1.4 "DejaVu Sans", Verdana, sans-serif; color: #1f252b; background: #fff;
  max-width: 760px; margin: 2em auto; }
h2, h3, h4, caption { break-after: avoid; }
table { border-collapse: collapse; margin: .6em 0 1em; font-size: 12px; }
caption { text-align: left; font-weight: bold; white-space: nowrap; }
th, td { text-align: left; vertical-align: top; padding: 2px 8px; border-bottom: 1px solid #ccd1d6;
  overflow-wrap: break-word; }
th { background: #e9edf1; }
tr, svg, .wide { break-inside: avoid; }
p { white-space: pre-wrap; }
.number { text-align: right; white-space: nowrap; }
.alarm { color: #c62828; }
.wide { overflow-x: auto; }
.matrix td, .matrix th { border: 0; background: none; text-align: right; white-space: nowrap; font-weight: normal;
  padding: .15em .5em; }
.matrix th { color: #66707a; }
.matrix th.name { vertical-align: middle; color: inherit; }
.matrix td:first-of-type { border-left: 1px solid; }
.matrix td:last-of-type { border-right: 1px solid; }
svg { display: block; max-width: 100%; height: auto; width: 720px; }
"""


def check_name(path: str | os.PathLike[str]) -> str:
    """The format that the name asks for."""
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in ("pdf", "html", "xlsx"):
        raise InvalidError(f"Cannot write {os.fspath(path)}: the name must end in .pdf, .html or .xlsx.")
    return kind


def write_report(
    path: str | os.PathLike[str], blocks: Sequence[Block], units: Units, paper: str, progress: Progress = unwatched
) -> None:
    """The first block is the title."""
    progress(0.5)
    kind, title = check_name(path), getattr(blocks[0], "text", "")
    if kind == "xlsx":
        spreadsheet.write_tables(path, list(_sheets(blocks)))
    else:
        write_atomically(
            path, _pdf(title, blocks, units, paper, progress) if kind == "pdf" else _html(title, blocks, units, paper)
        )


def paginate(all_boxes: Sequence[Box], height: float) -> list[list[Box]]:
    pages: list[list[Box]] = [[]]
    used = 0.0
    for i, box in enumerate(all_boxes):
        needed, last = box.height, i
        while all_boxes[last].kept and last + 1 < len(all_boxes) and needed < height:
            last += 1
            needed += all_boxes[last].height
        if used and used + (needed if needed <= height else box.height) > height:
            pages.append([box.header] if box.header else [])
            used = sum(header.height for header in pages[-1])
        pages[-1].append(box)
        used += box.height
    return pages


def _pdf(title: str, blocks: Sequence[Block], units: Units, paper: str, progress: Progress) -> bytes:
    size = QPageSize(QPageSize.PageSizeId.Letter if paper == "Letter" else QPageSize.PageSizeId.A4)
    width, height = (side * _PIXELS_PER_MM for side in size.size(QPageSize.Unit.Millimeter).toTuple())
    pages = paginate([box for block in blocks for box in boxes(block, units)], height - 2 * _MARGIN - _FOOTER)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pdf = QPdfWriter(buffer)
    pdf.setPageSize(size)
    pdf.setPageMargins(QMarginsF())
    pdf.setTitle(title)
    pdf.setCreator("frameapp")
    with QPainter(pdf) as painter:
        painter.scale(pdf.width() / width, pdf.width() / width)
        painter.translate((width - WIDTH) / 2, 0)
        for number, page in enumerate(pages, 1):
            progress(number / len(pages))
            if number > 1:
                pdf.newPage()
            top = float(_MARGIN)
            for box in page:
                painter.save()
                painter.translate(0, top)
                box.paint(painter)
                painter.restore()
                top += box.height
            footer = QRectF(0, height - _MARGIN - 14, WIDTH, 16)
            painter.setFont(font(10))
            painter.setPen(QColor(LIGHT.faint))
            painter.drawText(footer, Qt.AlignmentFlag.AlignLeft, one_line(title, 90))
            painter.drawText(
                footer, Qt.AlignmentFlag.AlignRight, tr("Page {page} of {count}").format(page=number, count=len(pages))
            )
    return bytes(buffer.data().data())


def _html(title: str, blocks: Sequence[Block], units: Units, paper: str) -> bytes:
    page = f'@page {{ size: {paper}; margin: 15mm; @bottom-right {{ content: counter(page) " / " counter(pages); }} }}'
    head = f'<!DOCTYPE html>\n<html>\n<meta charset="utf-8">\n<title>{html.escape(title)}</title>\n'
    head += f"<style>{_STYLE}{page}</style>"
    return "\n".join([head, *(_html_of(block, units) for block in blocks), "</html>\n"]).encode()


def _html_of(block: Block, units: Units) -> str:
    if isinstance(block, Heading):
        return f"<h{block.level + 1}>{html.escape(block.text)}</h{block.level + 1}>"
    if isinstance(block, Text):
        return f"<p{' class=alarm' * block.alarming}>{html.escape(block.text)}</p>"
    if isinstance(block, Figure):
        svg = svg_of(block.paint, WIDTH, block.height, block.title).decode()
        return svg[svg.index("<svg") :]

    def row(cells: Sequence[spreadsheet.Cell], tag: str, numeric: Sequence[bool]) -> str:
        return "".join(
            f"<{tag}{' class=number' * right}>{html.escape(cell_text(c, units))}</{tag}>"
            for c, right in zip(cells, numeric, strict=False)
        )

    if isinstance(block, Matrix):
        plain = [False] * len(block.columns)
        name = f"<th rowspan={len(block.rows)} class=name>{html.escape(block.name)} =</th>"
        lines = [
            f"<tr>{name * (i == 0)}{row(values, 'td', plain)}{row([label], 'th', [False])}</tr>"
            for i, (label, *values) in enumerate(block.cells()[1:])
        ]
        top = f"<tr><th></th>{row(block.columns, 'th', plain)}</tr>"
        size = max(min(12, 130 / (len(block.columns) + 2)), 7)
        return (
            f"<div class=wide><table class=matrix style='font-size: {size:.1f}px'>{top}{''.join(lines)}</table></div>"
        )
    numeric = [any(isinstance(cell, int | float) for cell in column) for column in zip(*block.rows, strict=True)]
    head = f"<thead><tr>{row(block.columns, 'th', numeric)}</tr></thead>" * bool(block.columns)
    caption = f"<caption>{html.escape(block.title)}</caption>" * bool(block.title and block.title_shown)
    body = "".join(f"<tr>{row(cells, 'td', numeric)}</tr>" for cells in block.rows)
    return f"<table>{caption}{head}<tbody>{body}</tbody></table>"


def _sheets(blocks: Sequence[Block]) -> Iterator[spreadsheet.Table]:
    """A sheet for each table and matrix, and a last one for the running text."""
    heading, notes = "", list[list[spreadsheet.Cell]]()
    for block in blocks:
        if isinstance(block, Heading):
            heading = block.text
        elif isinstance(block, Text):
            notes.append([heading, block.text])
        elif isinstance(block, Table):
            name = block.title or heading if block.columns else tr("About")
            yield spreadsheet.Table(name, [block.columns or [tr("Project"), heading], *block.rows])
        elif isinstance(block, Matrix):
            yield spreadsheet.Table(f"{block.name.replace('*', '′')} {heading}", block.cells())
    yield spreadsheet.Table(tr("Notes"), [[tr("Part"), tr("Text")], *notes])
