"""Stage 5: turns released messages into files that the office's BMH takes, and reports any it will not."""

from formatter.crs.bmh import whole_text, within_size
from formatter.planning.bulletins import Bulletin, Kind
from formatter.planning.planning_run import PlanningRun
from formatter.planning.removers import remover_pil
from formatter.planning.shared_files import share_files
from formatter.planning.trace import Cause
from formatter.wording import without_refused_words

_PROBLEMS_NAMED = 6


def make_files(run: PlanningRun) -> None:
    share_files(run)
    problems: dict[str, Bulletin] = {}
    for bulletin in run.released:
        if bulletin.has_file:
            _fit_text(bulletin, run)
            if bulletin.crs.replaces:
                run.update(run.current(bulletin), remover_pil=remover_pil(bulletin, run.config))
        if bulletin.kind in (Kind.EXTERNAL, Kind.REMOVAL) or bulletin.is_shared_file:
            continue
        crs = bulletin.crs
        if problem := run.config.type_problem(crs.pil, bulletin.transmitter, toned=crs.toned):
            run.note(problem, bulletin.transmitter, bulletin.segment)
            problems[problem] = bulletin
    if problems:
        more = f"; and {len(problems) - _PROBLEMS_NAMED} more" if len(problems) > _PROBLEMS_NAMED else ""
        # A routine product comes again and again, so it raises one banner for its type.
        once = "" if any(map(_is_hazard, problems.values())) else next(iter(problems.values())).crs.nnn
        run.alarm(Cause.UNKNOWN_TYPE, f"{'; '.join([*problems][:_PROBLEMS_NAMED])}{more}.", once)


def _is_hazard(bulletin: Bulletin) -> bool:
    return bool(bulletin.events) or bulletin.crs.toned or bulletin.crs.interrupt


def _fit_text(bulletin: Bulletin, run: PlanningRun) -> None:
    crs, label, is_hazard = bulletin.crs, bulletin.transmitter, _is_hazard(bulletin)
    original = whole_text(crs)
    accepted, changes = without_refused_words(original, crs.language, run.config, respell=is_hazard)
    for word, instead in changes.items():
        remedy = f"says “{instead}”" if instead else "leaves that out"
        change = f"BMH refuses “{word}”, so its file {remedy}"
        run.note(change, label, bulletin.segment)
        run.alarm(Cause.REFUSED_WORD, f"{bulletin.title}: {change}.")
    text = within_size(crs, accepted)
    if text != accepted:
        run.note("its file is cut to the 100 KB that BMH takes", label, bulletin.segment)
        run.alarm(Cause.TOO_LONG, f"{bulletin.title} is too long for BMH, so its file ends early.")
    if text != original:
        run.update(bulletin, bmh_text=text)
