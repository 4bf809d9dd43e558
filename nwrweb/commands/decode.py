"""Show how products are read: heading, segments, areas, purge times and VTEC."""

from argparse import ArgumentParser, Namespace
from datetime import UTC, datetime

from formatter.products import Product, Segment, Vtec
from formatter.times import write_time
from nwrweb.commands.input_output import Report, add_files_argument, each_product


def add_arguments(parser: ArgumentParser) -> None:
    add_files_argument(parser, "a file of products")


def run(options: Namespace, report: Report) -> None:
    for source, product in each_product(report, options.files, datetime.now(UTC)):
        report.line({"source": source, **product_fields(product)}, f"{source}: {_describe(product)}")


def product_fields(product: Product) -> dict[str, object]:
    return {
        "awips_id": product.awips_id,
        "office": product.office,
        "issued": write_time(product.issued),
        "segments": [_segment_fields(segment) for segment in product.segments],
        "bbb": product.heading.bbb or None,
        "test": product.is_test,
        "warnings": product.warnings,
    }


def _segment_fields(segment: Segment) -> dict[str, object]:
    return {
        "areas": sorted(segment.areas),
        "purge": write_time(segment.purge),
        "vtec": [_vtec_fields(vtec) for vtec in segment.vtec],
    }


def _vtec_fields(vtec: Vtec) -> dict[str, object]:
    return {
        "action": vtec.action,
        "event": vtec.event,
        "begin": write_time(vtec.begin),
        "end": write_time(vtec.end),
    }


def _describe(product: Product) -> str:
    lines = [f"{product.awips_id} from {product.office}, issued {write_time(product.issued)}"]
    for segment in product.segments:
        purge = write_time(segment.purge) or "not given"
        lines.append(f"  segment {segment.number}: {' '.join(segment.areas)}, purge {purge}")
        for vtec in segment.vtec:
            begin, end = write_time(vtec.begin) or "already begun", write_time(vtec.end) or "further notice"
            lines.append(f"    {vtec.action} {vtec.event}, {begin} until {end}")
        lines.extend(f"    {headline}" for headline in segment.passage.headlines)
        lines.extend(f"    {name}: {value}" for name, value in segment.passage.tags.items())
    lines.extend(f"  warning: {warning}" for warning in product.warnings)
    return "\n".join(lines)
