"""The watertight envelope of a ship."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from stability_wb.errors import InputError
from stability_wb.geometry.hull_form import HullForm
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair.findings import Repair
from stability_wb.model import checks


@dataclass(frozen=True, eq=False)
class Hull:
    """The watertight envelope of a ship.

    The mesh is taken as it is. `load_hull` also repairs and checks it.

    Parameters
    ----------
    mesh : Mesh
        Closed, in metres and ship axes: x forward, y to port, z up from the baseline.
    name : str
        Used in messages and reports.
    mesh_error : float, optional
        The estimated relative error of volume and waterplane inertia against the B-rep that
        the mesh stands for; None if the source was a mesh.
    warnings : str or sequence of str
        What the user should know before trusting results for this hull.
    repairs : tuple of Repair
        What was done to the surface to make it a hull.
    form : HullForm, optional
        The particulars that it was generated from.

    Raises
    ------
    InputError
        If the mesh encloses no volume, or is inside out.
    """

    mesh: Mesh = field(repr=False)
    name: str = "Hull"
    mesh_error: float | None = None
    warnings: tuple[str, ...] = ()
    repairs: tuple[Repair, ...] = ()
    form: HullForm | None = None

    def __post_init__(self) -> None:
        checks.store(self, "warnings", checks.texts(self.warnings))
        if not self.mesh.volume > 0:
            raise InputError(f"{self.name} encloses no volume. A hull must be a closed surface.")

    def warned(self, warnings: Iterable[str]) -> "Hull":
        """Add warnings, which every result for the hull then shows.

        Parameters
        ----------
        warnings : str or iterable of str
            Whole sentences.

        Returns
        -------
        Hull
            A copy with them, or this hull if there is none.
        """
        more = checks.texts(warnings)
        return replace(self, warnings=self.warnings + more) if more else self
