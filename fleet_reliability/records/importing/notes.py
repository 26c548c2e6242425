"""What an import says about a file. Each class is one part of its receipt.

A value named `option` is the way out as the command line takes it; the page leaves it out.
"""

from fleet_reliability.text.messages import Message, Template


class Stored(Template):
    NAMES = "{dry_run:?Would create|Created} {count} new {what}: {names}."
    VEHICLE_DETAILS = "The {fields} of {count:# vehicle|# vehicles} came from this file."
    UNITS = "Vehicles whose unit is now {unit}, as the file says: {count}."
    CURRENCY = "The fleet's currency is now {currency}, as the file says."
    CONVERTED = "Odometers converted between miles and km, to each vehicle's unit: {count}."
    CORRECTIONS_KEPT = (
        "Corrections made by hand stay in {count:# record|# records}, as the file has not changed "
        "those cells."
    )
    NAMES_KEPT = (
        "{field} stays as written for {count:# name|# names} that the records already have so."
    )
    OTHER_VEHICLE = (
        "{count:# work order has|# work orders have} moved to another vehicle, as the file says: "
        "{orders}."
    )
    REPEATED_VEHICLES = "Rows that repeat a vehicle: {count}. The later row wins."
    REPEATED_PARTS = "Rows that repeat a part: {count}. The later row wins."
    REPEATED_REMINDERS = (
        "Rows that repeat a vehicle's reminder, of which the latest counts: {count}."
    )
    REPEATED_VARIABLES = "Rows that repeat a variable: {count}. The later row wins."


class Assumed(Template):
    CODE_PAGE = (
        "The file is not UTF-8. It was read as {code_page}{example:?, which gives #|}. "
        "If letters look wrong, name its encoding."
    )
    MAPPING = "The mapping of an earlier file was used{option:?; # ignores it|}."
    COLUMN = "A guess: {heading} ({examples}) was read as {field}.{option:? If it is not, give #.|}"
    KIND_COLUMN = (
        "A guess: {heading} ({examples}) was read as kind. Rows that count as failures: {failures} "
        "of {rows}.{option:? If it is not the kind, give #.|}"
    )
    ALL_FAILURES = (
        "No kind of work was read, so every row counts as a failure, any services included."
        "{option:? To tell them apart, give #.|}"
    )
    UNKNOWN_KINDS = (
        "{heading} has kinds of work that are not known, so "
        "{count:# row counts as a failure|# rows count as failures}: {words}."
        "{option:? To say what they mean, give #.|}"
    )
    UNKNOWN_STATUSES = (
        "{heading} has statuses that are not known, so {count:# row counts|# rows count} as done: "
        "{words}.{option:? To say what they mean, give #.|}"
    )
    USUAL_KINDS = (
        "A guess: in SAP, {meanings}. Each firm sets its own, so the guess was not used."
        "{option:? If it is right, give #.|}"
    )
    USUAL_KIND = "{code} is often {kind}"
    WHOLE_NUMBERS = (
        "A spreadsheet has written {field} as amounts. They were read as whole numbers: {text} as "
        "{number}."
    )
    METER_UNIT = (
        "The odometers of {count:# vehicle|# vehicles} name no unit, and were read as {unit}."
        "{option:? For another unit, give #.|}"
    )
    HOURS = "{heading} names no unit, and was read as hours.{option:? For another unit, give #.|}"
    CONVERTED_AMOUNTS = (
        "{heading} names other currencies, but the amounts were taken as converted to {currency}, "
        "the currency given for their column."
    )
    VEHICLES_FROM_TITLES = "No column names the vehicle, so titles or sheet names do: {names}."
    TABLES = "{count} tables were read as one, each under its own header: {tables}."
    DAY_NUMBERS = "The numbers in {field} were read as spreadsheet day numbers."
    MONTHS = "{field} gives only months, so each row is dated the 1st."
    TIME_ZONE = "The times in {field} are kept as written, without their time zone."
    CLOCK_CHANGE = (
        "The clocks changed during {count:# visit|# visits}, first in row {row}. Each is closed by "
        "the clock that it was opened by, so that its length is true."
    )
    TRIMMED_ZEROS = (
        "A spreadsheet has cut the last zeros from {count:# odometer|# odometers}: {text} in row "
        "{row} was read as {value}."
    )
    ORDER_TOTALS = (
        "{field} is the same on every line of {count:# order|# orders}, first in row {row}. It was "
        "taken as the order's total, and shared among the lines."
        "{option:? If each line has its own, give #.|}"
    )
    RETURNS = (
        "{count:# row returns|# rows return} a part, first row {row}. A negative quantity is "
        "stored as 0, with its text kept in the description and its amounts as written."
    )


class LeftOut(Template):
    NO_ROWS = "The file has a header but no rows."
    COLUMNS = "Columns not read: {headings}."
    POSSIBLE_COLUMN = (
        "{heading} ({examples}) may be {field}, but was not read.{option:? If it is, give #.|}"
    )
    OTHER_SHEETS = "Only the sheet {sheet} was read.{option:? For every sheet, give #.|}"
    TABLES = "{tables:A table that holds|Tables that hold} something else: {tables}."
    TABLE = "{table} ({count:# row|# rows})"
    ABOVE_HEADER = "{count:# dated row stands|# dated rows stand} above the header, in row {row}."
    TOTALS = "Left out as totals or footnotes: {count:row|rows} {rows}."
    FORMULA_ERRORS = (
        "Formula errors such as {example} are read as unknown. The workbook has {count}."
    )
    PLACEHOLDERS = "Read as unknown: {fields:clauses}."
    PLACEHOLDER = "{field} {words} in {count:# row|# rows}"
    UNREADABLE = (
        "{field} is unknown in {count:# row|# rows}{kept:?, with the text kept in the description|}"
        ". In row {row}, {fault}"
    )
    UNREADABLE_TIMES = (
        "{heading} is not a time of day in {count:# row|# rows}, such as {text} in row {row}. "
        "Only the date is kept."
    )


class Doubt(Template):
    UNEVEN_ROWS = "The number of cells differs from the header's in {count:row|rows} {rows}."
    HEADER_IS_RECORD = (
        "Row {row} was taken as the header, but looks like a record. "
        "If it is one, add a row of headings above it."
    )
    THREE_DECIMALS = (
        "{field} has three decimals in {count} of its cells, such as {text} in row {row}. "
        "If those are thousands, the costs are stored far too low."
    )
    DIGITS_LOST = (
        "A spreadsheet has cut the last digits from {field}, as in {text}, so different numbers "
        "may count as one. Export the file again, with that column as text."
    )
    MIXED_DATES = (
        "{field} mixes real dates with dates left as text. A spreadsheet does that when it opens "
        "a file from another country, and swaps day and month in the real ones. Check them."
    )
    CURRENCY = "The amounts are in {currency}, but the fleet's are in {own}. None is converted."
    FILL_UPS = (
        "{headings} suggests fill-ups, yet each row counts as work. If they are, import them as "
        "readings instead."
    )
    NO_WORK = (
        "These rows name no work, yet each counts as a failure. "
        "If they are odometer readings, import them as readings instead."
    )
    REPEATED_AMOUNTS = (
        "{field} is the same on every line of {count:# visit|# visits}, first in row {row}. If it "
        "is the visit's total, it now counts once for each line."
        "{option:? To count it once, give #.|}"
    )
    FUTURE = "{field} is in the future in {count} of {total} rows, first in row {row}."
    UNPAID_HOURS = (
        "labour_hours is implausible: it is 0 beside a labour cost in {count} of {total} rows, "
        "first in row {row}."
    )
    LONG_LABOUR = (
        "labour_hours is more than a crew could work in the visit in {count} of {total} rows, "
        "first in row {row}. Check the column and its unit."
    )
    LONG_DOWNTIME = (
        "downtime_hours is longer than the dates allow in {count} of {total} rows, first in row "
        "{row}. Check the column and its unit."
    )
    SHORT_DOWNTIME = (
        "downtime_hours is far shorter than the time from opening to close in {count} of {total} "
        "rows, first in row {row}. If the column counts days, state its unit."
    )
    NO_DOWNTIME = (
        "downtime_hours is 0 though the visit took time in {count} of {total} rows, first in row "
        "{row}. If 0 stands for unknown, leave the column out."
    )
    CLOSED_YET_OPEN = (
        "status is open beside a closing date in {count} of {total} rows, first in row {row}."
    )
    FALLING_ODOMETER = (
        "odometer is less than half of an earlier day's in {count} of {total} rows, first in row "
        "{row}. Correct it, or record a meter change."
    )
    COPIED_ODOMETER = (
        "{field} equals the row's odometer in {count} of {total} rows, first in row {row}. "
        "It may be in the wrong column."
    )
    FREE_TEXT_SYSTEMS = (
        "system looks like free text: {count} different values in {total} rows, such as "
        "{example}. Each becomes a system with too few failures to analyse. Read the column as "
        "description instead."
    )
    LOOKALIKE_VEHICLES = (
        "{count:# new vehicle|# new vehicles} may be another spelling of a known one: {pairs}. "
        "If so, merge them in the app{option:?, or import with # in place of this import|}."
    )
    LONG_ORDERS = (
        "Work orders with rows over {days} days apart: {count}, such as {example}. Each is stored "
        "as one visit on its first day. If the numbers are reused, undo this import and leave "
        "work_order out."
    )
    OTHER_SYSTEM = (
        "Stored cards given another system or part: {count}. If that was not meant, undo this "
        "import."
    )
    OTHER_DAY = "Stored cards given another date: {count}. If that was not meant, undo this import."
    REOPENED = (
        "Finished work orders that are open again: {count}. If that was not meant, undo this "
        "import."
    )
    ENVIRONMENTS_CORRECTED = (
        "The environment of {count:# vehicle|# vehicles} was corrected, for the past too. "
        "To record a transfer instead, undo this import and give environment_since."
    )


def without_option(note: Message) -> Message:
    """The note for a page, which has widgets in place of options."""
    return Message(note.code, {**note.values, "option": ""})
