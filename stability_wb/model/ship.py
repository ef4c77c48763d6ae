"""The whole model of a ship."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import cached_property, reduce
from typing import Any

from stability_wb.errors import InputError, within
from stability_wb.geometry.arrays import Point
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import waterline_bounds
from stability_wb.geometry.solids import union
from stability_wb.model import checks
from stability_wb.model.arrangement.layout import Layout, lay_out
from stability_wb.model.arrangement.moving import with_one_moved
from stability_wb.model.basis import Basis
from stability_wb.model.compartment import Bulkhead, Compartment, Opening
from stability_wb.model.condition import Condition, ReadConditions, Weight
from stability_wb.model.damage import Damage
from stability_wb.model.hull import Hull
from stability_wb.model.inputs import Inputs
from stability_wb.model.ship_fields import Particular, particular
from stability_wb.model.solas import Solas
from stability_wb.store import per_mesh

SEA_WATER = 1.025  # t/m³


@dataclass(frozen=True, eq=False)
class Ship:
    """A hull with its particulars, arrangement and loading conditions, in metres and tonnes.

    Parameters
    ----------
    hull : Hull
        In ship axes: x forward, y to port, z up from the baseline.
    name : str
        By default the hull's.
    design_draft : float, optional
        Above the baseline, in m.
    perpendiculars : (float, float), optional
        x of the aft and the forward one, in m. See `ends` for the default.
    depth : float, optional
        Moulded, amidships, in m. By default it is measured on the hull.
    density : float
        Of the water, in t/m³.
    service_speed_kn : float, optional
        In knots.
    frame_spacing : float, optional
        In m. Frame 0 is at the aft perpendicular.
    bulkheads : sequence of Bulkhead
        With the decks and longitudinal bulkheads.
    compartments : sequence of Compartment
        The named spaces and tanks.
    openings : sequence of Opening
        Where water can enter.
    lightship : sequence of Weight
        Weights that every condition shares.
    conditions : sequence of Condition
        The loading conditions.
    damages : sequence of Damage
        Named damage cases.
    superstructures : sequence of Mesh
        Windage without buoyancy.
    buoyant_superstructures : sequence of Mesh
        Enclosed ones, which also add to the buoyancy of the intact ship.
    deck_edge : sequence of (x, y, z)
        Points of the deck at side, in m, in place of the hull's.
    windage_profile : sequence of (x, z)
        An outline that adds to the windage, in m.
    rules : str or sequence of str
        The names of the sets that apply. A string is one name, or several with commas between.
    inputs : mapping
        What the rules need, by the keys and in the units of `model.inputs.INPUTS`.
    solas : Solas, optional
        The settings of the subdivision index, if it applies.

    Attributes
    ----------
    basis : Basis
        The facts that rules rest on, each typed, measured or assumed.
    houses : tuple of Mesh
        The superstructures, buoyant or not.
    envelope : Mesh
        The hull with any buoyant superstructures.
    hull_alone : Ship
        The ship with no buoyancy in its superstructures.
    layout : Layout
        The compartments as the hull and the bulkheads make them.
    ends : (float, float)
        x of the perpendiculars, in m: as given, else the ends of the design waterline or the hull.
    length, midships : float
        Length between perpendiculars, and x halfway between them, in m.
    breadth : float
        Overall, in m.

    Raises
    ------
    InputError
        If a value is out of range, two parts share a name, or the design draught misses the hull.
    """

    hull: Hull
    _: KW_ONLY
    name: str = ""
    design_draft: float | None = particular(
        "Design draught", "m", checks.finite, "DesignDraft", "Above the baseline"
    )
    perpendiculars: tuple[float, float] | None = particular("Perpendiculars", "m", checks.interval)
    depth: float | None = particular("Depth", "m", checks.positive)
    density: float = particular(
        "Water density",
        "t/m³",
        checks.positive,
        "WaterDensity",
        "Of the water outside the hull",
        default=SEA_WATER,
        digits=4,
        step=0.005,
        low=0.001,
    )
    service_speed_kn: float | None = particular(
        "Service speed", "kn", checks.not_negative, "ServiceSpeed", "Speed in service", digits=1
    )
    frame_spacing: float | None = particular(
        "Frame spacing",
        "m",
        checks.positive,
        "FrameSpacing",
        "From the aft perpendicular",
        step=0.05,
    )
    bulkheads: Sequence[Bulkhead] = ()
    compartments: Sequence[Compartment] = ()
    openings: Sequence[Opening] = ()
    lightship: Sequence[Weight] = ()
    conditions: Sequence[Condition] = ()
    damages: Sequence[Damage] = ()
    superstructures: Sequence[Mesh] = ()
    buoyant_superstructures: Sequence[Mesh] = ()
    deck_edge: Sequence[Point] = ()
    windage_profile: Sequence[tuple[float, float]] = ()
    rules: Sequence[str] = ()
    inputs: Mapping[str, Any] = field(default_factory=dict)
    solas: Solas | None = None

    def __post_init__(self) -> None:
        checks.store(self, "name", self.name or self.hull.name)
        checks.store(self, "inputs", Inputs("ship", self.inputs))
        checks.store(self, "rules", listed_names(self.rules))
        for name in ("lightship", "superstructures", "buoyant_superstructures"):
            checks.store(self, name, tuple(getattr(self, name)))
        for name in ("bulkheads", "compartments", "openings", "conditions", "damages"):
            checks.store(self, name, tuple(getattr(self, name)))
            checks.unique((each.name for each in getattr(self, name)), name)
        for name, declared in PARTICULARS.items():
            if (value := getattr(self, name)) is not None or declared.default is not None:
                checks.store(self, name, declared.check(value, f"The {declared.label.lower()}"))
        edge = tuple(checks.point(point, "Each point of the deck edge") for point in self.deck_edge)
        checks.store(self, "deck_edge", edge)
        checks.store(
            self, "windage_profile", checks.outline(self.windage_profile, "windage profile")
        )
        keel, top = self.hull.mesh.bounds[:, 2]
        if self.design_draft is not None and not keel < self.design_draft <= top:
            raise InputError(
                f"The design draught of {self.design_draft:g} m misses the hull of "
                f"{self.name}, which spans z = {keel:.3f} to {top:.3f} m. "
                "Check the draught, the unit and the baseline."
            )

    @cached_property
    def basis(self) -> Basis:
        """The facts that rules rest on, each typed, measured or assumed."""
        return Basis(self)

    @property
    def houses(self) -> tuple[Mesh, ...]:
        """The superstructures, buoyant or not."""
        return (*self.superstructures, *self.buoyant_superstructures)

    @cached_property
    def envelope(self) -> Mesh:
        """All that gives buoyancy: the hull, with any buoyant superstructures."""
        if not self.buoyant_superstructures:
            return self.hull.mesh
        with within("A buoyant superstructure"):
            return _united(self.hull.mesh, self.buoyant_superstructures)

    @cached_property
    def hull_alone(self) -> "Ship":
        """The ship as damage leaves it: its superstructures catch the wind, and carry nothing."""
        if not self.buoyant_superstructures:
            return self
        return replace(self, superstructures=self.houses, buoyant_superstructures=())

    @cached_property
    def layout(self) -> Layout:
        """The compartments as the hull and the bulkheads make them."""
        layout = lay_out(self.hull.mesh, self.bulkheads, self.compartments)
        for opening in self.openings:
            if opening.compartment is not None:
                with within(f"Opening '{opening.name}'"):
                    layout.room(opening.compartment)
        return layout

    @cached_property
    def ends(self) -> tuple[float, float]:
        """The perpendiculars: as given, else the ends of the design waterline or of the hull."""
        if self.perpendiculars is not None:
            return self.perpendiculars
        bounds = self.hull.mesh.bounds
        if self.design_draft is not None:
            waterline = waterline_bounds(self.hull.mesh, self.design_draft)
            bounds = bounds if waterline is None else waterline
        return float(bounds[0, 0]), float(bounds[1, 0])

    @property
    def length(self) -> float:
        """Length between perpendiculars."""
        return self.ends[1] - self.ends[0]

    @property
    def midships(self) -> float:
        """x halfway between the perpendiculars."""
        return (self.ends[0] + self.ends[1]) / 2

    @property
    def breadth(self) -> float:
        """Overall, as a measure of the hull's size. The rules' B is that of the `basis`."""
        return float(self.hull.mesh.extents[1])

    def frame_x(self, frame: float) -> float:
        """Where a frame stands.

        Parameters
        ----------
        frame : float
            Its number, from 0 at the aft perpendicular.

        Returns
        -------
        float
            x, in m.

        Raises
        ------
        InputError
            If the ship has no frame spacing, or `frame` is not a number.
        """
        if self.frame_spacing is None:
            raise InputError(f"A frame number needs a frame spacing. Give {self.name} one.")
        return round(self.ends[0] + checks.finite(frame, "The frame") * self.frame_spacing, 9)

    def condition(self, name: str) -> Condition:
        """One of the ship's loading conditions.

        Parameters
        ----------
        name : str
            In any letter case, if that is not ambiguous.

        Returns
        -------
        Condition

        Raises
        ------
        InputError
            If there is none of that name.
        """
        return checks.named({each.name: each for each in self.conditions}, name, "condition")

    def damage(self, name: str) -> Damage:
        """One of the ship's named damage cases.

        Parameters
        ----------
        name : str
            In any letter case, if that is not ambiguous.

        Returns
        -------
        Damage

        Raises
        ------
        InputError
            If there is none of that name.
        """
        return checks.named({each.name: each for each in self.damages}, name, "damage")


# By their names as fields of `Ship`, which are also their keys in a ship file.
PARTICULARS: dict[str, Particular] = {
    each.name: each.metadata["particular"] for each in fields(Ship) if each.metadata
}
# Those that are one number, and one property of a document.
PLAIN_PARTICULARS = {name: each for name, each in PARTICULARS.items() if each.stored}


def listed_names(names: str | Iterable[str]) -> tuple[str, ...]:
    """Names given as a list, or as one string with commas between them."""
    if isinstance(names, str):
        return tuple(name.strip() for name in names.split(",") if name.strip())
    return tuple(names)


@per_mesh(4)
def _united(hull: Mesh, houses: tuple[Mesh, ...]) -> Mesh:
    return Mesh.joined([reduce(union, houses, hull)])


def with_bulkhead_at(ship: Ship, name: str, position: float) -> Ship:
    """The ship with one bulkhead moved. The edges of others that end on it move with it."""
    moved = checks.named({each.name: each for each in ship.bulkheads}, name, "bulkhead")
    bulkheads = with_one_moved(ship.bulkheads, moved, position)
    # Those of the layout know the bulkheads round them.
    rooms = ship.layout.rooms
    settled = [rooms[c.name].compartment if c.name in rooms else c for c in ship.compartments]
    return replace(ship, bulkheads=bulkheads, compartments=tuple(settled))


def with_conditions(ship: Ship, conditions: Iterable[Condition]) -> Ship:
    """The ship with more conditions, which replace any of the same name."""
    if isinstance(conditions, ReadConditions):
        ship = replace(ship, hull=ship.hull.warned(conditions.warnings))
    by_name = {each.name: each for each in (*ship.conditions, *conditions)}
    return replace(ship, conditions=tuple(by_name.values()))


def as_ship(model: Hull | Ship, density: float | None = None) -> Ship:
    """A bare hull as a ship, or the ship itself, in water of `density` if that is given."""
    if not isinstance(model, Hull | Ship):
        raise InputError(f"Expected a hull or a ship, not {model!r}. Use load_hull or load_ship.")
    ship = Ship(model) if isinstance(model, Hull) else model
    return ship if density is None else replace(ship, density=density)
