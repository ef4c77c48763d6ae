"""The list of repairs. Volumes are put to them last, when the outside of every face is known."""

from dataclasses import dataclass, field

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats
from stability_wb.geometry.repair.findings import Repair, describe_coordinate, describe_region
from stability_wb.geometry.repair.patchwork import (
    BRIDGE,
    DECK,
    GIVEN,
    HOLE,
    JOINT,
    TRANSOM,
    Patchwork,
)
from stability_wb.geometry.repair.topology import Edges, with_faces

_DROPPED = {
    "degenerate": "that have no area",
    "coincident": "that repeat others",
    "doubled": "that lie as a second layer on others",
    "internal": "inside the hull",
    "plates": "of plates without thickness, such as a keel plate or a bulwark",
}


@dataclass
class Account:
    """What has been done that the faces do not themselves remember."""

    dropped: dict[str, list[Floats]] = field(default_factory=dict)
    seams: Floats = field(default_factory=lambda: np.empty((0, 2, 3)))
    seam_width: float = 0.0
    gap_width: float = 0.0
    centreplane: float | None = None
    warnings: list[str] = field(default_factory=list)

    def drop(self, work: Patchwork, chosen: Booleans, kind: str) -> Patchwork:
        """`work` without the chosen faces, which are put on record."""
        if (chosen & (work.role == GIVEN)).any():
            self.dropped.setdefault(kind, []).append(work.triangles(chosen & (work.role == GIVEN)))
        return work.only(~chosen)

    def repairs(self, work: Patchwork) -> tuple[Repair, ...]:
        """All the repairs that led to `work`, which is closed and points outward."""
        made = [self._removal(kind) for kind in _DROPPED if kind in self.dropped]
        cones = work.cone_volumes(work.mesh.centroid)
        if self.seam_width:
            text = f"Welded seams and T-junctions up to {self.seam_width:.1g} m wide."
            made.append(Repair("welded", text, float(work.swept.sum()), edges=self.seams))
        if self.centreplane is not None:
            plane = round(self.centreplane, 3) + 0.0
            text = f"Mirrored a half hull in y = {plane:g} m, which doubles its volume."
            made.append(Repair("mirrored", text, work.mesh.volume / 2))
        if (turned := work.turned & (work.role == GIVEN)).any():
            text = f"Turned {turned.sum():,} triangles outward, which would have counted negative."
            kind = "reversed" if _are_whole_shells(work, turned) else "oriented"
            made.append(Repair(kind, text, 2 * float(cones[turned].sum()), work.triangles(turned)))
        for role, kind, text in (
            (BRIDGE, "bridged", f"Bridged gaps up to {self.gap_width:.2g} m wide"),
            (HOLE, "patched", "Patched small holes"),
            (JOINT, "capped", "Closed a body where it meets another"),
        ):
            if (added := work.role == role).any():
                meaning = "between the new faces and the middle of the hull"
                made.append(_addition(work, added, kind, text, cones[added].sum(), meaning))
        return (*made, *_closures(work))

    def _removal(self, kind: str) -> Repair:
        faces = np.concatenate(self.dropped[kind])
        region = describe_region(faces.reshape(-1, 3))
        text = f"Dropped {len(faces):,} triangles {_DROPPED[kind]}, at {region}."
        return Repair(kind, f"{text} They bound no volume of their own.", 0.0, faces)


def _are_whole_shells(work: Patchwork, turned: Booleans) -> bool:
    given = np.bincount(work.patch, work.role == GIVEN)
    return bool((np.bincount(work.patch, turned) == given)[work.patch[turned]].all())


def _closures(work: Patchwork) -> list[Repair]:
    """An open hull holds water out up to its lowest opening; each closure adds what is above."""
    made: list[Repair] = []
    counted = 0.0
    for role, kind, text in (
        (DECK, "deck", "Closed the deck with straight lines across the ship"),
        (TRANSOM, "transom", "Closed the transom"),
    ):
        if (added := work.role == role).any():
            level = float(work.triangles(added)[:, :, 2].min())
            volume = max(_volume_above(work, level) - counted, 0.0)
            meaning = f"above its lowest point, z = {describe_coordinate(level)} m"
            meaning += ", and below that of the deck" if made else ""
            made.append(_addition(work, added, kind, text, volume, meaning))
            counted = volume
    return made[::-1]


def _addition(
    work: Patchwork, added: Booleans, kind: str, text: str, volume: float, meaning: str
) -> Repair:
    faces, edges = work.triangles(added), Edges(with_faces(work.mesh, added))
    description = (
        f"{text}: {work.areas[added].sum():.4g} m² at {describe_region(faces.reshape(-1, 3))}. "
        f"The volume that this adds is that {meaning}."
    )
    rim = work.vertices[edges.ends[edges.unpaired]]
    return Repair(kind, description, float(volume), faces, rim)


def _volume_above(work: Patchwork, level: float) -> float:
    """The sum over the faces of their plan area times their mean height above `level`."""
    low, middle, high = np.sort(work.vertices[work.faces, 2] - level, axis=1).T
    mean = np.where(middle > 0, (low + middle + high) / 3, 0.0)
    dips, peaks = (low < 0) & (middle > 0), (middle <= 0) & (high > 0)
    mean[dips] -= low[dips] ** 3 / (3 * ((middle - low) * (high - low))[dips])
    mean[peaks] = high[peaks] ** 3 / (3 * ((high - middle) * (high - low))[peaks])
    return float(work.area_vectors[:, 2] @ mean)
