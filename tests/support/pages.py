"""The text and the parts of a saved report."""

import re
from html.parser import HTMLParser

import openpyxl


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]

    def handle_data(self, data):
        self.text += " " + " ".join(data.split()) if data.strip() else ""


def report_text(path):
    if path.suffix == ".xlsx":
        sheets = openpyxl.load_workbook(path)
        return " ".join(it for at in sheets for row in at.values for it in row if type(it) is str)
    return re.sub(r"(?s)<(svg|style).*?</\1>|<[^>]*>", " ", path.read_text())
