"""Finds the earlier and the later version of a product."""

from django.db.models import Q

from broadcast.models import Product

_LOOKED_THROUGH = 50  # each must be decoded


def neighbours(row: Product) -> tuple[Product | None, Product | None]:
    """Return the nearest products before and after it that are about the same events, or the same areas."""
    related = Q(awips_id=row.awips_id) | Q(pk__in=Product.objects.filter(events__in=row.events.all()))
    others = row.office.products.filter(related).exclude(awips_id="").exclude(pk=row.pk).defer("raw", "trace")
    before, own = Q(received__lt=row.received) | Q(received=row.received, pk__lt=row.pk), _subjects(row)
    earlier, later = (
        next((each for each in rows[:_LOOKED_THROUGH] if own & _subjects(each)), None)
        for rows in (
            others.filter(before).order_by("-received", "-pk"),
            others.exclude(before).order_by("received", "pk"),
        )
    )
    return row.corrects.first() or earlier, row.correction or later


def _subjects(row: Product) -> set[object]:
    if row.is_crs or not row.is_readable:
        return {row.awips_id}
    product = row.decoded()
    areas = {area for segment in product.segments for area in segment.areas}
    return {*({vtec.event for vtec in product.vtec} or areas or {row.awips_id})}
