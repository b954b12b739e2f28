"""XML, read without regard to namespaces: programs differ in which they write."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ergobalance.formats.workbook.refusals import SAVE_AGAIN, Unreadable


def parse(xml: bytes | str) -> Element:
    """Returns the root of an XML document, with the namespaces taken off its tags."""
    # A few declarations can expand to gigabytes, and no spreadsheet program writes any.
    plain = xml.encode(errors="replace") if isinstance(xml, str) else xml.replace(b"\0", b"")
    if b"<!ENTITY" in plain or b"<!ATTLIST" in plain:
        raise Unreadable(f"holds XML declarations, which are not safe to read. {SAVE_AGAIN}")
    root = ElementTree.fromstring(xml)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def attributes(element: Element) -> dict[str, str]:
    """Returns an element's attributes without namespaces.

    Of two with one name, the first counts.
    """
    return {name.rpartition("}")[2]: value for name, value in reversed(element.attrib.items())}


def is_on(value: str | None) -> bool:
    """Returns whether an attribute's value means true."""
    return value in ("1", "true")


def is_zero(value: str | None) -> bool:
    """Returns whether a size, with or without its unit, is zero."""
    return bool(value and value[0] == "0" and not any(digit in value for digit in "123456789"))
