import pytest

from screening.examples.loading import load_examples

pytestmark = pytest.mark.browser

# Paper is narrower than the window, and the browser prints before Plotly can redraw.
ON_PAPER = """() => {
  dispatchEvent(new Event("beforeprint"));
  document.body.style.width = "700px";
  return [...document.querySelectorAll(".plot .xtitle")].map((title) => {
    const text = title.getBoundingClientRect(), card = title.closest(".card").getBoundingClientRect();
    return (text.left + text.width / 2 - card.left) / card.width;
  });
}"""


@pytest.mark.thorough
def test_charts_are_scaled_to_fit_the_paper(browse, regulator):
    load_examples()
    page = browse(regulator)
    page.goto("/")
    page.wait_for_function(
        "() => [...document.querySelectorAll('.plot')].every((p) => p.querySelector('.xtitle'))"
    )
    page.emulate_media(media="print")
    centres = page.evaluate(ON_PAPER)
    assert len(centres) >= 2
    assert centres == pytest.approx([0.5] * len(centres), abs=0.1)
