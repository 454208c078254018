import { spawn } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { loadStudy } from "../../src/data/load-study.js";
import { testWithChromium, useBrowser } from "../support/browser.js";
import { CLI, scratchFolder, vaxsim } from "../support/cli.js";
import { expectResultsOf } from "../web/app.js";

const open = useBrowser();

const FILES = {
  "plain.yaml": "# mine\nmodel: seir\nset: { beta: 0.6 }\n",
  "data.yaml": "model: seir\nset: { beta: { file: beta.csv, column: beta, outside: hold } }\n",
  "beta.csv": "day,beta,note\n0,0.8,private\n1,0.5,private\n",
  "wrong.yaml": "model: seir\ndys: 3\n",
};

async function startUi(...args: string[]) {
  const child = spawn(process.execPath, [CLI, "ui", ...args, "--port", "0", "--no-open"], {
    cwd: scratchFolder(FILES),
  });
  onTestFinished(() => void child.kill());
  const [line] = await once(child.stdout, "data");
  return { child, url: String(line).trim() };
}

/** Sends the path as it is written, which fetch would tidy. */
async function ask(url: string, path: string, options = {}) {
  const [response] = await once(request(url, { path, ...options }).end(), "response");
  return { status: response.statusCode, body: await text(response) };
}

test("serves the app and the study on loopback, and nothing else, until Ctrl-C", async () => {
  const { child, url } = await startUi("plain.yaml");
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await ask(url, "/")).body).toContain('<div id="app">');
  expect(JSON.parse((await ask(url, "/study.json")).body)).toEqual({
    format: 1,
    name: "plain.yaml",
    text: FILES["plain.yaml"],
  });
  for (const path of [
    "/beta.csv",
    "/plain.yaml",
    "/../cli.js",
    "/%2e%2e/cli.js",
    "/assets/",
    "/%",
  ]) {
    expect([path, (await ask(url, path)).status]).toEqual([path, 404]);
  }
  expect((await ask(url, "/study.json", { method: "PUT" })).status).toBe(405);
  expect((await ask(url, "/study.json", { headers: { host: "other.invalid" } })).status).toBe(403);

  const taken = vaxsim(["ui", "--no-open", "--port", new URL(url).port]);
  expect([taken.status, taken.stderr]).toEqual([2, expect.stringContaining("is in use")]);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("serves only the part of a table that the study uses", async () => {
  const { body } = await ask((await startUi("data.yaml")).url, "/study.json");
  expect(body).not.toContain("private");
  const { source } = await loadStudy({ text: JSON.parse(body).text });
  expect(source.file.set?.beta).toMatchObject({ daily: [0.8, 0.5] });
});

test("refuses a faulty study before it serves anything", () => {
  const { status, stderr } = vaxsim(["ui", "wrong.yaml", "--no-open"], {
    cwd: scratchFolder(FILES),
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining("wrong.yaml:2")]);
});

testWithChromium("opens on the target's results", async () => {
  await expectResultsOf(await open((await startUi("plain.yaml")).url), {
    text: FILES["plain.yaml"],
  });
});
