import matplotlib
import numpy as np
import pytest
from matplotlib import font_manager

from grassview.render import fonts
from grassview.render.scene import Scene
from grassview.render.stills import write_still

# Of the fonts that come with Matplotlib, STIX has this letter and DejaVu Sans does not.
SCRIPT_A = "\N{MATHEMATICAL SCRIPT CAPITAL A}"


@pytest.fixture(autouse=True)
def only_matplotlibs_fonts(monkeypatch):
    shipped = font_manager.findSystemFonts(matplotlib.get_data_path())
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: shipped)
    fonts._fonts_with.cache_clear()
    yield
    fonts._fonts_with.cache_clear()


@pytest.mark.filterwarnings("error")
def test_an_installed_font_that_has_a_character_is_used(tmp_path):
    write_still(tmp_path / "a.pdf", Scene.of(np.eye(2)), np.eye(2), [SCRIPT_A, "b"])
    assert b"STIX" in (tmp_path / "a.pdf").read_bytes()


def test_one_warning_names_the_characters_that_no_font_has(tmp_path):
    with pytest.warns(UserWarning, match="no installed font has the characters 体重") as caught:
        write_still(tmp_path / "a.png", Scene.of(np.eye(2)), np.eye(2), ["体重", SCRIPT_A], size=64)
    assert len(caught) == 1
