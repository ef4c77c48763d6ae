"""The whole model of a ship."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property, reduce
from typing import Any

from stability_wb.errors import InputError, within
from stability_wb.geometry.arrays import Point
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import waterline_bounds
from stability_wb.geometry.solids import union
from stability_wb.model import checks
from stability_wb.model.arrangement.layout import Layout, lay_out
from stability_wb.model.basis import Basis
from stability_wb.model.compartment import Bulkhead, Compartment, Opening
from stability_wb.model.condition import Condition, ReadConditions, Weight
from stability_wb.model.damage import Damage
from stability_wb.model.hull import Hull
from stability_wb.model.inputs import Inputs
from stability_wb.model.solas import Solas
from stability_wb.store import per_mesh

SEA_WATER = 1.025

_NUMBERS = (
    ("density", checks.positive, "The water's density"),
    ("perpendiculars", checks.interval, "The perpendiculars"),
    ("depth", checks.positive, "The depth"),
    ("service_speed_kn", checks.not_negative, "The speed"),
    ("design_draft", checks.finite, "The design draught"),
    ("frame_spacing", checks.positive, "The frame spacing"),
)


@dataclass(frozen=True, eq=False)
class Ship:
    """A hull with its particulars, arrangement and loading conditions, in metres and tonnes.

    perpendiculars: x of the aft and the forward one. depth: moulded, amidships.
    density: of the water, in t/m³. frame_spacing: frame 0 is at the aft perpendicular.
    lightship: weights that every condition shares. superstructures: windage without buoyancy.
    buoyant_superstructures: enclosed ones, which also add to the buoyancy of the intact ship.
    deck_edge: points (x, y, z), in place of the hull's. windage_profile: an outline (x, z) that
    adds to the windage.
    rules: the sets that apply to this ship. inputs: what they need; see `model.inputs`.
    solas: the settings of the subdivision index, if it applies.
    """

    hull: Hull
    _: KW_ONLY
    name: str = ""
    design_draft: float | None = None
    perpendiculars: tuple[float, float] | None = None
    depth: float | None = None
    density: float = SEA_WATER
    service_speed_kn: float | None = None
    frame_spacing: float | None = None
    bulkheads: tuple[Bulkhead, ...] = ()
    compartments: tuple[Compartment, ...] = ()
    openings: tuple[Opening, ...] = ()
    lightship: tuple[Weight, ...] = ()
    conditions: tuple[Condition, ...] = ()
    damages: tuple[Damage, ...] = ()
    superstructures: tuple[Mesh, ...] = ()
    buoyant_superstructures: tuple[Mesh, ...] = ()
    deck_edge: tuple[Point, ...] = ()
    windage_profile: tuple[tuple[float, float], ...] = ()
    rules: tuple[str, ...] = ()
    inputs: Mapping[str, Any] = field(default_factory=dict)
    solas: Solas | None = None

    def __post_init__(self) -> None:
        checks.store(self, "name", self.name or self.hull.name)
        checks.store(self, "inputs", Inputs("ship", self.inputs))
        for name in ("lightship", "superstructures", "buoyant_superstructures", "rules"):
            checks.store(self, name, tuple(getattr(self, name)))
        for name in ("bulkheads", "compartments", "openings", "conditions", "damages"):
            checks.store(self, name, tuple(getattr(self, name)))
            checks.unique((each.name for each in getattr(self, name)), name)
        for name, check, what in _NUMBERS:
            if getattr(self, name) is not None:
                checks.store(self, name, check(getattr(self, name), what))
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
        return self.superstructures + self.buoyant_superstructures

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
        return (self.ends[0] + self.ends[1]) / 2

    @property
    def breadth(self) -> float:
        """Overall, as a measure of the hull's size. The rules' B is that of the `basis`."""
        return float(self.hull.mesh.extents[1])

    def frame_x(self, frame: float) -> float:
        """Where a frame stands."""
        if self.frame_spacing is None:
            raise InputError(f"A frame number needs a frame spacing. Give {self.name} one.")
        return round(self.ends[0] + checks.finite(frame, "The frame") * self.frame_spacing, 9)

    def condition(self, name: str) -> Condition:
        return checks.named({each.name: each for each in self.conditions}, name, "condition")

    def damage(self, name: str) -> Damage:
        return checks.named({each.name: each for each in self.damages}, name, "damage")


@per_mesh(4)
def _united(hull: Mesh, houses: tuple[Mesh, ...]) -> Mesh:
    return Mesh.joined([reduce(union, houses, hull)])


def with_bulkhead_at(ship: Ship, name: str, position: float) -> Ship:
    """The ship with one bulkhead moved. The edges of others that end on it move with it."""
    moved = checks.named({each.name: each for each in ship.bulkheads}, name, "bulkhead")
    places = {moved.position: position} | (
        {-moved.position: -position} if moved.mirrored and moved.axis == "y" else {}
    )

    def following(each: Bulkhead) -> Bulkhead:
        if each is moved:
            return replace(each, position=position)
        ends = [
            next((new for old, new in places.items() if abs(old - end) < 1e-6), end)
            for end in getattr(each, moved.axis)
        ]
        limits: dict[str, Any] = {moved.axis: tuple(ends)}
        return replace(each, **limits)

    # Those of the layout know the bulkheads round them.
    rooms = ship.layout.rooms
    settled = [rooms[c.name].compartment if c.name in rooms else c for c in ship.compartments]
    return replace(
        ship, bulkheads=tuple(map(following, ship.bulkheads)), compartments=tuple(settled)
    )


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
