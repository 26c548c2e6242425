"""Names such as 101 and 1001 that a spreadsheet has written as amounts: 101.0 and 1,001."""

import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.files.cells import matches, rewrite

FIELDS = ("vehicle", "work_order", "route", "section")
# A leading zero shows that the cell was text all along.
_NUMBER = r"^[1-9]\d*(?:[.,' ]\d+)*$"
_POWER = r"^[1-9](?:[.,]\d+)?[Ee]\+\d\d$"
_GROUP_MARKS = ("", ",", ".", " ", "'")
_ZEROS = ("", ".0", ".00", ",0", ",00")


def whole(names: pa.Array, field: str) -> pa.Array | None:
    """The names with their numbers made plain, or None if they show no spreadsheet's work."""
    if not (powers := matches(names, _POWER)).any():
        return _without_format(names, field)
    plain = pa.array(map(_written_out, names.filter(powers).to_pylist()), pa.string())
    return pc.replace_with_mask(names, pa.array(powers), plain)


def cut_short(names: pa.Array) -> list[str]:
    """Those of the names that `whole` left as 4.00E+11, as their last digits are lost."""
    return list(names.filter(matches(names, _POWER)).to_pylist())


def _written_out(name: str) -> str:
    digits, power = name.upper().split("E+")
    digits = digits[0] + digits[2:]
    length = int(power) + 1
    return digits[:length] if len(digits) >= length and not digits[length:].strip("0") else name


def _without_format(names: pa.Array, field: str) -> pa.Array | None:
    """One number format must explain every number: 101.0 beside 101.5 or 102 is a name."""
    is_number = matches(names, _NUMBER)
    numbers = names.filter(is_number)
    if not matches(numbers, r"\D").any():
        return None
    for mark in _GROUP_MARKS:
        for zeros in _ZEROS:
            if (mark or zeros) and mark != zeros[:1] and _has_format(numbers, mark, zeros, field):
                cut = pc.utf8_slice_codeunits(names, 0, -len(zeros)) if zeros else names
                return rewrite(pc.if_else(is_number, cut, names), is_number, r"\D", "")
    return None


def _has_format(numbers: pa.Array, mark: str, zeros: str, field: str) -> bool:
    digits = rf"\d{{1,3}}(?:[{mark}]\d{{3}})*" if mark else r"\d+"
    if not matches(numbers, f"^{digits}{zeros.replace('.', '[.]')}$").all():
        return False
    if zeros or mark in ",'":
        return True
    # 12.101 and 123 456 are names in some fleets, but not beside 102 or 1 001. A vehicle 1.001 may
    # be depot 1's first, while an order's number would begin with a year.
    marks = " ." if field == "work_order" else " "
    return bool(matches(numbers, rf"^\d{{1,3}}$|^\d[{marks}]\d{{3}}$").any())
