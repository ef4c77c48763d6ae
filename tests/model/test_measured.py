import pickle

from stability_wb.model.measured import Measured, joined
from stability_wb.report.units import IMPERIAL


def test_quantities_are_converted_and_users_text_is_not():
    note = joined("'{} 6 m'.", Measured("Lever {:.2f m} from {:.0f [m]}.", 3.048, 30.48))
    assert note == "'{} 6 m'. Lever 3.05 m from 30."
    assert IMPERIAL.words(note) == "'{} 6 m'. Lever 10.00 ft from 100."
    assert IMPERIAL.words(pickle.loads(pickle.dumps(note))) == IMPERIAL.words(note)
