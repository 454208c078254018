import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { starterStudy } from "../../src/cli/starter-study.js";
import { loadStudy } from "../../src/data/load-study.js";
import { builtinNames, builtinText } from "../../src/model/builtin.js";
import type { Study } from "../../src/model/study.js";
import { runStudy } from "../../src/study/run-study.js";
import { scratchFolder, vaxsim } from "../support/cli.js";

describe("vaxsim models", () => {
  it("lists every built-in model", () => {
    const { models } = JSON.parse(vaxsim(["models", "--format", "json"]).stdout);
    expect(models.map(({ name }: { name: string }) => name)).toEqual(builtinNames());
    expect(vaxsim(["models"]).stdout).toMatch(/^two-dose +One shot or two$/m);
  });

  it("explains one, with its source and its caveats", () => {
    const { stdout } = vaxsim(["models", "certificates"], { env: { COLUMNS: "200" } });
    expect(stdout).toMatch(/^mask_efficacy +0\.8 +share +0 to 1 +A mask's cut/m);
    expect(stdout).toMatch(/^death +Is → D +case_fatality \/ critical_days \* Is$/m);
    expect(stdout).toMatch(/^verified +false_claims_caught: 1, concealment_caught: 1$/m);
    expect(stdout).toContain("28,026");
    expect(stdout).toContain("10.1109/OJEMB.2021.3093774");
  });
});

describe("vaxsim init", () => {
  const meaning = ({ scenarios, days, title }: Study) =>
    JSON.stringify({ scenarios, days, title }, (key, value) =>
      key === "place" ? undefined : value,
    );

  it.each(builtinNames())(
    "starts from %s unchanged, with or without its comments",
    async (name) => {
      const text = starterStudy(name, builtinText(name));
      const expected = meaning(await loadStudy(name));
      expect(meaning(await loadStudy({ text }))).toBe(expected);
      const everySetting = text.replace(/^ {2}# (?!my-scenario)/gm, "  ");
      expect(meaning(await loadStudy({ text: everySetting }))).toBe(expected);
    },
  );

  it("shows how to write a campaign", async () => {
    const text = starterStudy("rollout", builtinText("rollout")).replace("# my-", "my-");
    const { scenarios } = await runStudy(await loadStudy({ text }, { scenarios: ["my-scenario"] }));
    expect(scenarios[0].outcomes.doses.value).toBeCloseTo(400_000, 0);
  });

  it("writes a file that passes check, and never replaces one", () => {
    const cwd = scratchFolder({ "mine.yaml": "mine" });
    expect(vaxsim(["init"], { cwd }).status).toBe(0);
    expect(vaxsim(["check", "study.yaml"], { cwd }).stdout).toMatch(
      /is valid: .* 2 scenarios, 365 days/,
    );
    expect(vaxsim(["init", "mine.yaml"], { cwd }).status).toBe(2);
    expect(readFileSync(join(cwd, "mine.yaml"), "utf8")).toBe("mine");
  });

  it("copies a whole model", () => {
    const cwd = scratchFolder();
    vaxsim(["init", "new/m.yaml", "--model", "seir", "--copy"], { cwd });
    expect(readFileSync(join(cwd, "new/m.yaml"), "utf8")).toBe(builtinText("seir"));
  });
});
