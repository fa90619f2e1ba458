"""The projector in Chromium, with the internet cut off. Its screenshots stay in pytest's temporary folder."""

import re

import pytest
from browser import changing, need_browser, serve, visit, wait_until
from habits import SCREENS, Hands
from PIL import Image
from playwright.sync_api import expect

from fertility_course.app.projector.page import PAGES
from helpers.explorers import EXPLORERS

# Whatever makes the page scroll, lies off the screen, spills from its box, or covers the next part.
MISFITS = """() => {
    const shown = (selector) => [...document.querySelectorAll(selector)].filter((node) => node.offsetParent);
    const faults = [document.documentElement, document.body]
        .filter((node) => node.scrollHeight > innerHeight || node.scrollWidth > innerWidth);
    const parts = "h1, h2, p, img, button, select, label, input, .widget-slider";
    for (const node of shown(`.projector :is(${parts})`)) {
        const box = node.getBoundingClientRect();
        const off = box.left < 0 || box.top < 0 || box.right > innerWidth || box.bottom > innerHeight;
        const cut = !node.matches("select, .widget-play *") && node.scrollWidth > node.clientWidth + 1;
        if (off || cut) faults.push(node);
    }
    const rows = shown(".projector :is(h1, p[role=status], img, .explorer-controls, .explorer-presets)");
    faults.push(...rows.slice(1).filter(
        (row, above) => row.getBoundingClientRect().top < rows[above].getBoundingClientRect().bottom - 1));
    faults.push(...shown(".slider-container").filter((slider) => slider.offsetWidth < innerWidth / 18));
    return faults.map((node) => `${node.tagName} ${node.className} ${node.textContent.slice(0, 40)}`);
}"""


@pytest.fixture(scope="module")
def server():
    need_browser()
    with serve("present") as running:
        yield running


def at_stage(page, stage, words):
    expect(page.locator(f".stage-{stage} .projector-banner")).to_contain_text(words)


@pytest.mark.parametrize(("width", "height"), SCREENS)
def test_every_explorer_fits_the_screen_and_answers_to_the_keyboard(server, width, height, tmp_path):
    misfits = {}
    with visit(server.address, width, height) as tab:
        page, picture = tab.page, tab.page.locator(".explorer-picture")

        def look(name):
            page.screenshot(path=tmp_path / f"{name}.png")
            if faults := page.evaluate(MISFITS):
                misfits[name] = faults

        expect(page.locator(".projector-entry")).to_have_text([one.title for one in PAGES.values()])
        look("menu")
        for name, explorer in PAGES.items():
            page.keyboard.press("PageDown")
            if name not in EXPLORERS:
                expect(page.locator(".stage-diagram .explorer-sentence")).to_have_text(explorer.draw().sentence)
                expect(page.locator("h1")).to_contain_text(explorer.title)
                expect(picture).to_have_js_property("naturalWidth", width * 60 // 64)
                look(name)
                continue
            at_stage(page, "question", explorer.question)
            expect(page.locator(".explorer-presets button")).to_have_text([*explorer.presets, "Reset"])
            # Sharp: one pixel of the picture to each pixel of the screen.
            expect(picture).to_have_js_property("naturalWidth", width * 60 // 64)
            assert picture.bounding_box()["width"] == width * 60 // 64
            expect(picture).to_have_js_property("naturalHeight", picture.bounding_box()["height"])
            for part in ("controls", "presets"):
                expect(page.locator(f".explorer-{part}")).to_be_hidden()
            look(f"{name}-question")

            page.keyboard.press("r")
            at_stage(page, "answer", explorer.answer)
            look(f"{name}-answer")

            slider = page.locator(".noUi-handle").first
            at_top = float(slider.get_attribute("aria-valuenow")) == float(slider.get_attribute("aria-valuemax"))
            with changing(picture):
                page.keyboard.press("ArrowLeft" if at_top else "ArrowRight")
            at_stage(page, "controls", "your own case")

            hands = Hands(page.locator(".explorer"), name)
            for number, _ in enumerate(hands.try_everything()):
                look(f"{name}-{number}")
            at_stage(page, "answer", explorer.answer)
            assert page.locator(".explorer-presets").bounding_box()["y"] > height * 0.88, "The page fills the screen."
        page.keyboard.press("PageDown")
        expect(page.locator(".stage-menu")).to_be_visible()
        assert tab.outside == tab.errors == []
    assert misfits == {}


def test_an_instructor_needs_no_mouse(tmp_path):
    need_browser()
    with serve("present", "02") as server, visit(server.address) as tab:
        page, press = tab.page, tab.page.keyboard.press
        sentence = page.locator(".explorer-sentence")
        at_stage(page, "question", EXPLORERS["fertility_curve"].question)
        press("m")
        expect(page.locator(".projector-entry").first).to_be_visible()
        for _ in range(list(PAGES).index("countries") + 1):
            press("ArrowDown")
        press("Enter")
        at_stage(page, "question", EXPLORERS["countries"].question)
        expect(sentence).to_contain_text("In 1960")
        press("1")  # A preset must do nothing while the class predicts.
        press("c")
        at_stage(page, "controls", EXPLORERS["countries"].question)
        press("ArrowRight")
        expect(sentence).to_contain_text("In 1961")

        press("Shift+Tab")
        page.keyboard.type("Fiji\n")  # In a box, F is a letter and not the key for full screen.
        expect(sentence).to_contain_text("Fiji")
        page.keyboard.type("Mexico\n")  # Nor is M the menu, when a name begins with it.
        expect(sentence).to_contain_text("Mexico")
        with page.expect_download():
            press("s")
        expect(sentence).to_contain_text("Mexico")
        page.locator(".explorer-number input").click()
        for year in (1990, 2000):  # The digits of a second year are not presets.
            page.keyboard.type(f"{year}\n")
            expect(sentence).to_contain_text(re.compile(f"In {year} .*Mexico"))
        press("ArrowRight")
        page.keyboard.type("1970\n")  # Nor are they at the slider.
        expect(sentence).to_contain_text(re.compile("In 1970 .*Mexico"))
        page.keyboard.type("198")
        press("Escape")
        expect(page.locator(".explorer-number input")).to_have_value("1970")
        page.locator(".explorer-country input").first.click()
        page.keyboard.type("Peru\nnp")  # No country begins with "np": they are next and previous.
        at_stage(page, "question", EXPLORERS["countries"].question)
        press("c")
        at_stage(page, "controls", EXPLORERS["countries"].question)
        press("2")
        expect(sentence).to_contain_text("Niger")
        press("0")
        expect(sentence).to_contain_text("In 1960 the TFR of Chile")

        press("ArrowRight")
        for _ in range(2):  # The slider's number comes before its play button.
            press("Tab")
        press("Enter")
        expect(page.locator(".widget-play .fa-pause")).to_be_visible()
        expect(sentence).not_to_contain_text("In 196")
        assert page.evaluate("[...document.fonts].some(font => /Awesome/.test(font.family) && font.status == 'loaded')")
        press("r")
        expect(page.locator(".widget-play .fa-play")).to_be_visible()
        expect(sentence).to_contain_text("In 2021")

        with page.expect_download() as saving:
            press("s")
        assert saving.value.suggested_filename == "lesson-02-countries.png"
        saving.value.save_as(tmp_path / "saved.png")
        with Image.open(tmp_path / "saved.png") as saved:
            assert saved.width == 1200
            for top, bottom in ((0, 39), (39, 489), (489, saved.height)):  # The case, the picture, its sentence.
                assert saved.convert("L").crop((0, top, 1200, bottom)).getextrema() == (0, 255)
        press("f")
        page.wait_for_function("document.fullscreenElement")
        assert tab.outside == tab.errors == []
        assert server.process.children() and server.stop() == []


def test_typing_at_a_closed_list_changes_nothing(server):
    with visit(server.address) as tab:
        page = tab.page
        page.get_by_role("button", name=EXPLORERS["two_children"].title).click()
        page.get_by_role("button", name="Controls").click()
        at_stage(page, "controls", EXPLORERS["two_children"].question)
        hands = Hands(page.locator(".explorer"), "two_children")
        hands.row("ages").locator("select").press("ArrowDown")
        hands.agree(ages="A4, reconstructed")
        page.keyboard.type("Mexico")
        page.wait_for_timeout(1000)
        hands.agree()
        with page.expect_download():
            page.keyboard.press("s")
        hands.agree()


def test_a_reload_returns_to_the_same_place_and_a_stopped_server_is_named():
    need_browser()
    with serve("present", "3") as server, visit(server.address) as tab:
        page = tab.page

        def reload():
            page.reload()
            expect(page.locator(".projector-heard")).to_be_attached()
            wait_until(lambda: len(server.process.children()) == 1, "the old kernel to end")

        at_stage(page, "question", EXPLORERS["replacement"].question)
        page.keyboard.press("m")
        expect(page.locator(".stage-menu")).to_be_visible()
        reload()
        expect(page.locator(".stage-menu")).to_be_visible()
        for number, (name, explorer) in enumerate(PAGES.items()):
            page.keyboard.press("PageDown")
            if name not in EXPLORERS:
                expect(page.locator(".stage-diagram h1")).to_contain_text(explorer.title)
                if name == "pyramids":
                    reload()
                    expect(page.locator(".stage-diagram h1")).to_contain_text(explorer.title)
                continue
            at_stage(page, "question", explorer.question)
            hands = Hands(page.locator(".explorer"), name, explorer.presets.get(explorer.ask))
            stage, words = "question", explorer.question
            if number % 3:
                page.keyboard.press("r")
                hands.agree(**explorer.start | dict(explorer.presets[explorer.reveal]))
                stage, words = "answer", explorer.answer
            if name == "countries":
                hands.type("first", "Kenya", "Enter")
                hands.agree(first="Kenya")
                stage, words = "controls", "your own case"
            at_stage(page, stage, words)
            reload()
            at_stage(page, stage, words)
            hands.agree()
        assert tab.errors == []
        expect(page.locator(".projector-stopped")).to_be_hidden()
        assert server.stop() == []
        expect(page.locator(".projector-stopped[open]")).to_contain_text("The projector has stopped")
