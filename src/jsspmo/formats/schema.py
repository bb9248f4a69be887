"""The kinds of column and of table that a shop's files may have. To add one, add it here.

Headings are in lower case, without accents or spaces.
"""

from collections.abc import Sequence
from typing import NamedTuple


class Column(NamedTuple):
    headings: Sequence[str]  # patterns, from the surest to the least sure
    noun: str = ""  # for messages, if not its role
    spellings: tuple[str, ...] = ()  # other names for its role in `columns=`
    can_be_mapped: bool = True  # by `columns=`
    is_time: bool = False  # so its heading may end in a unit, and a job's value may be a date
    # For a column with one value for each job: the keyword of Instance that takes them, and the
    # value of an empty cell. Without a default, every job needs one.
    keyword: str | None = None
    default: float | None = None
    # For what is not read yet: its name, and whether a filled cell is refused or only warned of.
    unmodelled: str = ""
    refusal: str = ""
    warns: bool = False


class TableKind(NamedTuple):
    """A table is known by its title: words in it, or the whole of it read as a column's heading."""

    words: str | None = None
    column: str | None = None


ID_WORDS = "id|no|nr|num|number|nummer|numero|code|index|idx|ref|key|号|编号|番号"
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
            f"(?:(?:{ID_WORDS}|n)(?:de)?)?(?:{words})s?(?:{ID_WORDS})?",
            f"(?:{words})s?(?:name|label|名|名称)|(?:nameof|nombre|nom)(?:{words})",
        )
    ]


COLUMNS = {
    "job": Column(
        _named(
            "job|trabajo|travail|lavoro|工件|作业|ジョブ|작업",
            "(?:work|production|prod|shop|manufacturing|mfg|job|works)order|wo|mo|of|ot|fa"
            "|(?:fertigung|produktion)sauftrag|ordende(?:trabajo|produccion|fabricacion)"
            "|ordredefabrication|commessa|工单",
            "order|auftrag|orden|ordem|ordre|ordine|pedido|commande|zlecenie|заказ|订单",
            "lot|batch|lote|charge",
            "(?:sales|customer)order|po|part|product|item|article|artikel|workpiece|piece|pieza|teil"
            "|producto|produkt|produit|project|sku",
            "name|id",
        )
    ),
    "operation": Column(
        _named(
            "(?:op|oper|operation|step|task|routing|route|process)?(?:seq|sequence)|reihenfolge"
            "|secuencia|(?:op|operation|step|task|routing|route|process|processing)(?:order|position)"
            "|positioninjob",
            "(?:routing|route|process|op|operation)?step|(?:arbeits)?schritt|paso|etape",
            "op|opn|oper|operation|arbeitsgang|vorgang|ag|avo|operacion|operacao|operazione|operacja"
            "|bewerking|операция|工序|工程|공정",
            "task|activity|stage|phase|fase|etapa|tarea|tache|position|pos",
        ),
        spellings=("step",),
    ),
    "machine": Column(
        _named(
            "(?:assigned|required|primary|op|operation|step|task)?(?:machine|mach|mc|mch)|maschine"
            "|maschinen|maquina|macchina|maszyna|станок|机器|设备|機械|기계|설비",
            "(?:work|wk|machine)(?:center|centre|ctr|cntr|station|place|cell)|wc|resource|ressource"
            "|station|equipment|arbeitsplatz|anlage|recurso|risorsa|centrodetrabajo|poste"
            "|postede(?:charge|travail)|processor",
            "(?:machine|resource)(?:group|type)|department|dept|line|cell|process|asset|device",
        )
    ),
    "duration": Column(
        [
            f"(?:{_PLANNED})*(?:duration|dur|(?:processing|process|proc)(?:time|duration))s?"
            "|(?:bearbeitungs)?dauer|bearbeitungszeit|duracion|duracao|duree|durata|duur"
            "|tiempodeproces(?:o|amiento)|длительность|加工时间|工时|加工時間|所要時間|소요시간",
            f"(?:{_PLANNED})*(?:(?:run|running|machining|work|working|production|operating|cycle|unit"
            "|piece|execution)?times?(?:required|needed|taken)?|run|processing|pt|ptime|pij)"
            "|(?:vorgabe|lauf|stuck|maschinen|plan|soll)?zeit|tiempo|tempo|temps|tijd|czas|время"
            "|时间|時間|시간",
            "total(?:processing|run)?(?:time|duration)",
        ],
        is_time=True,
    ),
    "release": Column(
        [
            f"(?:{_OF_A_JOB})?(?:released?|rel|ready|arrival|arrives|(?:material)?available|avail"
            f"|earliest(?:start)?|notbefore|startafter|rj)(?:from)?(?:{_WHEN})*s?"
            "|freigabe(?:datum|termin)?|fruhesterstart(?:termin)?|verfugbarab"
            "|(?:fecha|date|data)?(?:de|di)?(?:liberacion|liberacao|lanzamiento|llegada|disponibilite"
            "|rilascio)|释放时间|到达时间"
        ],
        spellings=("release_date",),
        is_time=True,
        keyword="release_dates",
        default=0.0,
    ),
    "due": Column(
        [
            f"(?:{_OF_A_JOB})?(?:date)?(?:due|dj)(?:{_WHEN})*s?|fallig(?:keit|am|keitsdatum)?"
            "|(?:liefer|end)?termin|lieferdatum|(?:fecha|date|data)?(?:de|di|d)?(?:entrega|vencimiento"
            "|echeance|livraison|consegna|scadenza)|prazo|delai|leverdatum|срок|交期|交货期|納期|납기",
            f"(?:{_OF_A_JOB})?deadlines?(?:{_WHEN})*|(?:fecha|date)limite|frist",
            f"(?:{_OF_A_JOB})?(?:delivery|promised?(?:delivery|ship)?)(?:{_WHEN})*"
            "|(?:ship|deliver|need|needed|required|req|requested|finish|complete)by(?:date)?"
            "|(?:ship|need|required|req|requested|target)date|date(?:required|needed|promised)",
        ],
        noun="due date",
        spellings=("due_date",),
        is_time=True,
        keyword="due_dates",
    ),
    "weight": Column(
        [
            "(?:job|order|tardiness|priority)?weight(?:s|ing)?|wj|gewichtung|gewicht|peso|poids"
            "|вес|权重|重み",
            "(?:job|order)?(?:priority|priorities|prio)(?:level)?|importance|prioritat|prioridade?"
            "|priorite|priorita|prioriteit|priorytet|приоритет|优先级|優先度|우선순위",
        ],
        keyword="weights",
        default=1.0,
    ),
    "route": Column(
        [
            "(?:job|process)?(?:route|routing)s?|machines?(?:sequence|seq|order|route|routing)s?"
            "|ruta|gamme|maschinenfolge"
        ],
        can_be_mapped=False,
    ),
    "quantity": Column(
        [
            "(?:order|job|lot|batch|planned)?(?:qty|quantity)|(?:lot|batch)size|pieces|pcs|units|menge"
            "|stuckzahl|anzahl|cantidad|quantite|quantita|quantidade|数量"
        ]
    ),
    "unit": Column(
        ["(?:time|duration)?(?:unit|uom)|(?:zeit)?einheit|unidad|unite"], can_be_mapped=False
    ),
    "setup": Column(
        [
            ".*(?:setup|changeover)s?(?:time|duration)?s?(?:matrix)?|rust(?:en|zeit)"
            "|(?:tiempode|tempsde)?(?:preparacion|reglage)"
        ],
        noun="setup time",
        is_time=True,
        unmodelled="setup times",
        refusal="setup times are not read from tables yet; add them to the durations with"
        " {mapped}, or leave them out with {left_out}",
    ),
    "alternative": Column(
        [
            "(?:alt|alternate|alternative|backup|eligible|allowed|possible|secondary|other)"
            f"(?:machine|resource|workcenter|workcentre|wc)s?(?:{ID_WORDS})?|alternatives?|machineoptions"
            "|(?:ausweich|alternativ)maschine"
        ],
        refusal="this is a flexible job shop, and alternative machines are not read from tables"
        " yet; leave them out with {left_out}",
    ),
    "calendar": Column(
        [
            "(?:shift|work|machine)?calendars?|shifts?(?:pattern|plan)?|holidays|downtimes?"
            "|workinghours|schicht(?:en|plan)?|kalender|turnos?"
        ],
        unmodelled="shift calendars",
        warns=True,
    ),
    "predecessor": Column(
        [f"(?:predecessor|pred|precedence)s?(?:{ID_WORDS})?|dependson|vorganger"],
        unmodelled="precedences",
    ),
}
# Ranks among a role's headings. From the first on, a machine's may well mean something else.
WEAK_MACHINE = 4
PRIORITY = 1

# The first that fits a title counts. A table named after a job's value is joined to the jobs, and
# one named after what is not read yet is ignored with a warning.
TABLE_KINDS = {
    "releases": TableKind(column="release"),
    "due dates": TableKind(column="due"),
    "weights": TableKind(column="weight"),
    "setups": TableKind(column="setup"),
    "calendars": TableKind(column="calendar"),
    "times": TableKind(
        r"time|duration|processing|\bpt\b|hours|minutes|zeit|dauer|tiempo|temp[os]|duree|时间|時間"
    ),
    "routes": TableKind(r"rout|machine|sequence|\bms\b|maschine|folge|maquina|ruta|gamme|机器"),
}

JOB_ROLES = tuple(role for role, column in COLUMNS.items() if column.keyword)
DATE_ROLES = tuple(role for role in JOB_ROLES if COLUMNS[role].is_time)


def noun_of(role: str) -> str:
    return COLUMNS[role].noun or role
