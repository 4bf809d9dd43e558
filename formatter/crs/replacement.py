"""Which CRS message takes the place of which. Planning, delivery and the cycle all go by this rule."""

from collections.abc import Container, Hashable

from formatter.crs.message import CrsMessage

TypeReplacements = Container[tuple[str, str]]  # pairs of a new message's type and an old one's


def replaces(new: CrsMessage, old: CrsMessage, by_type: TypeReplacements = ()) -> bool:
    """Whether `new` takes `old` off the air."""
    return replaces_by_mrd(new, old) or is_version(new, old, by_type)


def replaces_by_mrd(new: CrsMessage, old: CrsMessage) -> bool:
    """Whether the R of `new` names the MRD of `old`. Each language has its own MRDs."""
    return old.mrd in new.replaces and new.language is old.language


def is_version(new: CrsMessage, old: CrsMessage, by_type: TypeReplacements = ()) -> bool:
    """Whether both have the same language, MRD, areas and PIL.

    Between messages without an MRD, a pair of types in `by_type` counts as the same PIL.
    """
    same_pil = new.pil == old.pil or (new.mrd is None and (new.nnn, old.nnn) in by_type)
    return same_pil and _scope(new) == _scope(old)


def identity(crs: CrsMessage) -> Hashable:
    """A key that all versions of a message share."""
    return crs.pil, _scope(crs)


def is_outdated(new: CrsMessage, old: CrsMessage) -> bool:
    """Whether `new` was made before `old`, though it arrived later. Such a version does not replace it."""
    return new.created < old.created and new.effective <= old.effective


def _scope(crs: CrsMessage) -> Hashable:
    return crs.language, crs.mrd, frozenset(crs.areas)
