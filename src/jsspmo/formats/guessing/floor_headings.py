"""The headings of the columns about people, tools, loads and limits on time.

They are looked up only once the layout is known, since Jig or Operator 1 may also head a machine.
"""

import re

from jsspmo.formats.cells.numerals import UNITS
from jsspmo.formats.guessing.dictionary import ID_WORDS, PEOPLE_WORDS, SETTER_WORDS, TOOL_WORDS
from jsspmo.formats.tables.heading import Heading, words_of

_CREW = "crews?|teams?|gangs?|mannschaft|kolonne|cuadrilla|equipe|squadra|班组"
_NEEDED = "needed|required|req|reqd|benotigte?r?|necesari[oa]s?|requeri[do][oa]s?|requise?s?"
_STEP = "(?:step|op|operation|task|seq|schritt|arbeitsgang|vorgang|ag|paso|operacion|etape|fase)s?"
_WAIT = (
    "(?:max|maximum|maximal|maximale|longest)(?:allowed)?(?:wait|waiting|delay|queue|lag|hold|gap"
    "|timelag|time(?=tonext|after)|warte|liege)(?:time|zeit)?|(?:wait|waiting|queue)(?:time)?(?:limit|max)|qtime"
    "|(?:tiempo|temps|tempo)?(?:de|di|d)?(?:espera|attente|attesa)(?:max|maxima|maximale|massima)"
)
_LOAD = "load|batch|charge|furnace|oven|chargen?|ofen"


def _named(words: str) -> str:
    return (
        f"(?:{_NEEDED}|assigned|eligible|qualified|allowed|nameof)?(?:{words})"
        f"(?:{_NEEDED}|name|names|{ID_WORDS})?"
    )


# The first that fits counts. Those from "no interruption" on are no roles: floor.py settles them.
_HEADINGS = {
    "crew size": f"(?:no|nr|num|number|n|qty|count|anzahl|nombre|numero|cantidad)"
    f"(?:of|der|de|di|d)?(?:{PEOPLE_WORDS})(?:{_NEEDED})?|(?:{PEOPLE_WORDS}|{_CREW})(?:count|size|qty|quantity|anzahl"
    "|starke|bedarf|share|ratio|permachine)|headcount|heads|manning|fte|effectif|人数",
    "setter": _named(
        f"{SETTER_WORDS}|(?:setup|setter|changeover|rust)(?:{PEOPLE_WORDS}|{_CREW}|skills?|by)"
    ),
    "crew": _named(
        f"{_CREW}|(?:{PEOPLE_WORDS})(?:{_CREW}|group|gruppe|pool|type|class)|trades?|crafts?"
        f"|(?:{_CREW})(?:or)?(?:{_CREW})"
    ),
    "skill": _named(
        f"(?:{PEOPLE_WORDS})?(?:skills?|skillset|qualifications?|competenc(?:e|y|es|ies))"
        "|qualifikation(?:en)?|fahigkeit(?:en)?|kompetenz(?:en)?|habilidad(?:es)?|competencias?"
        "|competenz[ae]|技能|スキル"
    ),
    "operator": _named(PEOPLE_WORDS) + "|assignedto|assignee",
    "tool": _named(TOOL_WORDS) + rf"\d?|(?:{TOOL_WORDS})(?:or)?(?:{TOOL_WORDS})",
    "max wait before": f"(?:{_WAIT})(?:before|davor|vorher|antes|avant|prima|(?:since|from|after)"
    f"prev(?:ious)?)(?:{_STEP}|start)?",
    "max wait after": f"(?:{_WAIT})(?:after|danach|nachher|despues|apres|dopo|(?:to|until|before)"
    f"next)(?:{_STEP})?",
    "transfer": "(?:transfer|move|pallet|sendahead|overlap|transport)(?:batch|lot)?(?:quantity|qty"
    "|batch|lot|size|pieces)|(?:weitergabe|transport|transfer)(?:menge|los)|(?:lote|cantidad|lot"
    "|quantite|lotto)(?:de|di)(?:transferencia|transfert|trasferimento)",
    "interruptible": "interrupt[ai]ble|pre?empt[ai]ble|preemptive|paus[ae]+ble"
    "|(?:may|can|allow)(?:be)?(?:pause|interrupt|interruption)(?:d|ed|s)?"
    "|(?:interruptions?|pauses?|preemption)allowed|unterbrechbar|interrumpible|interrompibile",
    "after step": f"(?:after|follows|previous|prev|prior|preceding|waits?for|dependson|nach|apres"
    f"|despuesde|despuesdel|dopo){_STEP}(?:{ID_WORDS})?|follows|precededby"
    f"|{_STEP}(?:before|anterior|precedente?s?)",
    "material": "materials?(?:available|date|ready|readydate|arrival|arrives|eta"
    "|availability|availabledate|termin|verfugbar(?:ab)?|disponible|disponibile)|(?:matiere|materiel)disponible"
    f"|{_STEP}earlieststart|(?:start)?no(?:t)?earlierthan",
    "fixed start": "(?:fixed|pinned|locked|frozen|firm|forced)(?:start|begin)(?:date|time|at)?"
    "|pin(?:ned)?(?:at|to)|muststart(?:at|on)?|start(?:fixed|pinned)|(?:fester|fixer|fixierter|fix)"
    "(?:start|beginn)(?:termin)?|inicio(?:fijo|fixo)|debut(?:fixe|impose)|iniziofisso",
    "cost": f"(?:{_STEP}|processing|production|run|unit|energy)?costs?(?:eur|usd|gbp)?|kosten"
    "|stuckkosten|cost[eo]s?|couts?|custos?|energy(?:kwh)?|energie|energia|kwh|成本|コスト",
    "load size": f"(?:max|maximum)?(?:{_LOAD})(?:size|capacity|qty|quantity|gro(?:ss|ß)e|kapazitat)"
    f"|(?:max|maximum)(?:{_LOAD})|(?:max)?(?:pieces|parts|pcs|capacity)per(?:{_LOAD})|(?:tamano|capacidad"
    "|taille|capacite)(?:de|dela)(?:carga|charge|fournee)",
    "finite": "(?:is)?(?:finite|limited)(?:capacity|loading|scheduling)?|begrenzt|endlich|finit[ao]"
    "|capacidadfinita|capacitefinie",
    "unlimited": "(?:is)?(?:unlimited|infinite)(?:capacity)?|unbegrenzte?(?:kapazitat)?"
    "|ilimitad[ao]|illimitee?|capacidadinfinita|capaciteinfinie",
    "efficiency": "(?:machine)?(?:efficiency|eff|oee)(?:factor|percent|pct|rate)?"
    "|effizienz|(?:leistungs|wirkungs|nutzungs|zeit)grad|eficiencia|rendimi?ento|efficacite"
    "|efficience|rendement|efficienza|效率|効率",
    "firm": "(?:is)?(?:firm|hard)(?:due|date|duedate)?|due(?:date)?(?:is)?(?:firm|hard|type)|fest"
    "|verbindlich|firme|ferme",
    "no interruption": "(?:no|non|not|un)(?:interrupt(?:[ai]ble|ions?|ed)|pre?empti(?:ble|ve|on)"
    "|pauses?|stop)|(?:must|may|can)not(?:pause|beinterrupted)"
    "|nichtunterbrechbar|ohneunterbrechung|sininterrupcion"
    "|sansinterruption",
    "max wait": _WAIT,
    "capacity": "capacity(?:type|mode)?|loading|kapazitat|capacidade?|capacite|capacita",
}
_PATTERNS = {name: re.compile(pattern) for name, pattern in _HEADINGS.items()}
_TIMED = ("max wait", "material", "fixed start", "cost")
_NAME = re.compile(
    f"(?:resource|item)?(?:name|{ID_WORDS})|resource|item|nombre|nome?|naam|nazwa|jmeno|bezeichnung"
    "|имя|姓名|名称|氏名|名前|이름"
)
_PIECES = ("pcs", "pieces", "parts", "stk", "stuck")


def floor_meaning(own: Heading) -> tuple[str | None, str | None]:
    """What the heading suggests, and its unit of time."""
    if own.key == "value":  # too long, or a mass
        return None, None
    readings = [(own.key, own.unit)]
    *words, last = words_of(own.text) or [""]
    if words and (last in UNITS or last in _PIECES):  # as in max_wait_h, or Cost per hour
        words = words[:-1] if words[-1] in ("in", "en", "per", "pro", "por", "par") else words
        readings.append(("".join(words), UNITS.get(last)))
    for key, unit in readings:
        for name, pattern in _PATTERNS.items():
            # Labour hours are no people.
            if pattern.fullmatch(key) and (unit is None or name.startswith(_TIMED)):
                return name, unit
    return None, None


def suggests(own: Heading, *meanings: str) -> bool:
    return own.role in meanings or floor_meaning(own)[0] in meanings


def is_a_name(own: Heading) -> bool:
    """Whether it could head a list of anything."""
    return _NAME.fullmatch(own.key) is not None


def is_in_pieces(own: Heading) -> bool:
    """As Capacity (pcs) is, and Capacity (pcs/h) is not."""
    return not own.unit and any(word in _PIECES for word in words_of(own.text)[-1:])
