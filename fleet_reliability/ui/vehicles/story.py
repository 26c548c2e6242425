"""One vehicle's timeline."""

from fleet_reliability.analysis import vehicle_record
from fleet_reliability.charts import vehicle as charts
from fleet_reliability.ui import filters, navigation, show
from fleet_reliability.ui.vehicles.roster import Vehicle


def section(vehicle: Vehicle) -> None:
    story = filters.whole_history().remember(vehicle_record.story, vehicle["id"])
    show.summary(story)
    show.chart(charts.timeline(story))
    show.chart(charts.odometer(story))
    card = show.frame(story.tables["cards"], "cards", story.labels, selectable=True)
    if card is not None:
        navigation.link("repair_card", "Open the card", card=str(card))
