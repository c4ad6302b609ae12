import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { openBrowser } from "../../support/browser.ts";
import { suite } from "../../support/suite.ts";

test("choosing a cause lists its cases, and shows a command that selects the same", async () => {
  const exits = Array.from({ length: 9 }, (_, at) => `long-name-${at}`);
  const project = suite({
    ...Object.fromEntries(exits.map((id) => [`${id}.in`, "echo '<b>no mesh</b>' >&2; exit 3"])),
    "drift.in": "echo 2.0",
    "drift.base": "1.0\n",
  });
  project.run("run", "--reporter", "html=report.html");
  const browser = await openBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1300, height: 800 } });
  await page.goto(pathToFileURL(project.path("report.html")).href);
  const texts = (selector) => page.locator(selector).allTextContents();

  expect(await texts(".cause b")).toEqual(["9", "1"]);
  expect((await texts(".causes .meta"))[0]).toBe("such as long-name-0: <b>no mesh</b>");
  await page.locator(".cause").first().click();
  expect(await texts(".list .id")).toEqual(exits);
  const command = await page.locator(".causes code:visible").textContent();
  expect(project.list(...command.split(" ").slice(-2))).toEqual(exits);
  await page.locator(".cause").first().click();
  expect(await texts(".list .id")).toHaveLength(10);
  await page.goBack();
  await expect.poll(() => texts(".cause[aria-pressed=true] b")).toEqual(["9"]);
});
