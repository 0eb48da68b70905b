import os
import shutil

import pytest

_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --window-size=1000,760"
)


@pytest.fixture(scope="session")
def chromium():
    webdriver = pytest.importorskip("selenium.webdriver")
    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (binary and driver):
        pytest.skip("needs chromium and chromedriver on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for flag in _FLAGS.split():
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


class Page:
    """A page in the browser, worked with real mouse events."""

    def __init__(self, browser):
        self.browser = browser
        self.run = browser.execute_script

    def open(self, path):
        self.browser.get_log("performance")
        self.browser.get(path.as_uri())
        self.wait("window.player?.framesDrawn > 0")
        return self

    def get(self, expression):
        return self.run(f"return {expression}")

    def wait(self, expression):
        from selenium.webdriver.support.wait import WebDriverWait

        WebDriverWait(self.browser, 60, 0.02).until(lambda _: self.get(expression))

    def settle(self):
        self.wait("!player.request")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def pause(self):
        if self.get("player.head.playing"):
            self.find("[title^='Play']").click()
        self.settle()

    def mouse(self):
        from selenium.webdriver import ActionChains

        return ActionChains(self.browser, duration=0)

    def drag(self, selector, corners):
        """Corners are in whole pixels from the middle of the element."""
        target, mouse = self.find(selector), self.mouse()
        mouse.move_to_element_with_offset(target, *corners[0]).click_and_hold()
        for corner in corners[1:]:
            mouse.move_to_element_with_offset(target, *corner)
        mouse.release().perform()
        self.settle()


@pytest.fixture
def page(chromium):
    yield Page(chromium)
    errors = chromium.get_log("browser")
    chromium.get("about:blank")
    assert errors == []
