"""The words that say how far a step or an order is."""

import re

from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.tables.answers import answer
from jsspmo.formats.tables.heading import words_of
from jsspmo.formats.tables.table import says_nothing

GONE = ("finished", "cancelled")
HOLD = "hold"
_WORDS = {
    "open": "open new planned pending waiting queued queue ready released rel scheduled notstarted"
    " todo created crtd firm firmplanned firmed approved backlog unscheduled unreleased late"
    " overdue"
    " offen geplant freigegeben frei neu bereit wartend nichtbegonnen abierto abierta pendiente"
    " planificado planificada programado ouvert planifie enattente afaire aperto pianificato"
    " dafare aberto pendente gepland otevreno otwarte 未开始 待加工 未着手 대기",
    "running": "running inprogress inprocess started wip ongoing underway processing inproduction"
    " inwork working onmachine inarbeit inbearbeitung lauft laufend begonnen gestartet angefangen"
    " encurso enproceso enprogreso iniciado encours demarre incorso inlavorazione emandamento bezig"
    " probiha wtoku 进行中 加工中 進行中 作業中 진행중",
    "finished": "finished complete completed done closed shipped delivered teco cnf fertig erledigt"
    " abgeschlossen beendet fertiggemeldet terminado terminada completado completada finalizado"
    " cerrado hecho termine terminee fini acheve cloture completato finito chiuso concluido klaar"
    " gereed hotovo dokonceno zakonczone 完成 已完成 完了 완료",
    "cancelled": "cancelled canceled cancel void voided deleted scrapped skipped obsolete storniert"
    " abgebrochen geloscht cancelado cancelada anulado anulada annule annulee annullato geannuleerd"
    " zruseno anulowane 取消 已取消 中止 취소",
    "paused": "paused interrupted stopped unterbrochen pausiert gestoppt pausado pausada enpausa"
    " interrumpido interrumpida enpause interrompu interrompue interrotto inpausa interrompido"
    " onderbroken preruseno przerwane 中断 중단",
    HOLD: "hold onhold held blocked suspended gesperrt angehalten zuruckgestellt bloqueado"
    " bloqueada retenido retenida suspendido suspendida bloque bloquee suspendu suspendue bloccato"
    " sospeso suspenso geblokkeerd pozastaveno wstrzymane 暂停 保留 보류",
}
_PERCENT = re.compile(r"(\d{1,3}(?:[.,]\d{1,9})?)\s?%")
_STATUS_OF = {word: status for status, words in _WORDS.items() for word in words.split()}


def status_of(cell: Cell) -> str | None:
    """A key of `_WORDS`, or None for a word that is not known."""
    if (percent := percent_in(cell)) is not None:
        return "open" if percent == 0 else "running" if percent < 100 else "finished"
    return "open" if cell in ("", "-") else _STATUS_OF.get("".join(words_of(cell_text(cell))))


def percent_in(cell: Cell) -> float | None:
    """Of a status such as 50%."""
    found = _PERCENT.fullmatch(cell) if isinstance(cell, str) else None
    return float(found[1].replace(",", ".")) if found else None


def says_hold(cell: Cell) -> bool:
    """Under a heading such as Hold, a reason is as good as a yes."""
    is_clear = says_nothing(cell) or answer(cell) is False or cell_text(cell).lower() == "ok"
    return not is_clear and status_of(cell) in (None, HOLD, "paused")
