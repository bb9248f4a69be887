"""Words that tell a table's data apart, in lower case and without accents."""

import re

from jsspmo.formats.schema import CENTRE_WORDS, ID_WORDS, PRODUCT_WORDS

# What a letter means before a number, as in M1 and T1.
LETTERS = {"m": "machine", "t": "duration", "p": "duration", "o": "operation"}

# Columns of numbers that are never machines.
OTHER_NUMBERS = re.compile(
    "(?:grand)?(?:total|sum|summe|gesamt).*|.*(?:total|price|cost|value|amount|date|number|nummer)"
    "|(?:customer|client|kunde|cliente|note|comment|remark|description|status|week|year|month|rev"
    "|revision|version|row|revenue|profit|margin|penalty|slack|lateness|tardiness|start"
    "|starttime|end|endtime|finishtime|completion|completiontime|leadtime|flowtime|length|width"
    "|height|thickness|diameter|size|count|rank|kw|preis|precio|prix|workcontent)s?|"
    "(?:numberof|noof|num|n)(?:op|operation|step|machine)s"
    "|(?:length|width|height|depth|thickness|diameter|dia|size|area|volume|lange|breite|durchmesser)"
    "(?:mm|cm|m|in|inch|inches|ft|m2|m3)?|.*[^m]mm"
)
LABEL = re.compile(rf"\b(?:{ID_WORDS})$|^(?:{ID_WORDS})\b\D*$|^unnamed")
_TOTAL = (
    "(?:grand |sub[- ]?)?total(?:s|e)?|sum|(?:zwischen)?summe|gesamt(?:summe|ergebnis)?|ergebnis"
    "|suma|somme|totaal|razem|итого|всего|合计|总计|合計|합계|Σ"
)
TOTAL = re.compile(rf"(?:{_TOTAL})(?:[ :]\D{{0,60}})?|(?:average|mean):?", re.IGNORECASE)
# Such as "A-12 Total". Only a row with no machine can be told from a job of that name.
SUBTOTAL = re.compile(rf"(?:.{{0,60}} )?(?:{_TOTAL}|average|count)(?:\W.{{0,60}})?", re.IGNORECASE)
NOTES = re.compile(r"(?:notes?|remarks?|comments?|legend|key|hinweise?|notas?):?", re.IGNORECASE)
LOW_IS_URGENT = re.compile(r"\b1 ?(?:[=:-]|is)? ?(?:high|top|most|urgent|first)", re.IGNORECASE)
HIGH_IS_URGENT = re.compile(
    r"(?:high|larg|bigg|great)e(?:r|st)|\b1 ?(?:[=:-]|is)? ?low", re.IGNORECASE
)
PRODUCT = re.compile(f"(?:{ID_WORDS})?(?:{PRODUCT_WORDS})s?(?:{ID_WORDS}|name)?")
CENTRE = re.compile(f"(?:{CENTRE_WORDS})s?(?:{ID_WORDS}|name)?")
# Columns and sheets that are no part of any plan.
HARMLESS = re.compile(
    "(?:grand)?(?:total|sum|summe|gesamt).*|.*(?:price|cost|value|amount|description|preis|precio"
    "|prix|rate|bezeichnung|phone)|(?:order|entry|created|creation)date|(?:customer|client|kunde"
    "|cliente|note|comment|remark|reason|cause|grund|week|year|month|rev|revision|version|row|line"
    "|revenue|profit|margin|drawing|readme|help|about|instruction|legend|instance|name|location)s?"
    "|(?:numberof|noof|num|n)(?:op|operation|step|job)s"
)
