"""The hydrostatic table and the sectional area curve."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.cutting import cut, tree_of
from stability_wb.geometry.sections import area_below, station, waterline_bounds
from stability_wb.model import checks
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship
from stability_wb.progress import checkpoint
from stability_wb.solver.attitude import frames_of, pitch_of


@dataclass(frozen=True, eq=False)
class Hydrostatics:
    """Upright hydrostatics: an array for each quantity, by draught.

    What has no meaning at a draught, such as the centre of no volume, is not a number.

    Attributes
    ----------
    trim : float
        Metres by the stern.
    density : float
        Of the water, in t/m³.
    draft : ndarray
        Amidships, in m.
    volume, displacement : ndarray
        Displaced volume in m³, and its mass in t.
    lcb, tcb, kb : ndarray
        x, y and z of the centre of buoyancy in ship axes, in m.
    lcf : ndarray
        x of the centre of flotation, in m.
    waterplane_area, wetted_area : ndarray
        In m².
    bm, km, bm_longitudinal, km_longitudinal : ndarray
        Heights of the transverse and longitudinal metacentres above B and the baseline, in m.
    tpc : ndarray
        Tonnes per centimetre of immersion.
    mct : ndarray
        Moment to change trim in t·m/cm, with BML for GML.
    waterline_length, waterline_breadth : ndarray
        In m.
    cb, cp, cm, cwp, cvp : ndarray
        The block, prismatic, midship, waterplane and vertical prismatic coefficients.
    """

    trim: float
    density: float
    draft: Floats
    volume: Floats
    displacement: Floats
    lcb: Floats
    tcb: Floats
    kb: Floats
    lcf: Floats
    waterplane_area: Floats
    bm: Floats
    km: Floats
    bm_longitudinal: Floats
    km_longitudinal: Floats
    tpc: Floats
    mct: Floats
    wetted_area: Floats
    waterline_length: Floats
    waterline_breadth: Floats
    cb: Floats
    cp: Floats
    cm: Floats
    cwp: Floats
    cvp: Floats


@dataclass(frozen=True, eq=False)
class SectionalAreas:
    """The sectional area curve.

    Attributes
    ----------
    draft, trim : float
        The draught amidships and the trim by the stern, in m.
    x : ndarray
        The stations in ship axes, in m.
    area : ndarray
        The immersed area of each, in m².
    """

    draft: float
    trim: float
    x: Floats
    area: Floats


def hydrostatics(
    model: Hull | Ship,
    drafts: float | Iterable[float] | None = None,
    *,
    trim: float = 0.0,
    density: float | None = None,
) -> Hydrostatics:
    """The hydrostatic table of the upright ship.

    The coefficients use the waterline's breadth and the length between perpendiculars, or the
    waterline's length where the ship has neither perpendiculars nor a design draught.

    Parameters
    ----------
    model : Hull or Ship
        The hull or ship.
    drafts : float or iterable of float, optional
        Amidships, in m; by default round ones from the keel to below the deck.
    trim : float
        Metres by the stern.
    density : float, optional
        Of the water in t/m³, in place of the ship's.

    Returns
    -------
    Hydrostatics
        A value of each quantity for each draught.

    Raises
    ------
    InputError
        If a draught misses the hull, or a number is invalid.
    """
    ship = as_ship(model, density)
    mesh, trim = ship.envelope, checks.finite(trim, "The trim")
    draft = default_drafts(ship) if drafts is None else checks.numbers(drafts, "Draughts")
    frames = frames_of(np.zeros(len(draft)), np.full(len(draft), pitch_of(trim, ship.length)))
    frame, tree = frames[0], tree_of(mesh)
    up, centre = frame[2], tree.centres[0]
    levels = _levels(ship, draft, up)
    cuts = cut(tree, frames, levels - up @ centre)

    dry = cuts.volume <= 1e-12 * mesh.volume
    volume = np.where(dry, 0.0, cuts.volume)
    area = np.where(dry | (cuts.area <= 0), 0.0, cuts.area)
    cob = centre + _ratio(cuts.moment, volume[:, None]) @ frame
    cof = centre + np.column_stack([cuts.area_centre, levels - up @ centre]) @ frame
    # Bouguer's BM = I / ∇. MCT takes BML for GML, as is usual where G is not known.
    bm = _ratio(cuts.inertia_transverse, volume)
    bm_longitudinal = _ratio(cuts.inertia_longitudinal, volume)
    waterline_length, breadth = np.array([_waterline_size(ship, level, up) for level in levels]).T
    declared = ship.perpendiculars is not None or ship.design_draft is not None
    length = np.full(len(draft), ship.length) if declared else waterline_length
    midship_area = area_below(station(mesh, ship.midships), draft)
    return Hydrostatics(
        trim=trim,
        density=ship.density,
        draft=draft,
        volume=volume,
        displacement=volume * ship.density,
        lcb=cob[:, 0],
        tcb=cob[:, 1],
        kb=cob[:, 2],
        lcf=np.where(area > 0, cof[:, 0], np.nan),
        waterplane_area=area,
        bm=bm,
        km=cob[:, 2] + bm * up[2],
        bm_longitudinal=bm_longitudinal,
        km_longitudinal=cob[:, 2] + bm_longitudinal * up[2],
        tpc=area * ship.density / 100,
        mct=_ratio(volume * ship.density * bm_longitudinal, 100 * length),
        wetted_area=np.where(dry, 0.0, cuts.wetted_area),
        waterline_length=waterline_length,
        waterline_breadth=breadth,
        cb=_ratio(volume, length * breadth * draft),
        cp=_ratio(volume, length * midship_area),
        cm=_ratio(midship_area, breadth * draft),
        cwp=_ratio(area, length * breadth),
        cvp=_ratio(volume, area * draft),
    )


def sectional_areas(
    model: Hull | Ship, draft: float, *, trim: float = 0.0, stations: Iterable[float] | None = None
) -> SectionalAreas:
    """The sectional area curve of the hull.

    Parameters
    ----------
    model : Hull or Ship
        The hull or ship.
    draft : float
        Amidships, in m.
    trim : float
        Metres by the stern.
    stations : iterable of float, optional
        Their x in m; by default 101 along the hull.

    Returns
    -------
    SectionalAreas
        The immersed area at each station.

    Raises
    ------
    InputError
        If the draught misses the hull, or a number is invalid.
    """
    ship = as_ship(model)
    mesh = ship.hull.mesh
    draft, trim = checks.finite(draft, "The draught"), checks.finite(trim, "The trim")
    up = frames_of(np.zeros(1), np.array([pitch_of(trim, ship.length)]))[0, 2]
    _levels(ship, np.array([draft]), up)
    aft, forward = mesh.bounds[:, 0]
    x = np.linspace(aft, forward, 101) if stations is None else checks.numbers(stations, "Stations")
    areas = []
    for index, here in enumerate(x):
        checkpoint(index / len(x), "Sections")
        height = draft + trim * (ship.midships - here) / ship.length
        areas.append(area_below(station(mesh, here), height)[0])
    return SectionalAreas(draft, trim, x, np.array(areas))


def default_drafts(ship: Ship) -> Floats:
    """Ten to twenty-five round draughts from the keel to below the deck."""
    keel, top = ship.hull.mesh.bounds[:, 2]
    low = max(keel, 0.0) if top > 0 else keel
    high = min(top, ship.depth) if ship.depth and ship.depth > low else top
    magnitude = 10.0 ** np.floor(np.log10((high - low) / 10))
    step = max(f * magnitude for f in (1, 2, 5) if f * magnitude <= (high - low) / 10 * (1 + 1e-9))
    counts = np.arange(np.floor(low / step + 0.01) + 1, np.ceil(high / step - 0.01))
    return (counts * step).round(12)


def _levels(ship: Ship, draft: Floats, up: Floats) -> Floats:
    """The waterplanes' levels along `up`. Refuses draughts that miss the hull."""
    mesh = ship.envelope
    offset = up[0] * ship.midships
    reach = (mesh.vertices @ up - offset) / up[2]
    keel, top = reach.min(), reach.max()
    slack = 1e-3 * (top - keel)
    missed = draft[(draft < min(keel, 0) - slack) | (draft > top + slack)]
    if len(missed) or draft.max() <= keel:
        raise InputError(
            f"A draught of {missed[0] if len(missed) else draft.max():g} m misses the hull of "
            f"{ship.name}, which spans draughts of {keel:.3f} to {top:.3f} m. "
            "Check the draughts, the unit and the origin."
        )
    # A deck stored in single precision may lie a hair below the draught that names it.
    return np.where(np.abs(draft - top) < 1e-3 * slack, top, draft) * up[2] + offset


def _waterline_size(ship: Ship, level: float, up: Floats) -> tuple[float, float]:
    checkpoint()
    bounds = waterline_bounds(ship.envelope, level, up)
    size = np.zeros(3) if bounds is None else bounds[1] - bounds[0]
    return size[0] / up[2], size[1]


def _ratio(numerator: Floats, denominator: Floats) -> Floats:
    return 0.0 + numerator / np.where(denominator > 0, denominator, np.nan)
