import numpy as np
import pytest

from grassview.base.errors import InputError
from grassview.data.colour_names import find_colour
from grassview.data.colouring import MISSING_CODE, best_label, colour_by, with_colours_of
from grassview.data.table import Table, label_column
from grassview.render.palette import MISSING_COLOUR, legend_entries, palette_for


def coloured(values, name="c", **options):
    return colour_by(label_column(name, values), np.arange(len(values)), **options)


@pytest.mark.parametrize("spell", [int, "type {}".format])
def test_hundreds_of_classes_keep_their_own_codes(spell):
    colouring = coloured([spell(k % 400) for k in range(800)])
    names = dict(legend_entries(colouring))
    assert [names[code] for code in colouring.codes] == [str(spell(k % 400)) for k in range(800)]
    assert MISSING_CODE not in names and MISSING_COLOUR not in palette_for(colouring)[colouring.codes]


def test_beyond_the_limit_the_rarest_are_pooled():
    colouring = coloured(np.maximum(np.arange(200), 99).astype(str), most=20)
    assert (colouring.categories[0], colouring.categories[-1]) == ("99", "other")
    assert np.bincount(colouring.codes).tolist() == [100, *[1] * 18, 82]


def test_amounts_and_dates_get_a_scale_which_an_index_cuts_into_classes():
    years = coloured(1950 + np.arange(200) % 50)
    assert years.limits == (1950, 1999) and np.bincount(years.classes()).tolist() == [20] * 10
    dates = coloured(["2021-01-11", "2021-01-01", "", "2021-01-21"])
    assert dates.codes.tolist() == [127, 0, MISSING_CODE, 254]
    assert [dates.scale_text(end) for end in (0, 1)] == ["2021-01-01", "2021-01-21"]


def test_the_default_colour_is_neither_a_name_for_each_row_nor_a_date():
    names, days = label_column("word", list("abc")), label_column("day", ["2021-01-01"] * 2 + ["2021-01-02"])
    assert best_label(Table("t", (names, days))) is None
    assert best_label(Table("t", (names, days, label_column("k", list("uvu"))))) == "k"


def test_the_users_own_colours():
    own = coloured(["#f00", "teal", "#00ff0080", "grey50"])
    assert palette_for(own)[own.codes].tolist() == [0xFFFF0000, 0xFF008080, 0xFF00FF00, 0xFF7F7F7F]
    assert (find_colour("red3"), find_colour("red5"), find_colour("Adelie")) == (0xFFCD0000, None, None)
    kinds = coloured(["v", "u", "v"])
    by_column = with_colours_of(kinds, label_column("ink", ["red", "blue", "red"]), np.arange(3))
    for chosen in (by_column, kinds.recoloured(["blue", "red"]), kinds.recoloured({"u": "blue", "v": "red"})):
        assert palette_for(chosen)[kinds.codes].tolist() == [0xFFFF0000, 0xFF0000FF, 0xFFFF0000]
    with pytest.raises(InputError, match="names no class"):
        kinds.recoloured({"w": "red"})


def test_a_colour_for_every_row_is_kept_closely(rng):
    rgb = rng.integers(0, 256, (6000, 3))
    colouring = coloured([f"#{bytes(row.tolist()).hex()}" for row in rgb])
    drawn = palette_for(colouring)[colouring.codes][:, None] >> np.array([16, 8, 0]) & 255
    assert np.abs(drawn - rgb).max() < 16
