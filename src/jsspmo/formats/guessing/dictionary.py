"""The headings and titles by which a column's role or a table's kind is guessed.

They are in lower case, without accents or spaces.
"""

from typing import NamedTuple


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
PRODUCT_WORDS = (
    "part|product|item|article|artikel|workpiece|piece|pieza|teil|producto|produkt|produit|sku"
    "|prodotto|produto|articulo|articolo|vyrobek|产品|製品|品目|품목|изделие"
)
CENTRE_WORDS = (
    "(?:work|wk|machine|resource|cost)(?:center|centre|ctr|cntr|group|type|pool|class)|wc|group|pool"
    "|type|department|dept|area|(?:maschinen|arbeitsplatz)?gruppe|abteilung|centro(?:de|di)?"
    "(?:trabajo|trabalho|lavoro)?|grupo|groupe|gruppo|postedecharge|centre(?:detravail|decharge)?"
    "|工作中心|作業区"
)
PEOPLE_WORDS = (
    "(?:machine)?operators?|workers?|employees?|persons?|people|personnel|staff|labou?r|manpower"
    "|technicians?|machinists?|mitarbeiter|(?:maschinen)?bediener|werker|personal|personen|personas?"
    "|operari[oa]s?|operador(?:es)?|trabajador(?:es)?|empleados?|operateurs?|ouvriers?|personnes?"
    "|operator[ei]|operai?o?|medewerkers?|pracownik|pracovnik|оператор|操作员|工人|人员|作業者|작업자"
)
SETTER_WORDS = (
    "(?:machine|tool)?setters?|einrichter|einsteller|ruster|preparador(?:es)?|ajustador(?:es)?"
    "|regleurs?|attrezzist[ai]|insteller|serizovac"
)
TOOL_WORDS = (
    "tools?|tooling|fixtures?|jigs?|mou?lds?|dies?|werkzeuge?|vorrichtung(?:en)?|herramientas?"
    "|utillajes?|moldes?|outils?|outillages?|moules?|utensil[ei]|attrezzatur[ae]|stamp[oi]"
    "|ferramentas?|gereedschap|narzedzi[ea]|nastroje?|оснастка|工装|夹具|模具|治具|金型|금형"
)
_MACHINES = "machines|resources|stations|maschinen|maquinas|macchine"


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


# For each role, its patterns from the surest to the least sure.
HEADINGS = {
    "job": _named(
        "job|trabajo|travail|lavoro|工件|作业|ジョブ|작업",
        "(?:work|production|prod|shop|manufacturing|mfg|job|works)order|wo|mo|of|ot|fa"
        "|(?:fertigung|produktion)sauftrag|ordende(?:trabajo|produccion|fabricacion)"
        "|ordredefabrication|commessa|工单",
        "order|auftrag|orden|ordem|ordre|ordine|pedido|commande|zlecenie|заказ|订单",
        "lot|batch|lote|charge",
        f"(?:sales|customer)order|po|project|{PRODUCT_WORDS}",
        "name|id",
        f"(?:routing|route|processplan)(?={ID_WORDS})|recipe|arbeitsplan",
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
        "|postede(?:charge|travail)|processor|centro(?:detrabalho|dilavoro)|stroj|工作中心",
        "(?:machine|resource)(?:group|type)|department|dept|line|cell|process|asset|device"
        "|maschinengruppe",
    ),
    "duration": [
        f"(?:{_PLANNED})*(?:duration|dur|(?:processing|process|proc)(?:time|duration))s?|pj"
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
        f"|earliest(?:start)?|min(?:imum)?start|notbefore|startafter|rj)(?:from)?(?:{_WHEN})*s?"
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
    "hard deadline": [
        "(?:hard|firm|strict|fixed|absolute)deadlines?(?:date|time)?|deadlinehard|dropdead(?:date)?"
        "|(?:hard|firm)due(?:date)?"
        "|must(?:finish|end|ship|bedone|complete)(?:by)?|(?:harte|feste)(?:frist|deadline)|fixtermin"
        "|(?:harter|fester)(?:end|liefer)?termin|(?:fecha|date)limite(?:firme|estricta|dura|ferme"
        "|stricte|imperative)"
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
        "|stuckzahl|anzahl|cantidad|quantite|quantita|quantidade|数量|losgro(?:ss|ß)e|aantal"
        "|mnozstvi|ilosc|количество|수량"
    ],
    "unit": ["(?:time|duration)?(?:unit|uom)|(?:zeit)?einheit|unidad|unite"],
    "setup": [
        ".*(?:setup|changeover)s?(?:time|duration)?s?(?:matrix)?|(?:um)?ru(?:e)?st(?:en|zeit(?:en)?)?"
        "|(?:tiempode|tempsde|tempodi|tempode)?(?:preparacion|preparation|preparacao|reglage"
        "|attrezzaggio)|makeready(?:time)?|omsteltijd|insteltijd|准备时间|段取り?時間"
    ],
    "teardown": [
        "(?:teardown|clean(?:up|down|ing))(?:time|duration)|teardown|abrust(?:en|zeit)|reinigungszeit",
        "clean(?:up|down|ing)|wash(?:up|down|out)",
    ],
    "lag": [
        "(?:min|minimum|post|time)?(?:wait|waiting|move|moving|lag|delay|travel|transit)"
        "(?:time|duration)?(?:after|tonext)?(?:op|step|operation)?(?:time)?"
        "|(?:transport|transportation|transfer)(?:time|duration|after)"
        "|(?:warte|liege|transport|ubergangs|abkuhl|trocknungs?)zeit(?:danach)?"
        "|(?:tiempode|tempsd|tempsde|tempodi|tempode)?(?:espera|attente|attesa|traslado)"
        "(?:despues|apres)?|(?:tiempode|tempsde)transporte?|wachttijd|等待时间|待ち時間",
        "(?:cool|cooling|cooldown|dry|drying|cure|curing|rest|transport|transfer)"
        "(?:time|duration|after)?",
    ],
    "remaining": [
        "(?:remaining|rem|rest|left)(?:run|work)?(?:time|duration|work|zeit|dauer)?"
        "|(?:time|duration|work|hours|minutes)(?:remaining|left)"
    ],
    "actual end": [
        f"(?:actual|act|real|ist)(?:end|finish|completion|ende)(?:{_WHEN})*"
        "|(?:end|finish|completion)(?:date|time)?actual|(?:ended|finished|completed|done)(?:at|on)"
        "|(?:fin|fine|fim)(?:real|reel|reelle|effettiva)|ruckmelde(?:datum|zeit)|实际结束时间"
    ],
    "alternative": [
        "(?:alt|alternate|alternative|backup|eligible|allowed|possible|secondary|other|capable"
        f"|candidate|compatible|second)(?:machine|resource|workcenter|workcentre|wc)s?(?:{ID_WORDS})?"
        "|alternatives?|alternativen|alternativas?|alt|machineoptions|canrunon"
        "|(?:ausweich|alternativ)(?:maschinen?|arbeitsplatz)|(?:machine|maquina)s?alternati.*"
    ],
    "alternative duration": [
        "(?:alt|alternate|alternative|backup|secondary)(?:run|processing)?(?:time|duration)"
        "(?:s)?|(?:ausweich|alternativ)(?:zeit|dauer)"
    ],
    "count": [
        f"(?:no|nr|num|number|n|qty|quantity|count|anzahl|nombre|numero|cantidad)(?:of|der|de|di)"
        f"(?:parallel|identical)?(?:{_MACHINES})|(?:num|n|anzahl|parallel|identical)(?:{_MACHINES})"
        "|machines?(?:count|qty|available)|maschinenanzahl|台数"
        "|(?:job|order|parallel)capacity|capacityinjobs|(?:max)?(?:parallel|concurrent|simultaneous)"
        "(?:jobs|orders|operations)|(?:max)?(?:jobs|orders)atonce",
        "count|copies|instances|parallel|slots",
    ],
    "calendar": [
        "(?:shift|work|machine)?calendars?(?:name|id)?|shifts?(?:pattern|plan|model|name)?"
        "|holidays|downtimes?|workinghours|schicht(?:en|plan|modell)?|kalender|turn[oi]s?"
        "|calendrier|calendario|horaires?|horario|日历|班次|シフト|カレンダー"
    ],
    "family": [
        "(?:setup|changeover|product|part|job|material|order)?famil(?:y|ies)(?:id|name|code)?"
        "|(?:setup|changeover)(?:group|class|code|type|key)|(?:rust|produkt|teile)?familie"
        "|rustgruppe|famille|familia|famiglia|rodina|产品族"
    ],
    "status": [
        "(?:op|operation|order|job|step|task|wo|auftrags)?status|estado|statut|stato|stav|状态"
        "|状態|статус|상태",
        "state|progress|zustand|etat|done|completed?|finished|erledigt",
    ],
    "predecessor": [
        "(?:needs?|requires?|waits?for|waitingfor|components?|subassembl(?:y|ies)|children"
        "|benotigt|braucht|necesita|requiere|besoin|richiede)(?:other)?(?:orders?|jobs?)?"
        "|(?:predecessor|preceding|prerequisite|after|child|component)(?:order|job)s?",
        f".*(?:predecessor|prerequisite).*|(?:pred|precedence)s?(?:{ID_WORDS})?|dependson"
        "|dependenc(?:y|ies)|after|vorganger.*|predecesor.*|predecesseur.*|dependede|前置.*",
    ],
    "successor": [
        f"(?:parent|successor|assembly)(?:order|job)?(?:{ID_WORDS})?|(?:goes|feeds)into|feeds|usedin"
    ],
}
# Too common as data to mark a header.
COMMON = (
    "teardown",
    "lag",
    "remaining",
    "actual end",
    "alternative duration",
    "count",
    "family",
    "status",
    "successor",
    "hard deadline",
)
# Ranks among a role's headings. From the first on, a machine's may well mean something else.
WEAK_MACHINE = 4
JOB_BY_NAME_ALONE = 10
PRIORITY = 1
# Such as Drying, State and Count, which may as well be a machine, an address and a quantity.
DOUBTFUL = 1

# The first that fits a title counts. A table named after a job's value is joined to the jobs.
TABLE_KINDS = {
    "releases": TableKind(column="release"),
    "due dates": TableKind(column="due"),
    "weights": TableKind(column="weight"),
    "setups": TableKind(
        r"set.?up|change.?over|sequence.?dep|\bsdst|\b(?:um)?rue?st|preparaci|cambio|reglage"
        r"|changement|attrezz|omstel|prestav|przezbr|换型|换线|段取",
        "setup",
    ),
    "exceptions": TableKind(r"exception|ausnahme|excepci|eccezion"),
    "overtime": TableKind(
        r"over.?time|extra.?(?:shift|hour|time)|uberstund|mehrarbeit|(?:zusatz|sonder)schicht"
        r"|horas.?extra|heures.?sup|straordinar|overwerk|nadgodzin|prescas|加班|残業"
    ),
    "downtime": TableKind(
        r"down.?time|maintenance|breakdown|outage|unavail|holiday|closure|closed|shutdown|days off"
        r"|\bbreaks?\b|pause|lunch|stillst|wartung|ausf[aä]ll|feiertag|ferie|urlaub|sperr|parada"
        r"|mantenim|festiv|feriado|descanso|\barret|panne|conge|ferm[ei]|manuten|onderhoud|odstav"
        r"|svatk|absence|\bleave\b|vacation|abwesen|ausencia|停机|假|休"
    ),
    "shifts": TableKind(
        r"shift|schicht|\bturn[oi]|calend|kalender|horaire|horario|equipe|work\w*.?(?:hours|times)\b"
        r"|opening|arbeitszeit|availab|ploeg|\bsmen|zmian|班次|シフト|勤務",
        "calendar",
    ),
    "settings": TableKind(r"^(?:settings?|options|parameters?|einstellungen|ajustes|parametres)$"),
    "times": TableKind(
        r"time|duration|processing|\bpt\b|hours|minutes|zeit|dauer|tiempo|temp[os]|duree|时间|時間"
    ),
    "people": TableKind(
        rf"\b(?:{PEOPLE_WORDS}|{SETTER_WORDS}|crews?|teams?|skills?|workforce|manning"
        r"|human resources)\b"
    ),
    "tools": TableKind(rf"(?<!machine )\b(?:{TOOL_WORDS})\b"),
    "routes": TableKind(r"rout|machine|sequence|\bms\b|maschine|folge|maquina|ruta|gamme|机器"),
}
