import { expect } from "vitest";
import { testWithChromium as test } from "../support/browser.js";
import { button, download, expectResultsOf, finished, useApp } from "./app.js";

const open = useApp();
const MARKUP = '</title><script>alert(1)</script><img src=x onerror="alert(2)">';

test("markup in a study shows as text, in the page and in what it saves", async () => {
  const study = {
    model: "sir",
    title: MARKUP,
    caveats: [MARKUP],
    parameters: { constructor: { value: 1, about: MARKUP, unit: "<b>" } },
    scenarios: { plain: {}, [MARKUP]: { constructor: 2 } },
  };
  const page = await open(JSON.stringify(study));
  await finished(page);
  expect(await page.locator("h1").textContent()).toBe(MARKUP);
  expect(await page.getByRole("columnheader", { name: MARKUP }).count()).toBe(1);
  await button(page, MARKUP).click();
  await page.getByText(MARKUP).first().waitFor();
  expect(await page.locator("main :is(script, img)").count()).toBe(0);
  await button(page, "Share").click();
  for (const name of ["Report", "Download SVG: Infectious"]) {
    const saved = (await download(page, name)).bytes.toString();
    expect(saved).toMatch(/(&lt;|&#60;)script/);
    expect(saved).not.toMatch(/<script|<img/);
  }
});

const many = (count: number, entry: (index: number) => [string, unknown]) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index)));

test("studies too large for a browser are refused, and the page goes on", async () => {
  const aliases = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);
  const cases: [string, RegExp][] = [
    [["a0: &a0 [1]", ...aliases].join("\n"), /alias/i],
    [`model: sir\ncaveats: [&a ${"x".repeat(400_000)}${", *a".repeat(50_000)}]`, /alias/i],
    [`title: ${"[".repeat(50_000)}`, /deep|nest/i],
    ["model: sir\nengine: stochastic\nreplicates: 1000000\n", /for the browser to hold/],
    ["model: network\nset: { population: 1e8 }\n", /of memory/],
    [
      JSON.stringify({ model: "sir", days: 36_500, scenarios: many(1000, (i) => [`s${i}`, {}]) }),
      /for the browser to hold/,
    ],
  ];
  for (const [text, message] of cases) {
    const page = await open(text);
    expect(await page.getByRole("alert").textContent()).toMatch(message);
    await page.close();
  }
});

test("a study that would run for hours gives way to another", async () => {
  const page = await open(
    "model: sir\nengine: exact\nset: { population: 1e9 }\nreplicates: 5000\n",
  );
  await button(page, "Cancel").waitFor();
  await page.getByLabel("Model", { exact: true }).selectOption("seir");
  await expectResultsOf(page, "seir");
});

test("a study with very much to show makes a page of bounded size", async () => {
  const long = "x".repeat(100_000);
  const page = await open(
    JSON.stringify({
      model: "sir",
      days: 20,
      title: long,
      caveats: Array(5000).fill("again"),
      parameters: many(300, (i) => [`p${i}`, 1]),
      scenarios: { [long]: {}, ...many(400, (i) => [`s${i}`, {}]) },
    }),
  );
  await finished(page);
  expect(await page.locator("*").count()).toBeLessThan(10_000);
  expect((await page.locator("main").textContent())!.length).toBeLessThan(60_000);
});
