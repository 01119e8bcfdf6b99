import psutil
from driving import app, nudge, open_lesson, wait_until
from playwright.sync_api import expect


def test_following_a_link_releases_the_last_pages_kernel(page, standalone):
    open_lesson(page, standalone.url)
    kernel = max(standalone.kernels(), key=psutil.Process.create_time)
    page.get_by_role("link", name="Playground", exact=True).last.click()
    expect(page.locator(".omrl-link")).to_be_visible()
    wait_until(lambda: kernel not in standalone.kernels())  # in half the time that culling takes


def test_closed_pages_are_culled_and_a_page_that_lost_its_kernel_says_so(page):
    with app("--idle=10") as server:
        open_lesson(page, server.page("playground"))
        page.wait_for_timeout(13_000)
        nudge(lab := page.locator(".omrl-lab"), "K")  # an open page is not culled
        kernel = page.evaluate(
            "JSON.parse(document.getElementById('jupyter-config-data').text).kernelId"
        )
        token = next(c["value"] for c in page.context.cookies() if c["name"] == "_xsrf")
        page.request.delete(f"{server.url}api/kernels/{kernel}", headers={"X-XSRFToken": token})
        page.wait_for_timeout(2000)
        lab.locator(".omrl-L .noUi-handle").press("ArrowLeft")
        expect(lab.locator(".omrl-lost")).to_contain_text("lost its kernel", timeout=15_000)
        lab.get_by_role("link", name="Reload the page").click()
        expect(lab.locator(".omrl-numbers")).to_contain_text("54,000")

        page.close()  # a closed tab may say no farewell
        wait_until(lambda: not server.kernels())
