"""What the costs say."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    NO_COSTS = "No card here has a cost. Enter costs on the cards, or import them."
    SPENT = (
        "{system:?# cost|The cards add up to} {cost}{rate:?, or # a {unit}|}"
        "{recent:?, with # in the last 12 months|}."
    )
    PARTLY_KNOWN = "Only {known} of {cards} cards have a cost, so the true figures are higher."
    DEAREST = "Dearest: {parts:clauses}."
    YEAR_SO_FAR = "From {first} to {last} the cards add up to {spent}."
    YEAR_END = "Expect {total} by {day} ({low} to {high})."
    NO_FORECAST = "Too few cards have a cost for a forecast to the year's end."
    OVER_BUDGET = "That is {amount:about2} over the budget of {budget}."
    WITHIN_BUDGET = "That is {amount:about2} within the budget of {budget}."
    NEAR_BUDGET = "The budget of {budget} may or may not hold."
    BUDGET_USED = "That is {share:percent} of the budget of {budget}."
    NO_BUDGET = "Enter a budget in Settings to compare."
    BUDGET_IS_FLEETS = "The budget is the whole fleet's, so it is not compared here."
    LIFE = (
        "Replace {model} at about {years:about2} years ({low:about2} to "
        "{high:?{high:about2}|more})."
    )
    PAST_IT = "{count:# vehicle is|# vehicles are} past that age."
    NONE_PAST_IT = "No vehicle is past that age."
    TOO_SHORT = (
        "The records are too short to show when to replace {models:list3}: up to {oldest:about2} "
        "years old, keeping still costs less."
    )
    NO_GROWTH = (
        "Costs show no clear rise with age for {models:list3}, so the records give no reason to "
        "replace."
    )
    NEEDS_PRICE = "Enter the purchase price for {models:list3} to see when to replace."
    NEEDS_AGES = "Enter in-service dates or model years for {models:list3}."
    TOO_FEW = (
        "An economic life needs {vehicles} vehicles and {cards} cards with a cost, which "
        "{models:list3} {models:lacks|lack}."
    )


class Phrase(Template):
    DEAREST_SYSTEM = (
        "{system}, with {share:percent} of it{unnamed:? ({unnamed:percent} names no system)|}"
    )
    DEAREST_VEHICLE = "vehicle {vehicle}, at {cost}"
    ALL_VEHICLES = "these vehicles"
    IN_PRICES = "in the prices of {day}"
    DISCOUNTED = "discounted at {rate:percent1}"


class Note(Template):
    NO_COST = "Without a cost: {count:# card|# cards}."
    NOT_IN_RATES = (
        "Totals hold every card. Rates leave out {cost} on cards with no recorded running to set "
        "against them, such as a vehicle's first or those in a gap."
    )
    INFLATED = (
        "Amounts are raised by {rate:percent1} a year to the last day, and so exceed the cards."
    )
    OFF_ROAD = "Time off the road and breakdowns cost another {cost}, which no card holds."
    YEAR_INCOMPLETE = "The records cover only part of this year, so its spend is too low."
    ON_YEAR_END = "The range is 90%, and comes from the forecast of visits and their recent cost."
    ON_ECONOMIC_LIFE = (
        "The economic life is the age with the least cost a year: the purchase price less the "
        "resale value, plus all cards to that age{off_road:?, downtime and breakdowns included|}. "
        "Fuel, safety and the law are not weighed."
    )
    ON_GROWTH = (
        "The rise of cost with age is measured within each vehicle{by_distance:?, for the same "
        "use|}, since the dear ones are sold first."
    )
    NO_INFLATION = "No inflation is set, so rising prices count as ageing and shorten the life."
    NO_RESALE = "Taken to fetch nothing when sold: {models:list3}."
    AGE_UNKNOWN = "Left out, with no in-service date or model year: {count:# vehicle|# vehicles}."
    COSTS_SCALED = (
        "Cards without a cost are taken to cost as the others do: {share:percent} of all."
    )
    METHOD = (
        "Spend is the sum of the cards, by the day that their order opened. A card's cost is its "
        "total, or else its labour and parts. A rate divides the cost by the recorded running."
    )
