"""Stream the elements of an XML file to the reader of its format, with no tree."""

import re
from typing import Any
from xml.sax import SAXException, SAXParseException
from xml.sax.handler import ContentHandler

from noma_core.errors import InputError
from noma_core.tracks.log import Findings

_NO_ENTITIES = "The file declares XML entities or defaults, which are refused; remove its DOCTYPE."
_MAX_DEPTH = 100


class Elements(ContentHandler):
    """Calls `opened` and `closed` for the elements of one vocabulary, and passes over all others.

    An element belongs if its namespace is that of the root, or none, or matches `namespaces`.
    """

    namespaces: re.Pattern[str]
    skipped: tuple[str, ...] = ()

    def __init__(self) -> None:
        super().__init__()
        self.parents: list[str] = []
        self._prefixes: list[dict[str, str]] = []
        self._home: str | None = None
        self._foreign = 0
        self._text: list[str] = []

    def opened(self, tag: str, attributes: Any) -> None:
        pass

    def closed(self, tag: str, text: str) -> None:
        raise NotImplementedError

    def startElement(self, name: str, attrs: Any) -> None:
        if len(self.parents) + self._foreign > _MAX_DEPTH:
            raise InputError(f"The file nests its elements more than {_MAX_DEPTH} deep.")
        if self._foreign:
            self._foreign += 1
            return
        prefix, _, tag = name.rpartition(":")
        declared = {key[6:]: uri for key, uri in attrs.items() if key.startswith("xmlns")}
        # Many files use prefixes that they never declare, which a strict parser would refuse.
        space = prefix
        for prefixes in (*self._prefixes, declared):
            space = prefixes.get(prefix, space)
        self._home = space if self._home is None else self._home
        if tag in self.skipped or not (space in (self._home, "") or self.namespaces.search(space)):
            self._foreign = 1
            return
        self._text = []
        self.opened(tag, attrs)
        self.parents.append(tag)
        self._prefixes.append(declared)

    def characters(self, content: str) -> None:
        if not self._foreign:
            self._text.append(content)

    def endElement(self, name: str) -> None:
        if self._foreign:
            self._foreign -= 1
            return
        self._prefixes.pop()
        text, self._text = "".join(self._text), []
        self.closed(self.parents.pop(), text.strip())

    def read(self, text: str, found: Findings) -> str | None:
        """Go through the file. If it is cut off, return the text of the element in which it stops."""
        from defusedxml import DefusedXmlException
        from defusedxml.sax import make_parser

        # Default attributes multiply text much as entities do, and defusedxml lets them pass.
        if "<!ATTLIST" in text:
            raise InputError(_NO_ENTITIES)
        parser = make_parser()
        parser.setContentHandler(self)
        try:
            parser.feed(text)
        except DefusedXmlException:
            raise InputError(_NO_ENTITIES) from None
        except SAXParseException as error:
            line = error.getLineNumber()
            raise InputError(f"The XML is damaged on line {line}: {error.getMessage()}.") from None
        try:
            parser.close()
        except SAXException:
            found.cut_off()
            return "".join(self._text)
        return None
