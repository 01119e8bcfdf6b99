from driving import app, nudge, open_lesson, wait_until
from playwright.sync_api import expect


def test_kernels_are_released_and_a_page_that_lost_its_own_says_so(page):
    with app("--idle=3") as server:
        open_lesson(page, server.url)
        page.get_by_role("link", name="Playground").click()
        expect(page.locator(".omrl-link")).to_be_visible()
        wait_until(lambda: len(server.kernels()) == 1, seconds=2)  # sooner than culling would

        page.wait_for_timeout(5000)
        nudge(lab := page.locator(".omrl-lab"), "K")  # an open page is not culled
        kernel = page.evaluate(
            "JSON.parse(document.getElementById('jupyter-config-data').text).kernelId"
        )
        token = next(c["value"] for c in page.context.cookies() if c["name"] == "_xsrf")
        page.request.delete(f"{server.url}api/kernels/{kernel}", headers={"X-XSRFToken": token})
        expect(lab.locator(".omrl-lost")).to_contain_text("lost its kernel")
        lab.get_by_role("link", name="Reload the page").click()
        expect(lab.locator(".omrl-numbers")).to_contain_text("54,000")

        page.close()  # a closed tab may say no farewell
        wait_until(lambda: not server.kernels(), seconds=20)
