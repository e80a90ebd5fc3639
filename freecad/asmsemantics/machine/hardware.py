"""What is no body of its own goes with the part that holds it best: washers, rings and horns."""

from __future__ import annotations

from ..geometry.lines import are_square
from .clusters import Clusters, GrowingBody
from .relations import Relations

_SNUG = 0.2  # the most play of a hub on its shaft, as a share of the shaft's radius
_NOT_HELD, _ACROSS_A_GAP, _FACE_TO_FACE, _FITTED, _FASTENED = range(5)
Merit = tuple[int, bool, float]  # in what way it holds, whether it is a part, and how closely it holds


def seat_hardware(clusters: Clusters) -> None:
    """Fits come before faces, so that a washer goes with its shaft and not with the housing that it leans on."""
    for least in (_FITTED, _FACE_TO_FACE, _ACROSS_A_GAP):
        waiting = [cluster for cluster in clusters if not cluster.has_part]
        while waiting:
            cluster = waiting.pop()
            if cluster not in clusters or cluster.has_part:
                continue
            merits = {other: _merit(cluster, other, meeting) for other, meeting in cluster.meetings.items()}
            host = max(merits, key=merits.__getitem__, default=None)
            if host and _is_crank(cluster, host):
                cluster.has_part = True
            elif host and merits[host][0] >= least:
                clusters.merge(cluster, host)
                waiting.append(clusters.now(cluster))


def _merit(hardware: GrowingBody, host: GrowingBody, meeting: Relations) -> Merit:
    """How well a host holds some hardware."""
    if meeting.is_made_to_move or _bridges_a_joint(hardware, host):
        return _NOT_HELD, False, 0.0
    if meeting.ties or any(site.is_tight for site in meeting.sites):
        return _FASTENED, host.has_part, 0.0
    is_output = any(piece.role == "port" and piece.item.outputs for piece in hardware.pieces)
    if is_output and _holds_the_case(hardware, host):
        return _NOT_HELD, False, 0.0
    if fits := [site for site in meeting.sites if site.kind in ("fit", "pinned") and site.play < _SNUG * site.radius]:
        play = min(round(site.play / site.radius, 3) for site in fits)
        return _FITTED, host.has_part, -play - 1e-3 / (1 + host.volume)
    return (_merit_on_output if is_output else _merit_by_faces)(hardware, host, meeting)


def _merit_by_faces(hardware: GrowingBody, host: GrowingBody, meeting: Relations) -> Merit:
    if meeting.overlaps or meeting.is_firm:
        return _FACE_TO_FACE, host.has_part, meeting.area
    is_near = meeting.touches or any(site.kind == "holes" for site in meeting.sites)
    return _ACROSS_A_GAP if is_near and _is_free_of_the_case(hardware, host) else _NOT_HELD, host.has_part, meeting.area


def _merit_on_output(output: GrowingBody, host: GrowingBody, meeting: Relations) -> Merit:
    """What stands on an output is often placed with its bore too wide, or a little above it, or has no bore."""
    if holes := sum(site.kind == "holes" for site in meeting.sites):
        return _FITTED if holes > 1 else _FACE_TO_FACE, host.has_part, -1 / holes
    if not meeting.overlaps and not _is_free_of_the_case(output, host):
        return _NOT_HELD, False, 0.0
    bears = meeting.overlaps or meeting.is_firm or meeting.sites
    return _FACE_TO_FACE if bears else _ACROSS_A_GAP, host.has_part, meeting.area + 1e-9 * host.volume


def _holds_the_case(output: GrowingBody, host: GrowingBody) -> bool:
    """Whether the host is the actuator's mount, which may fit closely round its output as well."""
    for case, meeting in output.meetings.items():
        site, mount = next((each for each in meeting.sites if each.kind == "output"), None), host.meetings.get(case)
        if site and mount and site.pieces[0] in case.pieces and len(output.meetings) > 2:
            screws = (each for each in mount.sites if each.kind in ("holes", "pinned") and not each.is_in_line(site))
            faces = mount.faces
            if any(each.gap < each.radius for each in screws) or any(are_square(f.axis, site.axis) for f in faces):
                return True
    return False


def _is_crank(hardware: GrowingBody, host: GrowingBody) -> bool:
    """Whether it is an actuator's horn that meets its host at one pin beside its axis."""
    outputs = [site for site in hardware.sites if site.kind == "output"]
    pins = [site for site in hardware.meetings[host].sites if site.kind in ("fit", "pinned", "holes")]
    is_one_pin = bool(pins) and all(pins[0].is_in_line(other) for other in pins)
    is_drawn = any(piece.role == "port" and piece.components for piece in hardware.pieces)
    return is_drawn and is_one_pin and any(not output.is_in_line(pins[0]) for output in outputs)


def _partners(cluster: GrowingBody) -> list[GrowingBody]:
    """The clusters against which this one is made to move."""
    return [other for other, met in cluster.meetings.items() if met.is_made_to_move]


def _bridges_a_joint(hardware: GrowingBody, host: GrowingBody) -> bool:
    """Whether the host is hardware that is fastened to the other side of this one's joint."""
    return (
        not host.has_part
        and any(
            (met := host.meetings.get(partner)) and (met.ties or any(site.kind == "fit" for site in met.sites))
            for partner in _partners(hardware)
            if partner.has_part
        )
        and not any(site.kind == "fit" for site in hardware.meetings[host].sites)
    )


def _is_free_of_the_case(hardware: GrowingBody, host: GrowingBody) -> bool:
    """Whether the host is not what the other side of the hardware's joint is mounted on."""
    return not any(host.meetings[partner].is_firm for partner in _partners(hardware) if partner in host.meetings)
