"""How the reader treats each XML element of a Word file's text (ECMA-376, part 1, 17 and 22.1).

An element is read, opened (a wrapper, whose children are read), harmless (skipped) or reported as
unread. An element that is not listed here is reported too.
"""

from collections.abc import Iterator
from typing import Literal

from builder.importers.readers.word.package import Element, child, children, tag

Treatment = Literal["read", "opened", "harmless", "reported"]

_TABLE: tuple[tuple[Treatment, str], ...] = (
    # Blocks, and what a paragraph or a run holds.
    ("read", "p tbl tr tc r t tab ptab br cr noBreakHyphen sym ruby hyperlink bookmarkStart"),
    ("read", "fldSimple fldChar instrText footnoteReference endnoteReference drawing pict object"),
    ("read", "oMathPara oMath acc bar box borderBox d eqArr f func groupChr limLow limUpp m nary"),
    ("read", "phant rad sPre sSub sSubSup sSup"),
    # Wrappers, whose content is read in their place. Tracked changes count as accepted.
    ("opened", "sdt sdtContent customXml smartTag dir ins moveTo conflictIns AlternateContent"),
    ("harmless", "del moveFrom conflictDel delText delInstrText"),
    # Marks that print nothing, or only what the build generates.
    ("harmless", "proofErr permStart permEnd bookmarkEnd softHyphen lastRenderedPageBreak"),
    ("harmless", "commentRangeStart commentRangeEnd commentReference annotationRef"),
    ("harmless", "footnoteRef endnoteRef separator continuationSeparator"),
    ("harmless", "moveFromRangeStart moveFromRangeEnd moveToRangeStart moveToRangeEnd"),
    ("harmless", "customXmlInsRangeStart customXmlInsRangeEnd"),
    ("harmless", "customXmlDelRangeStart customXmlDelRangeEnd"),
    ("harmless", "customXmlMoveFromRangeStart customXmlMoveFromRangeEnd"),
    ("harmless", "customXmlMoveToRangeStart customXmlMoveToRangeEnd"),
    ("harmless", "customXmlConflictInsRangeStart customXmlConflictInsRangeEnd"),
    ("harmless", "customXmlConflictDelRangeStart customXmlConflictDelRangeEnd"),
    # What holds properties. Those that matter are looked up by name.
    ("harmless", "pPr rPr sectPr tblPr tblPrEx tblGrid trPr tcPr"),
    ("harmless", "sdtPr sdtEndPr customXmlPr smartTagPr fldData"),
    # Properties of a run.
    ("read", "rStyle rFonts b i caps strike dstrike vanish color shd highlight sz position"),
    ("read", "vertAlign"),
    ("harmless", "bCs iCs szCs cs rtl lang noProof smallCaps u em effect bdr outline shadow"),
    ("harmless", "emboss imprint snapToGrid webHidden specVanish spacing w kern fitText"),
    ("harmless", "eastAsianLayout rPrChange glow reflection textOutline textFill scene3d props3d"),
    ("harmless", "ligatures numForm numSpacing stylisticSets cntxtAlts"),
    # Properties of a paragraph.
    ("read", "pStyle numPr outlineLvl framePr"),
    ("harmless", "keepNext keepLines pageBreakBefore widowControl suppressLineNumbers pBdr tabs"),
    ("harmless", "suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE"),
    ("harmless", "autoSpaceDN bidi adjustRightInd ind contextualSpacing mirrorIndents jc divId"),
    ("harmless", "suppressOverlap textDirection textAlignment textboxTightWrap cnfStyle pPrChange"),
    # Other files, ink, reversed text, and what Word fills in as it prints.
    ("reported", "altChunk subDoc contentPart bdo pgNum"),
    ("reported", "dayShort dayLong monthShort monthLong yearShort yearLong"),
)
TREATMENTS = {name: treatment for treatment, names in _TABLE for name in names.split()}

_UNDERSTOOD = {"wps", "wpg", "wpc", "wp14", "w14", "w15", "v"}
"""The namespace prefixes of the Word extensions that are read. For others, the fallback is read."""


def is_reported(element: Element) -> bool:
    """Whether the element cannot be read, so that the import report must mention it."""
    return TREATMENTS.get(tag(element), "reported") == "reported"


def contents(parent: Element) -> Iterator[Element]:
    """The children of `parent` that can print something, each wrapper replaced by its children."""
    for element in parent:
        treatment = TREATMENTS.get(tag(element))
        if treatment == "opened":
            yield from contents(alternative(element))
        elif treatment != "harmless":
            yield element


def alternative(element: Element) -> Element:
    """The branch to read of an AlternateContent element; any other element is returned as it is.

    Word stores the same content in several forms there, for programs of different ages.
    """
    if tag(element) != "AlternateContent":
        return element
    choices, fallback = children(element, "Choice"), child(element, "Fallback")
    known = [one for one in choices if _UNDERSTOOD.issuperset(one.get("Requires", "").split())]
    return next(iter([*known, *([] if fallback is None else [fallback]), *choices]), element)
