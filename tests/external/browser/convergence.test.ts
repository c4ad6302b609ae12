import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { openBrowser } from "../../support/browser.ts";
import { suite } from "../../support/suite.ts";

test("a first-order error is drawn half as steep as the expected second order", async () => {
  const project = suite({
    "a.in": `#@ matrix n=10,100,1000
#@ value name=error match="error (.+)"
#@ converges value=error over=n order=2
awk 'BEGIN { print "error", 1 / {n} }'`,
  });
  project.run("run", "--reporter", "html=report.html");
  const browser = await openBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1300, height: 800 } });
  await page.goto(pathToFileURL(project.path("report.html")).href);
  const heightOf = (selector) =>
    page.locator(`.convergence svg ${selector}`).evaluate((shape) => shape.getBBox().height);
  expect((await heightOf(".limit")) / (await heightOf(".curve"))).toBeCloseTo(2, 1);
  expect(await page.locator(".levels").textContent()).toMatch(/1000 +0.001 +1.000/);
});
