// The built page in Chromium, under the policy that `tightbound play` sends.

import { readFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { csvOf } from "../src/page/files.ts";
import { EXAMPLES } from "../src/state/examples.ts";
import { VIEW_NAMES } from "../src/state/forms.ts";
import { readLink, writeLink } from "../src/state/link.ts";
import { problemOf } from "../src/state/problem.ts";
import { answerOf, textOf } from "../test/answers.ts";
import { follow, launch, settled } from "./chromium.ts";

const DESKTOP = { width: 1280, height: 860 };
let session = null;
let page = null;
let policy = "";
/** Errors, breaches of the policy, and requests made after the page has loaded. */
const incidents = [];

beforeAll(async () => {
  session = await launch();
  const context = await session.browser.newContext({
    viewport: DESKTOP,
    permissions: ["clipboard-read", "clipboard-write"],
  });
  page = await context.newPage();
  page.on("pageerror", (error) => incidents.push(error.message));
  page.on("console", (message) => message.type() === "error" && incidents.push(message.text()));
  let isLoaded = false;
  context.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith("blob:") && (isLoaded || !url.startsWith(session.address))) incidents.push(url);
  });
  policy = (await page.goto(session.address)).headers()["content-security-policy"];
  isLoaded = true;
});

afterEach(() => expect(incidents.splice(0)).toEqual([]));
afterAll(() => session?.close());

async function open(problem) {
  await follow(page, writeLink(problem));
  await settled(page);
}

async function save(label) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: label }).click(),
  ]);
  return readFile(await download.path(), "utf8");
}

const summary = () => page.locator(".summary").textContent();
const linked = () => readLink(new URL(page.url()).hash.slice(1));
const editor = () => page.locator(".cm-content");

/** How many pixels of the chart have exactly the colour of what is proved, in the share of it from the top. */
function provedPixels(share = 1) {
  return page.locator("figure canvas").evaluate((canvas, part) => {
    const colour = getComputedStyle(document.querySelector("[aria-current]")).borderBottomColor.match(/\d+/g);
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height * part);
    let count = 0;
    for (let at = 0; at < data.length; at += 4)
      if (colour.every((value, k) => Math.abs(data[at + k] - value) < 3)) count++;
    return count;
  }, share);
}

test("it opens on the gallery, whose cards are computed and lead to their views", async () => {
  await settled(page);
  expect(await page.locator(".card .preview > :is(canvas, dl)").count()).toBe(EXAMPLES.length);
  expect(await page.locator(".card .certain").first().textContent()).toBe("-0.82739605994682136814");
  await page.locator(".card").first().click();
  await expect.poll(() => page.locator("h1").textContent()).toBe("Evaluate");
  await page.goBack();
  await page.locator(".gallery").waitFor();
});

test("the policy forbids eval in the worker, and allows WebAssembly", async () => {
  expect(policy).toMatch(/^default-src 'none';/);
  expect(policy).toContain("; script-src 'self' 'wasm-unsafe-eval';");
  expect(policy).not.toContain("connect-src");
  await open(problemOf("evaluate", { formula: "1" }));
  const abilities = await page
    .workers()
    .at(-1)
    .evaluate(async () => {
      // The debugger may evaluate anything, but a later task is the worker's own.
      await new Promise((resume) => setTimeout(resume));
      const attempts = [
        () => new Function(""),
        () => new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)),
      ];
      return attempts.map((attempt) => {
        try {
          return Boolean(attempt());
        } catch {
          return false;
        }
      });
    });
  expect(abilities).toEqual([false, true]);
});

test("the examples cover every view", () => {
  expect(new Set(EXAMPLES.map(({ problem }) => problem.view))).toEqual(new Set(VIEW_NAMES));
});

test.each(EXAMPLES)("$title: the same bits as in Node, at any width", async ({ problem }) => {
  const [, answer] = await Promise.all([open(problem), answerOf(problem)]);
  // Compared as a flag, since a difference of megabytes takes minutes to print.
  expect((await save("Save CSV")) === csvOf(answer)).toBe(true);
  expect(await summary()).toContain(answer.summary);
  expect(await page.locator(".value").allTextContents()).toEqual(answer.rows.map(textOf));
  expect(await page.getByRole("group", { name: "TypeScript" }).textContent()).toContain(
    answer.recipe.typescript.slice(0, 999),
  );
  if (answer.chart) {
    expect(await provedPixels()).toBeGreaterThan(100);
    const isSvg = (text) =>
      new DOMParser().parseFromString(text, "image/svg+xml").querySelector("svg path") !== null;
    expect(await page.evaluate(isSvg, await save("Save SVG"))).toBe(true);
  }
  await page.setViewportSize({ width: 340, height: 700 });
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  await page.setViewportSize(DESKTOP);
  expect(width).toBe(340);
});

test("a spike far thinner than a pixel is painted, in light and in dark", async () => {
  await open(problemOf("plot", { formula: "0*x", y: "[-1, 6]" }));
  expect(await provedPixels(0.5)).toBe(0);
  await open(problemOf("plot", { formula: "5*exp(-(1e9*(x - 1.2345))^2)", y: "[-1, 6]" }));
  const ground = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await ground();
  expect(await provedPixels(0.5)).toBeGreaterThan(100);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(() => provedPixels(0.5)).toBeGreaterThan(100);
  expect(await ground()).not.toBe(light);
  await page.getByRole("button", { name: "Switch between light and dark" }).click();
  expect(await ground()).toBe(light);
  await expect.poll(() => provedPixels(0.5)).toBeGreaterThan(100);
});

test("a second reading is underlined beside the answer, and can be mended", async () => {
  await open(problemOf("evaluate", { formula: "1 + LOG(100)" }));
  await settled(page);
  expect((await page.locator(".cm-lintRange-warning").allTextContents()).join("")).toBe("LOG(100)");
  await page.getByRole("button", { name: "Use log10(100)" }).click();
  await settled(page);
  expect(await editor().textContent()).toBe("1 + log10(100)");
  expect(await page.locator(".cm-lintRange-warning, .warning").count()).toBe(0);
});

test("by keyboard: completion, an underlined error and its mend, values, and the link", async () => {
  await open(problemOf("evaluate"));
  await page.locator("h1").focus();
  await page.keyboard.press("Tab");
  await page.keyboard.type("sqrt");
  await page.getByRole("option", { name: /^sqrt/ }).waitFor();
  // The list ignores keys for a moment after it opens, so the page's clock is put ahead.
  await page.evaluate(() => {
    const { now } = Date;
    Date.now = () => now() + 1000;
  });
  await page.keyboard.press("Enter");
  await page.keyboard.type("k) + sni(0)");
  await expect.poll(() => page.locator(".cm-lintRange-error").allTextContents()).toEqual(["sni"]);
  await page.getByRole("button", { name: "Use sin" }).press("Enter");
  await settled(page);
  expect(await editor().textContent()).toBe("sqrt(k) + sin(0)");
  expect(await page.locator(".cm-lintRange-error, .fault").count()).toBe(0);
  await page.keyboard.press("Tab");
  await page.keyboard.type("2");
  await settled(page);
  expect(await page.locator(".certain").first().textContent()).toBe("1.4142135623730950488");
  expect(linked()).toEqual(problemOf("evaluate", { formula: "sqrt(k) + sin(0)" }, { k: "2" }));
  await page.getByRole("button", { name: "Copy: Command" }).press("Enter");
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe("tightbound eval 'sqrt(k) + sin(0)' k=2 --digits 20");
});

test("a region pans and zooms by keys, by dragging and by the wheel", async () => {
  await open(problemOf("region", { formula: "x^2 + y^2 <= 1" }));
  const canvas = page.locator("figure canvas");
  const window = async () => {
    await settled(page);
    return [linked().fields.x, linked().fields.y].flatMap((text) => JSON.parse(text));
  };
  await canvas.press("+");
  await canvas.press("ArrowRight");
  expect(await window()).toEqual([-2.25, 3.75, -2, 2]);
  const { x, y, width, height } = await canvas.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + 100, y + height / 2 + 100, { steps: 3 });
  await page.mouse.up();
  const [left, right, bottom] = await window();
  expect(left).toBeLessThan(-2.75);
  expect(right - left).toBeCloseTo(6, 1);
  expect(bottom + 2).toBeCloseTo(-2.25 - left, 1);
  await page.mouse.wheel(0, -500);
  await expect.poll(async () => (await window())[1] - (await window())[0]).toBeCloseTo(3, 1);
  await canvas.press("0");
  expect(await window()).toEqual([-6, 6, -4, 4]);
});

test("a long search shows progress, and keeps what it has when cancelled", async () => {
  await follow(page, writeLink(problemOf("ode", { formula: "x'' = -x*(2 + sin(t)/9)", to: "1e6" })));
  await expect.poll(() => page.locator(".progress span").textContent()).toMatch(/^At t = /);
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByRole("button", { name: "Run again" }).waitFor();
  expect(await summary()).toMatch(/^Not settledThe tubes hold up to t = .*interrupted/);
});

test("work that cannot listen is ended by Escape, and typing does not wait for it", async () => {
  const formula = Array.from({ length: 900 }, (_, at) => `atan(exp(sin(${at + 1})))`).join("+");
  await follow(page, writeLink(problemOf("evaluate", { formula, digits: "10000" })));
  await page.getByRole("button", { name: "Cancel" }).waitFor();
  await page.keyboard.press("Escape");
  await expect.poll(summary).toMatch(/^Cancelled/);
  await page.getByRole("button", { name: "Run again" }).click();
  await page.getByRole("button", { name: "Cancel" }).waitFor();
  await editor().press("ControlOrMeta+a");
  await page.keyboard.type("1/4");
  await expect.poll(() => page.locator(".certain").first().textContent()).toMatch(/^0\.250*$/);
});

test("a dropped file is read, its names stay text, and it outlives a change of view", async () => {
  const name = "<img src=x onerror=alert(1)>";
  const bytes = gzipSync(`t;${name};w\r\n1;1,5;9\r\n2;2,5;7\r\n3;4,5;8\r\n4;5;1\r\n`);
  await open(problemOf("fit", { method: "linear" }));
  const dataTransfer = await page.evaluateHandle(
    ([content, title]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(content)], title));
      return transfer;
    },
    [[...bytes], `${name}.csv.gz`],
  );
  await page.locator(".results").dispatchEvent("drop", { dataTransfer });
  await settled(page);
  await page.getByLabel("x column").selectOption(name);
  await settled(page);
  expect(await save("Save CSV")).toMatch(/^<img src=x onerror=alert\(1\)>,t,residual\n1\.5,1,/);
  await page.getByRole("link", { name: "Evaluate" }).click();
  await page.getByRole("link", { name: "Fit" }).click();
  await expect.poll(summary).toContain("4 measurements");
  expect(await page.locator(".file-bar span").textContent()).toBe(`${name}.csv.gz`);
  expect(await page.locator("img").count()).toBe(0);
});

test("a workbook is read", async () => {
  await open(problemOf("histogram", { bins: "2" }));
  await page.locator("input[type=file]").setInputFiles("test/fixtures/synthetic-masses.xlsx");
  await expect.poll(summary).toContain("4 points in 2 bins");
});

test.each([
  ["v=7&view=plot", "made by a newer Tightbound"],
  ["v=1&view=%3Cb%3Ehi%3C/b%3E", "there is no view “<b>hi</b>”"],
])("the link %s gets a message above the gallery", async (link, message) => {
  await follow(page, link);
  expect(await page.getByRole("alert").textContent()).toContain(message);
  expect(await page.locator(".card").count()).toBe(EXAMPLES.length);
});

test("an option in a message is a button that sets its control", async () => {
  await open(problemOf("fit", { table: "d,y\n1/2/2024,5\n1/3/2024,6\n", method: "linear" }));
  await page.getByRole("button", { name: "Order of dates: month first" }).click();
  await expect.poll(summary).toContain("2 measurements");
  expect(await page.getByLabel("Order of dates").inputValue()).toBe("mdy");
  await page.getByRole("button", { name: "Unit of time" }).click();
  await page.locator(":focus").selectOption("years");
  await expect.poll(() => linked().fields.dates).toBe("years");
  expect(await page.locator(".inputs, .results").allTextContents()).not.toContainEqual(
    expect.stringContaining("--"),
  );
});

test("a suggestion for a value is a button too", async () => {
  await open(problemOf("evaluate", { formula: "2*x" }, { x: "1.23(4)" }));
  await page.getByRole("button", { name: "Use 1.23±0.04" }).click();
  await expect.poll(summary).toContain("within these bounds");
  expect(linked().values.get("x")).toBe("1.23±0.04");
});

test("each side of a linear system may be a file", async () => {
  await open(problemOf("linear"));
  for (const [at, text] of ["u,v\n2,0\n0,4\n", "6\n2\n"].entries())
    await page
      .locator("input[type=file]")
      .nth(at)
      .setInputFiles({ name: `${at}.csv`, mimeType: "text/csv", buffer: Buffer.from(text) });
  await expect.poll(() => page.locator(".certain").allTextContents()).toEqual(["3", "0.5"]);
});
