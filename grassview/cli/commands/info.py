"""Measure a packing: its distances, its bound and standing, and on request its symmetry or a proof."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.cli.output import add_json_flag, note, print_facts
from grassview.cli.packing_options import add_shape_flag, note_gradient_table
from grassview.cli.values import add_field_flag, positive_float

if TYPE_CHECKING:
    from grassview.geometry import Metric, Packing


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a packing")
    add_shape_flag(parser)
    add_field_flag(parser, default=None)
    parser.add_argument("--symmetry", action="store_true", help="add the group and the number of rattlers")
    parser.add_argument(
        "--tolerance",
        type=positive_float,
        metavar="T",
        help="the angle in radians that a symmetry may miss by (default 2e-5)",
    )
    parser.add_argument("--certificate", action="store_true", help="add an exact lower bound on d_c²")
    parser.add_argument(
        "--prove",
        action="store_true",
        help="try to prove that an exact packing attains the bound that it meets",
    )
    add_json_flag(parser)


def _symmetry_facts(packing: Packing, metric: Metric, tolerance: float | None) -> dict[str, object]:
    from grassview.analysis.contacts import rattlers
    from grassview.analysis.point_groups import point_group
    from grassview.analysis.symmetry import SYMMETRY_TOLERANCE, automorphism_group
    from grassview.geometry import Field

    def group_facts(without: list[int], prefix: str) -> dict[str, object]:
        group = automorphism_group(packing, without=without, tolerance=tolerance or SYMMETRY_TOLERANCE)
        facts: dict[str, object] = {"group_order": group.order}
        facts["orbit_sizes"] = sorted(map(len, group.orbits)) or None
        if packing.m == 3:
            named = point_group(group)
            facts |= {"orbifold": named and named.orbifold, "structure": named and named.structure}
        return {prefix + key: value for key, value in facts.items()}

    loose = rattlers(packing, metric).tolist()
    if packing.field is not Field.REAL:
        note("note: the automorphism group is found for real packings only")
        return {"rattlers": len(loose)}
    facts = group_facts([], "") | {"rattlers": len(loose)}
    return facts | group_facts(loose, "held_") if 0 < len(loose) < packing.N - 1 else facts


def _complex_line_facts(lines: Packing) -> dict[str, object]:
    """For complex lines that are read as real planes: the real tables would make the best look poor."""
    from grassview.catalog.standing import standing
    from grassview.geometry import least_squared_distance
    from grassview.geometry.sharing import largest_correlation

    rank = standing(*lines.space, least_squared_distance(lines), field=lines.field)
    return {
        "standing": f"as {lines.describe()}, {rank.text}",
        "verdict": f"As {lines.describe()}, {rank.verdict[0].lower()}{rank.verdict[1:]}",
        "coherence": largest_correlation(lines),
    }


def run(arguments: argparse.Namespace) -> None:
    from grassview.analysis.certificate import certify
    from grassview.analysis.inspection import summarize
    from grassview.catalog.optimality import prove
    from grassview.catalog.standing import standing
    from grassview.cli.facts import packing_facts
    from grassview.files.packings import RealPlanesRecord, read_packing_record
    from grassview.files.packings.read import complex_lines_note
    from grassview.geometry import Metric
    from grassview.geometry.delsarte import compute_bound

    record = read_packing_record(arguments.file, arguments.shape and tuple(arguments.shape), arguments.field)
    packing, metric = record.packing, record.metric
    bound = compute_bound(*packing.space, field=packing.field)
    summary = summarize(packing, metric)
    rank = standing(*packing.space, summary.least[metric], metric, field=packing.field)
    facts = packing_facts(packing) | {
        "bound_name": bound.name,
        "dm2": summary.least[Metric.MAX_ANGLE],
        "metric": str(metric),
        "standing": rank.text,
        "verdict": rank.verdict,
        "properties": summary.properties if arguments.json else ", ".join(summary.properties) or None,
    }
    if isinstance(record, RealPlanesRecord) and arguments.field is None:
        facts |= _complex_line_facts(record.lines)
        note(f"note: {complex_lines_note(arguments.file, record)}")
    if arguments.symmetry or arguments.tolerance:
        facts |= _symmetry_facts(packing, metric, arguments.tolerance)
    if arguments.certificate:
        certificate = certify(packing)
        facts |= {"certified_dc2": certificate.decimal(), "certified_optimal": certificate.optimal}
    if arguments.prove:
        proof = prove(packing)
        facts |= {"proved": proof.proved, "reason": proof.reason}
    if not arguments.json:
        facts |= {key: "infinite" for key in facts if key.endswith("group_order") and facts[key] is None}
    note_gradient_table(arguments.file, record)
    print_facts(facts, arguments.json)
