"""The basis of one loading: its doubts, its other readings and what is assumed of its windage."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from stability_wb.model.basis import Doubt, Source, Topic
from stability_wb.model.measured import Measured
from stability_wb.rules.grounds import topics_of
from stability_wb.rules.heeling import Heeling
from stability_wb.solver.loaded_ship import LoadedShip

_NO_LEVER = "the condition's wind_lever, as its wind_area is more than is drawn"


def loading_doubts(stability: LoadedShip) -> list[Doubt]:
    basis, condition = stability.ship.basis, stability.condition
    doubts = basis.kg_doubts(condition.name, stability.load.cog[2])
    doubts += basis.mass_doubts(condition.name, stability.load.mass)
    if condition.inputs:
        upright = stability.upright
        doubts += basis.windage_doubts(condition, upright.frame[2], upright.level)
    return doubts


def other_readings(
    stability: LoadedShip, instruments: Iterable[str]
) -> list[tuple[str, LoadedShip]]:
    """The loaded ship as it could also be understood, each with the input that settles it."""
    topics = topics_of(instruments)
    ship = stability.ship
    condition = stability.condition
    ships = ship.basis.other_readings(topics)
    readings = [(question, stability.read_as(other, condition)) for question, other in ships]
    is_typed = Topic.WINDAGE in topics and "wind_area" in condition.inputs
    if is_typed and (lever := Heeling(stability, 1).windage.tall_lever):
        tall = replace(condition, inputs={**condition.inputs, "wind_lever": lever})
        readings += [
            (q, stability.read_as(other, tall)) for q, other in ((_NO_LEVER, ship), *ships)
        ]
    return readings


def windage_assumptions(stabilities: Sequence[LoadedShip]) -> list[str]:
    """What the wind acts on, wherever the conditions do not type all of it."""
    texts: list[str] = []
    for each in stabilities:
        if (windage := Heeling(each, 1).windage).source == Source.ASSUMED:
            text = "In '{}' the windage lever is between {:.1f [m]} and {:.1f m}."
            texts.append(Measured(text, each.condition.name, windage.lever, windage.tall_lever))
    drawn = [each.condition for each in stabilities if "wind_area" not in each.condition.inputs]
    if drawn:
        has_cargo = any(w.solid is not None for each in drawn for w in each.weights)
        if has_cargo:
            texts.append("The wind acts on what is drawn.")
        elif stabilities[0].ship.basis.is_bare:
            texts.append("The wind acts on the bare hull: no deckhouse or deck cargo is drawn.")
        else:
            texts.append("The wind acts on what is drawn, with no deck cargo.")
    return texts
