"""The page at /, in a real Chromium."""
import os
import shutil
import subprocess

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from support.trawld import wait_until
from web import Web, serving

MARKUP = "<img src=x onerror=alert(1)>'\"$(false)</pre>"


def open_chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "disable-background-networking",
                 "disable-component-update", "disable-sync", "disable-dev-shm-usage",
                 "no-first-run", "no-proxy-server", "window-size=1200,800",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]:
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:  # it does not start as root with its sandbox
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
    options.ignore_local_proxy_environment_variables()
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


class Page:
    def __init__(self, browser):
        self.browser = browser
        self.run = browser.execute_script

    def open(self, server, query=""):
        self.browser.get(f"http://{server.http_address}/{query}")
        wait_until(lambda: self.text("status") or self.text("problem"))
        return self

    def field(self, name):
        return self.browser.find_element(By.ID, name)

    def text(self, name):
        return self.run("return document.getElementById(arguments[0]).textContent", name)

    def paste(self, **fields):
        for name, value in fields.items():
            self.run("""const [field, value] = arguments;
                        field.value = value;
                        field.dispatchEvent(new Event('input', {bubbles: true}));""",
                     self.field(name), value)

    def choose(self, name, value):
        Select(self.field(name)).select_by_value(value)

    def tick(self, value):
        self.browser.find_element(By.CSS_SELECTOR, f"input[value={value}]").click()

    def drop(self, name, file, data):
        self.run("""const [field, file, data] = arguments;
                    const dataTransfer = new DataTransfer();
                    dataTransfer.items.add(new File([new Uint8Array(data)], file));
                    field.dispatchEvent(new DragEvent('drop', {dataTransfer}));""",
                 self.field(name), file, list(data))

    def shows(self, words, place="status"):
        wait_until(lambda: words in self.text(place)
                   and self.field("output").get_attribute("aria-busy") == "false")

    def marks(self):
        return self.run("return [...document.querySelectorAll('#output mark')]"
                        ".map(mark => [mark.textContent, mark.dataset.label ?? ''])")

    def counts(self):
        return self.run("return [...document.getElementById('counts').rows]"
                        ".map(row => [...row.cells].map(cell => cell.textContent))")

    def curl(self, folder=None, **variables):
        return subprocess.run(["bash", "-c", self.text("curl")], capture_output=True, check=True,
                              cwd=folder, env=os.environ | variables | {"no_proxy": "*"}).stdout


@pytest.fixture(scope="module")
def browser():
    with open_chromium() as running:
        yield running


@pytest.fixture
def page(browser, web):
    yield Page(browser).open(web.server)
    # A script's error or a breach of the policy would be here; a refused call is "network".
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []


def test_the_example_runs_at_once_and_stores_nothing(page, web):
    page.shows("6 matches of 4 patterns")
    assert ["Zoe Muller", "person"] in page.marks()
    assert [each["name"] for each in web.get("/v1/sets").json["sets"]] == ["pets"]


def test_it_loads_nothing_from_elsewhere_and_runs_no_other_script(page, web):
    loaded = page.run("return performance.getEntriesByType('resource').map(each => each.name)")
    assert loaded and all(url.startswith(f"http://{web.server.http_address}/") for url in loaded)
    policy = web.get("/").headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy


def test_a_served_set_highlights_redacts_and_replaces(page):
    page.choose("set", "pets")
    page.paste(text="🐈 cat, Zoë, catfish, cat")
    page.shows("4 matches of 3 patterns")
    assert page.marks() == [["cat", "feline"], ["Zoë", ""], ["catfish", "fish"], ["cat", "feline"]]
    assert page.counts()[0] == ["cat", "feline", "2"]
    assert b'"match_count":4' in page.curl()
    page.tick("redact")
    page.shows("4 passages masked")
    assert page.text("output") == page.curl().decode() == "🐈 ***, ***, *******, ***"
    page.tick("replace")
    page.shows("replaced")
    assert page.text("output") == page.curl().decode() == "🐈 dog, Zoë, catfish, dog"


def test_the_options_of_a_pasted_list(page):
    page.paste(patterns="rat", exceptions="strategy", text="strategy r%61t crate")
    page.choose("boundary", "")
    page.shows("1 match of")
    page.tick("url")
    page.shows("2 matches")
    assert page.marks() == [["r%61t", ""], ["rat", ""]]
    assert b'"match_count":2' in page.curl()
    page.choose("boundary", "address")
    page.shows("rat", "problem")
    assert page.text("output") == ""


def test_users_text_stays_text(page):
    cell = '"' + MARKUP.replace('"', '""') + '"'
    page.paste(patterns=f"pattern,label\n{cell},{cell}", text=f"@{MARKUP} <b>")
    page.choose("boundary", "")
    page.shows("1 match of")
    assert page.marks() == [[MARKUP, MARKUP]] and page.counts() == [[MARKUP, MARKUP, "1"]]
    assert page.run("return document.querySelectorAll('main img, main b').length") == 0
    page.tick("redact")
    page.shows("masked")
    assert page.curl().decode() == page.text("output") == f"@{'*' * len(MARKUP)} <b>"


def test_dropped_files_are_sent_as_their_bytes(page, tmp_path):
    files = {"patterns": ("list.tsv", b"pattern\tlabel\nox\tbig\n"),
             "text": ("my notes.txt", b"\xff\xfe\r\n an ox\r\n")}
    for name, (file, data) in files.items():
        (tmp_path / file).write_bytes(data)
        page.drop(name, file, data)
    page.shows("1 match of")
    assert page.marks() == [["ox", "big"]]
    assert "raw bytes" in page.text("notes")
    assert b'"start":8' in page.curl(tmp_path)


def test_a_long_file_is_counted_whole(page, tmp_path):
    (tmp_path / "long.txt").write_text("cat " * 100_000)
    page.choose("set", "pets")
    page.field("file").send_keys(str(tmp_path / "long.txt"))
    page.shows("100,000 matches")
    assert "Only the first 5,000 matches are highlighted" in page.text("notes")


def test_a_token(browser, tmp_path):
    (tmp_path / "tokens").write_text("scan looker\nadmin keeper\n")
    with serving("--token-file", tmp_path / "tokens") as web:
        Web(web.server, "keeper").put("names", "Ann").ok()
        page = Page(browser).open(web.server)
        page.shows("Enter a token", "problem")
        page.field("token").send_keys("looker")
        page.shows("1 match of")  # the example needs an admin, so the page turns to a served set
        assert "looker" not in page.text("curl") + browser.current_url
        assert b'"text":"Ann"' in page.curl(TRAWL_TOKEN="looker")
        assert page.run("return localStorage.length + sessionStorage.length") == 0
        page.choose("set", "")
        page.shows("admin token", "problem")


def test_the_keyboard_alone_does_it(page):
    def press(*keys):
        page.browser.switch_to.active_element.send_keys(*keys)

    def tab_to(selector):
        for _ in range(30):
            press(Keys.TAB)
            if page.run("return document.activeElement.matches(arguments[0])", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    tab_to("#set")
    press(Keys.DOWN)
    tab_to("#text")
    press(Keys.CONTROL, "a")
    press("a cat")
    tab_to("[name=action]")
    press(Keys.RIGHT)
    tab_to("#run")
    press(Keys.ENTER)
    page.shows("a ***", "output")
    tab_to("#copy")


def test_it_fits_a_phone(page):
    page.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": 360, "height": 740, "deviceScaleFactor": 2, "mobile": True})
    page.paste(patterns="ox", text="x" * 500 + " ox")
    page.shows("1 match of")
    widths = page.run("return [document.documentElement.scrollWidth, innerWidth]")
    page.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert widths == [360, 360]
