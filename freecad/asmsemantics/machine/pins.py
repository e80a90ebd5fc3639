"""Plain pins, shafts and spacers, each of which goes with the part that grips it best."""

from __future__ import annotations

from ..geometry import screw_theory
from ..geometry.lines import distance_to_line
from . import obstacles
from .clusters import Clusters, GrowingBody
from .forms import Forms
from .hinges import Hinges
from .relations import Relations, Site
from .slides import Slides

_STROKE = 1.5  # a cylinder is at least so many times as long as its piston
_MOST_ON_A_PIN = 40  # pieces


def seat_pins(clusters: Clusters, forms: Forms, hinges: Hinges, slides: Slides) -> bool:
    """A plain round part whose every site is on its own axis is a pin, a shaft or a spacer. Returns whether any was."""
    seated = False
    for cluster in sorted(clusters, key=lambda cluster: cluster.volume):
        line = _only_line(cluster) if cluster in clusters else None
        holder = _holder(cluster, line, clusters, forms, hinges) if line else None
        if holder and not any(map(slides.is_strut, cluster.meetings[holder].sites)):
            clusters.merge(cluster, holder)
            seated = True
    return seated


def _only_line(cluster: GrowingBody) -> Site | None:
    """The site that speaks for all of a cluster's, if they are on one line and nothing moves it along that."""
    if not cluster.has_part or len(cluster.pieces) > _MOST_ON_A_PIN:
        return None
    sites = [site for site in cluster.sites if site.kind != "loose"]
    if all(site.kind == "faces" for site in sites) or any(site.motion == "helical" for site in sites):
        return None
    if any(site.is_midway for site in sites) and any(site.kind == "fit" and site.is_retained for site in sites):
        return None  # it is a spindle, which pushes what it is kept in
    line = min(sites, key=lambda site: (site.kind != "fit", site.is_slack, -site.radius))
    if not all(site.is_in_line(line) for site in sites) or _is_a_cylinder(cluster) or _is_a_tappet(cluster, line):
        return None
    return line


def _holder(pin: GrowingBody, line: Site, clusters: Clusters, forms: Forms, hinges: Hinges) -> GrowingBody | None:
    """The cluster with which a pin goes. None if it is no pin, but a wheel or a body of some weight."""
    side = hinges.side(pin, [line])
    if side.radius is None or side.is_wheel or side.is_driving or hinges.is_collared(pin, line):
        return None
    holders = {
        other: meeting
        for other, meeting in pin.meetings.items()
        if not meeting.is_made_to_move and (_is_snug(meeting) or not pin.runs_in_bearings(line))
        if any(site.kind != "loose" for site in meeting.sites) or meeting.is_firm
    }
    extent = forms.extent(forms.largest(pin), line)
    if not holders or not (_is_slender(extent, side.radius) or any(pin.volume < 0.3 * o.volume for o in holders)):
        return None
    # A pin in one bore joins nothing, unless it is a stub of the part on which it stands.
    base = next((other for other, meeting in holders.items() if _stands_on(meeting, line)), None)
    if base and sum(bool(meeting.sites) for meeting in pin.meetings.values()) == 1:
        return base
    bores = (site for site in pin.sites if site.kind in ("fit", "bush"))
    is_bare = -sum(site.gap for site in bores) < 0.6 * (extent[1] - extent[0])
    grips = {
        other: (_is_keyed(pin, meeting, line, clusters), *_grip(other, meeting, line, extent, is_bare, hinges))
        for other, meeting in holders.items()
    }
    return max(grips, key=grips.__getitem__)


def _is_a_cylinder(sleeve: GrowingBody) -> bool:
    """Whether a piston, which is pinned across the bore, has room to travel in it."""
    for piston, meeting in sleeve.meetings.items():
        for fit in (site for site in meeting.sites if site.kind == "fit" and site.pieces[1] in sleeve.pieces):
            if fit.lengths[1] > _STROKE * fit.lengths[0] and piston.is_pinned_across(fit):
                return True
    return False


def _is_a_tappet(rod: GrowingBody, line: Site) -> bool:
    """Whether something curved bears on the rod's end."""
    touches = (touch for meeting in rod.meetings.values() if not meeting.sites for touch in meeting.touches)
    return any(touch.is_tangent and abs(touch.normals[0] @ line.axis) > 0.5 for touch in touches)


def _is_keyed(pin: GrowingBody, meeting: Relations, line: Site, clusters: Clusters) -> bool:
    """Whether a square, a flat or a key keeps a pin from turning in its holder."""
    turn = screw_theory.rotation(line.axis, line.origin)
    return "blocked" in obstacles.of_touches(meeting.touches, turn, 0.3 * line.radius, pin, clusters)


def _is_slender(extent: tuple[float, float], radius: float) -> bool:
    return extent[1] - extent[0] > 3 * radius


def _is_snug(meeting: Relations) -> bool:
    """A shaft in bearings passes through their housing with play, and sits in its holder with none."""
    return any(
        site.is_tight or (site.kind == "fit" and not site.has_play and not site.is_midway) for site in meeting.sites
    )


def _stands_on(meeting: Relations, pin: Site) -> bool:
    """Whether a pin's end lies on a part that has no bore for it."""
    if any(site.kind == "fit" for site in meeting.sites):
        return False
    return any(distance_to_line(end.center, pin.origin, pin.axis) < 0.2 * pin.radius for end in meeting.faces)


def _grip(
    holder: GrowingBody, meeting: Relations, leader: Site, extent: tuple[float, float], is_bare: bool, hinges: Hinges
) -> tuple[float, ...]:
    """How well a cluster holds a pin. A shaft is there to carry its gear, and a bare rod is held by its ends."""
    is_tight = any(site.is_tight for site in meeting.sites)
    fits = [site for site in meeting.sites if site.kind == "fit"]
    if not fits:
        return is_tight, False, holder.volume
    side, (low, high) = hinges.side(holder, fits), extent
    middles = ((float((site.origin - leader.origin) @ leader.axis), site) for site in fits)
    margin = min(min(middle - low, high - middle) + site.gap / 2 for middle, site in middles)
    # A piston is at its rod's end too, but in a bore that is much longer than itself. A cap has a flange.
    rims = (distance_to_line(face.points, leader.origin, leader.axis).max(initial=0.0) for face in meeting.faces)
    has_flange = any(rim > 1.05 * max(site.radius for site in fits) for rim in rims)
    is_seated = has_flange or all(site.lengths[1] <= -2.5 * site.gap for site in fits)
    # A flat link on the end of a long bar is no seat for it.
    is_flat = is_bare and all(-site.gap < site.radius for site in fits)
    is_at_an_end = margin < max(leader.radius, 0.05 * (high - low)) and not is_flat
    play = min(round(site.play / site.radius, 3) for site in fits)
    return (
        is_tight,
        True,
        side.is_driving,
        is_seated,
        is_bare and is_at_an_end,
        -play,
        side.is_wheel,
        is_at_an_end,
        holder.volume,
    )
