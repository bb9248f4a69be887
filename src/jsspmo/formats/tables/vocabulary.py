"""The usual names of columns and sheets, in lower case and without accents or spaces."""

import re

_ID = "id|no|nr|num|number|nummer|numero|code|index|idx|ref|key|号|编号|番号"
_OF_A_JOB = "job|order|customer|wo|op|operation|task|step|planned|target|requested|final|latest"
_WHEN = "date|time|datetime|dt|day|by|on|at|datum|termin"
_PLANNED = (
    "planned|plan|std|standard|est|estimated|expected|required|target|nominal|soll|job|op|operation"
    "|task|step|machine|mach"
)


def _named(*tiers: str) -> list[str]:
    """Things go by a number or, less surely, by a name."""
    return [
        pattern
        for words in tiers
        for pattern in (
            f"(?:(?:{_ID}|n)(?:de)?)?(?:{words})s?(?:{_ID})?",
            f"(?:{words})s?(?:name|label|名|名称)|(?:nameof|nombre|nom)(?:{words})",
        )
    ]


# For each role, patterns from the surest to the least sure.
_ROLES = {
    "job": _named(
        "job|trabajo|travail|lavoro|工件|作业|ジョブ|작업",
        "(?:work|production|prod|shop|manufacturing|mfg|job|works)order|wo|mo|of|ot|fa"
        "|(?:fertigung|produktion)sauftrag|ordende(?:trabajo|produccion|fabricacion)"
        "|ordredefabrication|commessa|工单",
        "order|auftrag|orden|ordem|ordre|ordine|pedido|commande|zlecenie|заказ|订单",
        "lot|batch|lote|charge",
        "(?:sales|customer)order|po|part|product|item|article|artikel|workpiece|piece|pieza|teil"
        "|producto|produkt|produit|project|sku",
        "name|id",
    ),
    "operation": _named(
        "(?:op|oper|operation|step|task|routing|route|process)?(?:seq|sequence)|reihenfolge"
        "|secuencia|(?:op|operation|step|task|routing|route|process|processing)(?:order|position)"
        "|positioninjob",
        "(?:routing|route|process|op|operation)?step|(?:arbeits)?schritt|paso|etape",
        "op|opn|oper|operation|arbeitsgang|vorgang|ag|avo|operacion|operacao|operazione|operacja"
        "|bewerking|операция|工序|工程|공정",
        "task|activity|stage|phase|fase|etapa|tarea|tache|position|pos",
    ),
    "machine": _named(
        "(?:assigned|required|primary|op|operation|step|task)?(?:machine|mach|mc|mch)|maschine"
        "|maschinen|maquina|macchina|maszyna|станок|机器|设备|機械|기계|설비",
        "(?:work|wk|machine)(?:center|centre|ctr|cntr|station|place|cell)|wc|resource|ressource"
        "|station|equipment|arbeitsplatz|anlage|recurso|risorsa|centrodetrabajo|poste"
        "|postede(?:charge|travail)|processor",
        "(?:machine|resource)(?:group|type)|department|dept|line|cell|process|asset|device",
    ),
    "duration": [
        f"(?:{_PLANNED})*(?:duration|dur|(?:processing|process|proc)(?:time|duration))s?"
        "|(?:bearbeitungs)?dauer|bearbeitungszeit|duracion|duracao|duree|durata|duur"
        "|tiempodeproces(?:o|amiento)|длительность|加工时间|工时|加工時間|所要時間|소요시간",
        f"(?:{_PLANNED})*(?:(?:run|running|machining|work|working|production|operating|cycle|unit"
        "|piece|execution)?times?(?:required|needed|taken)?|run|processing|pt|ptime|pij)"
        "|(?:vorgabe|lauf|stuck|maschinen|plan|soll)?zeit|tiempo|tempo|temps|tijd|czas|время"
        "|时间|時間|시간",
        "total(?:processing|run)?(?:time|duration)",
    ],
    "release": [
        f"(?:{_OF_A_JOB})?(?:released?|rel|ready|arrival|arrives|(?:material)?available|avail"
        f"|earliest(?:start)?|notbefore|startafter|rj)(?:from)?(?:{_WHEN})*s?"
        "|freigabe(?:datum|termin)?|fruhesterstart(?:termin)?|verfugbarab"
        "|(?:fecha|date|data)?(?:de|di)?(?:liberacion|liberacao|lanzamiento|llegada|disponibilite"
        "|rilascio)|释放时间|到达时间"
    ],
    "due": [
        f"(?:{_OF_A_JOB})?(?:date)?(?:due|dj)(?:{_WHEN})*s?|fallig(?:keit|am|keitsdatum)?"
        "|(?:liefer|end)?termin|lieferdatum|(?:fecha|date|data)?(?:de|di|d)?(?:entrega|vencimiento"
        "|echeance|livraison|consegna|scadenza)|prazo|delai|leverdatum|срок|交期|交货期|納期|납기",
        f"(?:{_OF_A_JOB})?deadlines?(?:{_WHEN})*|(?:fecha|date)limite|frist",
        f"(?:{_OF_A_JOB})?(?:delivery|promised?(?:delivery|ship)?)(?:{_WHEN})*"
        "|(?:ship|deliver|need|needed|required|req|requested|finish|complete)by(?:date)?"
        "|(?:ship|need|required|req|requested|target)date|date(?:required|needed|promised)",
    ],
    "weight": [
        "(?:job|order|tardiness|priority)?weight(?:s|ing)?|wj|gewichtung|gewicht|peso|poids"
        "|вес|权重|重み",
        "(?:job|order)?(?:priority|priorities|prio)(?:level)?|importance|prioritat|prioridade?"
        "|priorite|priorita|prioriteit|priorytet|приоритет|优先级|優先度|우선순위",
    ],
    "route": [
        "(?:job|process)?(?:route|routing)s?|machines?(?:sequence|seq|order|route|routing)s?"
        "|ruta|gamme|maschinenfolge"
    ],
    "quantity": [
        "(?:order|job|lot|batch|planned)?(?:qty|quantity)|(?:lot|batch)size|pieces|pcs|units|menge"
        "|stuckzahl|anzahl|cantidad|quantite|quantita|quantidade|数量"
    ],
    "unit": ["(?:time|duration)?(?:unit|uom)|(?:zeit)?einheit|unidad|unite"],
    "setup": [
        ".*(?:setup|changeover)s?(?:time|duration)?s?(?:matrix)?|rust(?:en|zeit)"
        "|(?:tiempode|tempsde)?(?:preparacion|reglage)"
    ],
    "alternative": [
        "(?:alt|alternate|alternative|backup|eligible|allowed|possible|secondary|other)"
        f"(?:machine|resource|workcenter|workcentre|wc)s?(?:{_ID})?|alternatives?|machineoptions"
        "|(?:ausweich|alternativ)maschine"
    ],
    "calendar": [
        "(?:shift|work|machine)?calendars?|shifts?(?:pattern|plan)?|holidays|downtimes?"
        "|workinghours|schicht(?:en|plan)?|kalender|turnos?"
    ],
    "predecessor": [f"(?:predecessor|pred|precedence)s?(?:{_ID})?|dependson|vorganger"],
}
ROLE_PATTERNS = {role: list(map(re.compile, patterns)) for role, patterns in _ROLES.items()}
# From this rank on, a heading may well mean something else.
WEAK_MACHINE = 4
PRIORITY = 1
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
)
LABEL = re.compile(rf"\b(?:{_ID})$|^(?:{_ID})\b\D*$|^unnamed")
_TOTAL = (
    "(?:grand |sub[- ]?)?total(?:s|e)?|sum|(?:zwischen)?summe|gesamt(?:summe|ergebnis)?|ergebnis"
    "|suma|somme|totaal|razem|итого|всего|合计|总计|合計|합계|Σ"
)
TOTAL = re.compile(rf"(?:{_TOTAL})(?:[ :]\D{{0,60}})?|(?:average|mean):?", re.IGNORECASE)
# Such as "A-12 Total". Only a row with no machine can be told from a job of that name.
SUBTOTAL = re.compile(rf"(?:.{{0,60}} )?(?:{_TOTAL}|average|count)(?:\W.{{0,60}})?", re.IGNORECASE)
NOTES = re.compile(r"(?:notes?|remarks?|comments?|legend|key|hinweise?|notas?):?", re.IGNORECASE)
LOW_IS_URGENT = re.compile(r"\b1 ?(?:[=:-]|is)? ?(?:high|top|most|urgent|first)", re.IGNORECASE)
TIMES_TITLE = re.compile(
    r"time|duration|processing|\bpt\b|hours|minutes|zeit|dauer|tiempo|temp[os]|duree|时间|時間"
)
ROUTES_TITLE = re.compile(r"rout|machine|sequence|\bms\b|maschine|folge|maquina|ruta|gamme|机器")
