import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { npy } from "../../support/arrays.ts";
import { openBrowser } from "../../support/browser.ts";
import { suite } from "../../support/suite.ts";
import { png, square, vtu } from "../../support/vtk.ts";

const MARKUP = "&lt;b&gt;T&lt;/b&gt;";
const wave = (x, y) => 2 + Math.sin(6 * x) * Math.cos(4 * y);
const bump = (x, y) => (Math.hypot(x - 0.75, y - 0.25) < 0.1 ? 1 - 9 * Math.hypot(x - 0.75, y - 0.25) : 0);
const filled = (length, valueAt) => Float64Array.from({ length }, (_, at) => valueAt(at));

/** The files of each case. With `change` 1 they have a fault a quarter from the right and from the first row or y. */
function outputs(change) {
  const field = (x, y) => wave(x, y) * (1 + change * 1e-12 * Math.sin(99 * x)) + change * bump(x, y);
  const colour = (at) => {
    const [x, y] = [(at % 120) / 120, Math.floor(at / 120) / 80];
    return [Math.round(255 * x), Math.round(255 * y), bump(x, y) * change > 0 ? 250 : 90];
  };
  const line = square(40);
  const mesh = square(40, field);
  const steps = (at) =>
    (Math.floor(at / 4800) === 1 ? field : wave)((at % 80) / 80, Math.floor((at % 4800) / 80) / 60);
  return {
    series: npy(filled(1e5, (at) => Math.sin(at / 9e3) + (at === 70_001 ? change : 0))),
    field: npy(filled(3 * 4800, steps), { shape: [3, 60, 80] }),
    speck: npy(
      filled(1e6, (at) => (at === 250_750 && change ? Number.NaN : 1)),
      { shape: [1000, 1000] },
    ),
    mesh: vtu({ ...mesh, pointData: { [MARKUP]: mesh.pointData.T } }),
    line: vtu({
      points: line.points.slice(0, 41),
      cells: line.cells.slice(0, 40).map((cell) => cell.slice(0, 2)),
      pointData: { u: line.points.slice(0, 41).map(([x]) => field(x, 0.25)) },
    }),
    image: png(120, 80, Array.from({ length: 9600 }, (_, at) => colour(at)).flat()),
    resized: png(30 + 10 * change, 20, Array(3 * 20 * (30 + 10 * change)).fill(120)),
  };
}

let browser;
let page;
const faults = [];

beforeAll(async () => {
  browser = await openBrowser();
});
afterAll(() => browser?.close());

async function openReport() {
  const files = (change) =>
    Object.fromEntries(Object.entries(outputs(change)).map(([name, bytes]) => [`data/${name}`, bytes]));
  const project = suite(files(0), { outputs: ["out"] });
  const scenario = (name) => [`${name}.in`, `cp '${project.path(`data/${name}`)}' out`];
  project.put(Object.fromEntries(Object.keys(outputs(0)).map(scenario)));
  project.run("run");
  expect(project.run("accept")).toMatchObject({ code: 0 });
  project.write(files(1));
  project.put({ "fresh.in": scenario("image")[1] });
  expect(project.run("run", "--reporter", "html=report.html").code).toBe(1);
  page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(pathToFileURL(project.path("report.html")).href);
}

const texts = (selector) => page.locator(selector).allTextContents();
const show = (id) => page.locator(".case .id").getByText(id, { exact: true }).click();

/** The colours of a panel as Chromium decodes them, at shares of its width and height. */
function coloursOf(title, ...places) {
  const read = async (image, shares) => {
    await image.decode();
    const context = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext("2d");
    context.drawImage(image, 0, 0);
    return shares.map(([x, y]) => [
      ...context.getImageData(x * image.naturalWidth, y * image.naturalHeight, 1, 1).data,
    ]);
  };
  return page.locator(`img[alt^="The ${title}"]`).evaluate(read, places);
}

async function verdictsAt(...places) {
  const verdictOf = ([red, , blue, alpha]) => (alpha < 255 ? "equal" : red > blue ? "beyond" : "within");
  return (await coloursOf("difference", ...places)).map(verdictOf);
}

async function ringAt() {
  const [ring, image] = [
    await page.locator(".ring").boundingBox(),
    await page.locator(".frame:has(.ring) img").boundingBox(),
  ];
  const shares = [
    (ring.x + ring.width / 2 - image.x) / image.width,
    (ring.y + ring.height / 2 - image.y) / image.height,
  ];
  return shares.map((share) => Math.round(share * 20) / 20);
}

test("array files are drawn, with each fault where it lies", { timeout: 120_000 }, async () => {
  await openReport();

  await show("series");
  expect(await texts(".readout")).toEqual(
    Array(2).fill(expect.stringMatching(/^array\[70001\]: 0\.997\d+ → 1\.997/)),
  );
  await show("line");
  expect((await texts(".readout"))[0]).toMatch(/^u at point \d+ \(0\.75, 0\)/);
  expect(await texts("svg text")).toContain("0.4");

  await show("field");
  expect(await texts(".picture b")).toEqual(["array[1,:,:]"]);
  expect(await verdictsAt([0.75, 0.25], [0.75, 0.75], [0, 0])).toEqual(["beyond", "within", "equal"]);
  expect(await ringAt()).toEqual([0.75, 0.25]);

  // One value in a million still has its pixel.
  await show("speck");
  expect(await coloursOf("difference", [0.751, 0.251])).toEqual([[224, 32, 224, 255]]);
  expect(await texts(".legend")).toContain("NaN or infinite");

  // On a mesh, y runs upward.
  await show("mesh");
  expect((await texts(".variable option")).toSorted()).toEqual(["<b>T</b>", "p"]);
  // Each variable tells of itself, and not only the worst.
  expect(await page.locator(".row:has(.note:visible)").count()).toBe(2);
  for (const name of ["<b>T</b>", "p"]) {
    await page.getByLabel("Variable to show").selectOption(name);
    expect(await texts(".picture b")).toEqual([name]);
    expect(await verdictsAt([0.75, 0.75], [0.75, 0.25], [0.25, 0.75])).toEqual([
      "beyond",
      "within",
      "within",
    ]);
    expect(await ringAt()).toEqual([0.75, 0.75]);
  }

  await show("image");
  expect(await texts(".panel h4")).toEqual(["baseline", "result", "difference"]);
  expect(await coloursOf("baseline", [0.75, 0.25])).toEqual([[191, 64, 90, 255]]);
  expect(await coloursOf("result", [0.75, 0.25])).toEqual([[191, 64, 250, 255]]);
  expect(await verdictsAt([0.75, 0.25], [0.25, 0.25])).toEqual(["beyond", "equal"]);
  const widthOfFirst = async () => (await page.locator(".panel img").first().boundingBox()).width;
  const small = await widthOfFirst();
  await page.getByLabel("Enlarge").check();
  expect(await widthOfFirst()).toBeGreaterThan(2 * small);

  await show("resized");
  expect(await texts(".panel h4")).toEqual(["baseline", "result"]);
  await show("fresh");
  expect(await texts(".panel h4")).toEqual(["result"]);
  expect(faults).toEqual([]);
});
