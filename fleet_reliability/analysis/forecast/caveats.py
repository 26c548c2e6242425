"""What any forecast of this fleet leaves out."""

from fleet_reliability.analysis.forecast.forecaster import Forecaster
from fleet_reliability.analysis.forecast.messages import Note
from fleet_reliability.analysis.forecast.wear import screens_wear
from fleet_reliability.text.messages import Message, counted

MATERIAL = 0.2  # a share that belongs in the answer itself, not in a note
_FEW_TRIALS = 3


def notes(forecaster: Forecaster) -> list[Message]:
    record = forecaster.record
    vehicles = record.history.vehicles
    gone = Note.VEHICLES_GONE(count=(vehicles["selected"] & ~vehicles["active"]).sum())
    found = counted(
        [gone, Note.USE_UNKNOWN(count=(vehicles["active"] & ~record.use.measured).sum())]
    )
    if screens_wear(record):
        found.append(Note.WEAR_SAMPLED())
    if len(forecaster.actual) < _FEW_TRIALS:
        found.append(Note.FEW_TRIALS())
    return found
