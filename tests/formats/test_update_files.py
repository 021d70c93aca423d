import pytest

import lowloss
from lowloss.formats.reading import Options
from lowloss.formats.text.source import load
from lowloss.formats.update_files import parse_contacts


def test_rows_come_back_in_order_with_zero_for_a_deletion(saved):
    path = saved("u,v,w\na,b,2\nb,c,4\nb,a,0\nb,c,-1\n")
    assert lowloss.read_updates(path) == [
        ("a", "b", 2),
        ("b", "c", 4),
        ("b", "a", 0),
        ("b", "c", 0),
    ]


def test_a_dynmatch_sequence_is_read_whatever_its_header_counts(saved):
    path = saved("# 3 99\n1 0 1\n1 1 2\n0 0 1\n", "updates.seq")
    assert lowloss.read_updates(path) == [(0, 1, 1), (1, 2, 1), (0, 1, 0)]


def windowed(path, window):
    text = load(path, Options(purpose="contacts"))
    rows = parse_contacts(text, str(window))
    updates = zip(rows.u, rows.v, rows.w, rows.times, strict=True)
    return [(rows.labels[u] + rows.labels[v], w, time) for u, v, w, time in updates], text.doubts


def test_a_window_adds_contacts_in_order_of_time_and_lets_them_expire(saved):
    updates, doubts = windowed(saved("b,c,20\na,b,0\nb,a,5\n"), 10)
    assert updates == [("ba", 1, 0), ("ba", 2, 5), ("ba", 1, 10), ("ba", 0, 15), ("bc", 1, 20)]
    assert not doubts


def test_float_contacts_expire_to_exactly_zero(saved):
    updates, _ = windowed(saved("a,b,0.1,0\na,b,0.2,1\nb,c,1.5,99\n"), 10)
    assert updates[-2] == ("ab", 0, 11)


def test_a_window_in_the_wrong_unit_is_questioned(saved):
    assert "nothing expires" in windowed(saved("a,b,45000\nb,c,45020\n"), 7 * 86400)[1][0]


@pytest.mark.parametrize(("unit", "scale"), [("milli", 10**3), ("nano", 10**9)])
def test_a_window_of_days_follows_times_that_are_finer_than_seconds(saved, unit, scale):
    rows = (f"a,b,{(1_740_000_000 + 86_400 * day) * scale}\n" for day in (0, 1, 13, 30))
    updates, doubts = windowed(saved("".join(rows)), "30d")
    assert [weight for _, weight, _ in updates] == [1, 2, 3, 2, 3]
    assert f"{unit}seconds" in doubts[0]


def test_dates_written_as_digits_are_questioned(saved):
    assert "if they are dates" in windowed(saved("a,b,20240131\nb,c,20250201\n"), "1h")[1][0]


def test_dates_that_could_be_day_or_month_first_are_refused(saved):
    with pytest.raises(ValueError, match=r"line 2.*day first or month first"):
        windowed(saved("u,v,time\na,b,01/02/2024\nb,c,03/04/2024\n"), 10)
