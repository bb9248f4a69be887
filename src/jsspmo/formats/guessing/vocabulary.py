"""Words that tell a table's data apart, in lower case and without accents."""

import re

from jsspmo.formats.guessing.dictionary import CENTRE_WORDS, ID_WORDS, PRODUCT_WORDS

# What a letter means before a number, as in M1 and T1.
LETTERS = {"m": "machine", "t": "duration", "p": "duration", "o": "operation"}

# Columns of numbers that are never machines.
OTHER_NUMBERS = re.compile(
    "(?:grand)?(?:total|sum|summe|gesamt).*|.*(?:total|price|cost|value|amount|date|number|nummer)"
    "|(?:customer|client|kunde|cliente|note|comment|remark|description|status|week|year|month|rev"
    "|revision|version|row|revenue|profit|margin|penalty|slack|lateness|tardiness|start"
    "|starttime|end|endtime|finishtime|completion|completiontime|leadtime|flowtime|length|width"
    "|height|thickness|diameter|size|count|rank|kw|preis|precio|prix|workcontent)s?|"
    "(?:numberof|noof|num|n)(?:op|operation|step|machine)s|current(?:op|operation|step)"
    "|(?:length|width|height|depth|thickness|diameter|dia|size|area|volume|lange|breite|durchmesser)"
    "(?:mm|cm|m|in|inch|inches|ft|m2|m3)?|.*[^m]mm"
)
LABEL = re.compile(rf"\b(?:{ID_WORDS})$|^(?:{ID_WORDS})\b\D*$|^unnamed")
DEADLINE = re.compile(r"\bhard|deadline|must finish", re.IGNORECASE)
LOW_IS_URGENT = re.compile(r"\b1 ?(?:[=:-]|is)? ?(?:high|top|most|urgent|first)", re.IGNORECASE)
HIGH_IS_URGENT = re.compile(
    r"(?:high|larg|bigg|great)e(?:r|st)|\b1 ?(?:[=:-]|is)? ?low", re.IGNORECASE
)
PRODUCT = re.compile(f"(?:{ID_WORDS})?(?:{PRODUCT_WORDS})s?(?:{ID_WORDS}|name)?")
CENTRE = re.compile(f"(?:{CENTRE_WORDS})s?(?:{ID_WORDS}|name)?")
# Columns and sheets that are no part of any plan.
HARMLESS = re.compile(
    "(?:grand)?(?:total|sum|summe|gesamt).*|.*(?:price|cost|description|preis|precio|prix|bezeichnung"
    "|phone)|(?:order|sales|net)?(?:value|amount)|(?:order|entry|created|creation)"
    "date|(?:customer|client|kunde|cliente|note|comment|remark|reason|cause|grund|week|year|month|rev"
    "|revision|version|row|revenue|profit|margin|drawing|readme|help|about|instruction|legend"
    f"|instance|name|location|text)s?(?:name|{ID_WORDS})?|(?:{ID_WORDS})|unnamed\\d*"
    "|(?:numberof|noof|num|n)(?:op|operation|step|job)s"
)
