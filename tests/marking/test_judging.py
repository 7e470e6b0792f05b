from fractions import Fraction

from qgen.marking.judging import DEFAULT_TOLERANCE, is_correct


def passes(given, key, tolerance=DEFAULT_TOLERANCE):
    return is_correct(Fraction(given), Fraction(key), Fraction(20), Fraction(tolerance))


def test_the_edge_of_the_tolerance_passes_on_both_sides():
    assert passes("0.707", "0.7") and passes("0.693", "0.7")
    assert not passes("0.7070000000000000001", "0.7") and not passes("0.6929999999999999999", "0.7")
    assert not passes("-0.7", "0.7")


def test_a_key_of_zero_has_a_floor():
    assert passes("0", "0") and passes("-0.001", "0")
    assert not passes("0.5", "0")


def test_the_key_to_three_figures_passes_however_tight_the_tolerance():
    assert passes("1.01", "1.005", tolerance=0)
    assert not passes("1.02", "1.005", tolerance=0)
