import numpy as np
from scipy.spatial.distance import pdist

from grassview.data.colouring import Colouring
from grassview.render import palette


def test_classes_stay_apart_for_colour_blind_eyes():
    for count, least in ((8, 0.06), (12, 0.04)):
        assert min(pdist(eye).min() for eye in palette.appearance(palette.category_colours(count))) > least
    many = palette.category_colours(300)
    assert len(set(many[:255])) == 255 and list(many[:5]) == list(palette.category_colours(5))


def test_every_colour_shows_on_both_backgrounds():
    colours = [*palette.category_palette(255), *palette.scale_palette()]
    lightness = palette.appearance(colours)[0, :, 0]
    for background in palette.appearance([palette.LIGHT_BACKGROUND, palette.DARK_BACKGROUND])[0, :, 0]:
        assert np.abs(lightness - background).min() > 0.18


def test_the_scale_gets_lighter_and_missing_values_are_grey():
    assert (np.diff(palette.appearance(palette.scale_colours(np.linspace(0, 1, 12)))[0, :, 0]) > 0).all()
    colouring = Colouring("kind", np.array([0, 255, 1], np.uint8), ("a", "b"))
    assert palette.legend_entries(colouring) == [(0, "a"), (1, "b"), (255, "missing")]
    assert palette.palette_for(colouring)[255] == palette.scale_palette()[255] == palette.MISSING_COLOUR
