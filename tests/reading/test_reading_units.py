import math
from fractions import Fraction

import pytest

from qgen import InputError
from qgen.reading.numbers import read_number

FIVE = {
    "kN": "5kN|5 KN|5 kn|5 Kn|5 k N|5000 N|5000n|5 kilonewtons|5 kilo-Newton|0.005 MN|5 (kN)|5 [kN]"
    "|(5 kN)|5, kN|5 kN.|5 кН|10/2 kN|5e3 N|5×10³ N",
    "kN m": "5 kNm|5 KN-m|5 kN·m|5 kN.m|5 kN*m|5 KNM|5 knm|5 mkN|5000 Nm|5000 nm|5e6 Nmm|5e6 N mm"
    "|5 kilonewton metres|500 kNcm|5 kN×m",
    "mm": "5 MM|5 Mm|0.005 m|0.005 M|0.5 cm|5 millimetres|5 millimeters|5000 µm|5000 um|5 ㎜"
    "|5000 microns|0.005 in m|δ (m) = 0.005|δ/m = 0.005|δ, m = 0.005|5/25.4 in",
    "mrad": "5 mrad|5 MRAD|5 mRad|5 m rad|0.005 rad|0.005 radians|5 milliradians|5e-3 rads",
    "N/mm^2": "5 MPa|5 mpa|5 MPA|5 N/mm2|5 N/mm²|5 Nmm^-2|5 N mm-2|5 N mm⁻²|5000 kPa|5000 kN/m^2"
    "|5 MN/m2|5 newtons per square millimetre|0.005 GPa|5 N/(mm^2)",
    "mm^2": "5 mm2|5 mm²|5 sq mm|5 mm squared|0.05 cm^2|5e-6 m²|5 mm**2|5 \\text{mm}^{2}",
    "mm/kN": "5 mm/kN|5 mm per kN|0.005 m/kN|0.005 mm/N|5 mm kN^-1|5 mm|0.005 m",
    "mrad/kNm": "5 mrad/kN m|5 mrad/(kN·m)|5 mrad/kN/m|0.005 rad/kNm|0.005 /kNm|0.005 1/kNm|5 mrad",
    "kN m/kN": "5 kNm/kN|5 m|5000 mm|5 kNm",
    "kN/kNm": "5 kN/kNm|5 /m|5 m^-1|5 1/m|5 kN",
    "°C": "5°C|5 ℃|5 C|5°|5 degrees|5 deg C|5 degrees Celsius|5 K|9 °F",
    "deg": "5°|5º|5 degrees|5^\\circ",
    "yard": "5 yard|5 Yard|15 ft",
    "": "5|5 kN/kN",
}


@pytest.mark.parametrize(
    ("typed", "unit"), [(typed, unit) for unit, row in FIVE.items() for typed in row.split("|")]
)
def test_units(typed, unit):
    assert read_number(typed, unit).value == 5


def test_degrees():
    assert float(read_number("0.9°", "mrad").value) == pytest.approx(5 * math.pi)


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        *((typed, "kN") for typed in ("5 kNm", "5 mm", "5 mN", "5 mn", "5k", "5 kg", "5 kN2")),
        *((typed, "mm") for typed in ("5 kN", "5 mrad", "5°", "5 nm", "5 mm2", "5 m 3", "mm 5")),
        *(("5 kN", "kN m"), ("5 kN/m", "kN m"), ("5 kNmm", "kN m^2"), ("5 min", "mm^2")),
        *(
            ("δ (rad) = 5", "mm"),
            ("5 mm", "mrad"),
            ("5 rad", ""),
            ("5 kN", ""),
            ("5 m", "mm^2"),
            ("10/(2 kN)", "kN"),
        ),
    ],
)
def test_a_wrong_or_doubtful_unit_is_refused(typed, unit):
    with pytest.raises(InputError):
        read_number(typed, unit)


def test_the_force_that_a_unit_load_causes_may_be_in_kilonewtons():
    assert read_number("0.6 kN (C)", "", convention="tension positive").value == Fraction("-0.6")


def test_only_a_unit_of_another_size_is_another_unit():
    for typed, unit in (("5 m", "mm"), ("5 N", "kN"), ("δ (m) = 5", "mm"), ("5°", "mrad")):
        assert read_number(typed, unit).other_unit
    for typed, unit in (("5", "mm"), ("5 MPa", "N/mm^2"), ("5 KN-m", "kN m"), ("5°", "deg")):
        assert not read_number(typed, unit).other_unit


@pytest.mark.parametrize(
    "typed",
    [
        *("45", "45/EI", "45 / (EI)", "45 kN m^3/EI", "45/EI kN m³", "90/(2EI)", "90/2EI"),
        *("45*1/ei", "45000 N m^3", "45 EI^-1", "45/(E·I)", "45/EI m", "EIδ = 45", "δ = 45/EI"),
        *(r"\frac{45}{EI}", r"\frac{45\,kNm^3}{EI}", "40/EI + 5/EI", "(90/2)/EI", "45 (1/EI)"),
    ],
)
def test_a_multiple_of_the_reciprocal_of_ei(typed):
    assert read_number(typed, "kN m^3", over="EI").value == 45


@pytest.mark.parametrize(
    "typed", ["45EI", "45/EI + 3", "45/EI^2", "EI/45", "45/EA", "45 mm", "45 m", "45/EI mm"]
)
def test_what_is_not_such_a_multiple_is_refused(typed):
    with pytest.raises(InputError):
        read_number(typed, "kN m^3", over="EI")


def test_the_figures_of_such_a_multiple():
    assert read_number("45.0/EI", "kN m^3", over="EI").figures == 3
    assert read_number("90/2EI", "kN m^3", over="EI").figures is None


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        *((each, "kN") for each in ("5*kN", "5 * kN", "5·kN", "5×kN", "5 x kN", "5*10^3*N")),
        *((each, "kN m") for each in ("5*kN*m", "5*(kN*m)", "M = (10/2)*kN*m", "5e6*N*mm")),
        ("5e-3*rad", "mrad"),
        ("5*N*mm**-2", "MPa"),
    ],
)
def test_a_unit_may_be_written_as_a_factor(typed, unit):
    assert read_number(typed, unit).value == 5


@pytest.mark.parametrize("typed", ["5*", "5**kN", "5*kN*2", "5*m"])
def test_a_star_excuses_nothing_else(typed):
    with pytest.raises(InputError):
        read_number(typed, "kN")
