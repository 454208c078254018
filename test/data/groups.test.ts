import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadStudy } from "../../src/data/load-study.js";
import { memoryFiles } from "../../src/data/memory-files.js";
import type { WrittenGroups } from "../../src/model/schema/groups.js";
import { runStudy } from "../../src/study/run-study.js";
import { workbook } from "../support/workbook.js";

const load = (groups: WrittenGroups, files: Record<string, string | Uint8Array> = {}) =>
  loadStudy(
    { model: "rollout", groups, days: 5 },
    { scenarios: ["no-vaccine"] },
    memoryFiles(files),
  );

const TWO = {
  names: ["0-59", "60+"],
  sizes: [5, 1],
  contacts: [
    [2, 0.3],
    [4, 1],
  ],
};
const near = (matrix: number[][]) => matrix.map((row) => row.map((one) => expect.closeTo(one, 12)));

test("sizes 5 and 1 with contacts 0.3 and 4 are balanced to 0.55 and 2.75", async () => {
  expect((await load(TWO)).groups?.contacts).toEqual(
    near([
      [2, 0.55],
      [2.75, 1],
    ]),
  );
  expect((await load({ ...TWO, balance: false })).groups?.contacts).toEqual(TWO.contacts);
});

test("a matrix that fits better transposed gets a warning", async () => {
  expect((await load(TWO)).warnings).toEqual([]);
  const { warnings } = await load({
    ...TWO,
    contacts: [
      [2, 1.5],
      [0.3, 1],
    ],
  });
  expect(warnings).toEqual([expect.stringMatching(/rows and columns swapped/)]);
});

test("groups on a model that knows nothing of them get a warning", async () => {
  const { warnings } = await loadStudy({ model: "sir", groups: TWO });
  expect(warnings).toEqual([expect.stringMatching(/each group is a whole copy/)]);
});

test("contacts(x) reads row i for a person of group i", async () => {
  const study = await loadStudy({
    groups: { ...TWO, balance: false },
    parameters: { x: [1, 10] },
    compartments: { A: "contacts(x)" },
    flows: { none: { from: "A", rate: 0 } },
    days: 1,
  });
  const { by_group } = (await runStudy(study)).scenarios[0];
  expect([by_group?.["0-59"].series.A[0], by_group?.["60+"].series.A[0]]).toEqual([5, 14]);
});

test.each([
  ["ages", Array.from({ length: 12 }, (_, index) => `${5 * index}-${5 * index + 4}`)],
  ["numbers", Array.from({ length: 12 }, (_, index) => String(12 - index))],
])("twelve groups named by %s stay twelve, in order", async (_, names) => {
  const sizes = names.map((_, index) => 1000 * (index + 1));
  const files = {
    "sizes.csv": `group,people\n${names.map((name, at) => `${name},${sizes[at]}`).join("\n")}`,
    "contacts.csv": names.map(() => names.map(() => 1.5).join()).join("\n"),
  };
  const result = await runStudy(
    await load({ sizes: "sizes.csv", contacts: "contacts.csv" }, files),
  );
  expect(result.groups).toEqual(names);
  expect(names.map((name) => result.scenarios[0].by_group?.[name].series.living[0])).toEqual(sizes);
});

describe("from files", () => {
  const sizes = "age,people\n0-19,5000\n20+,1000";
  const contacts = "2,0.3\n4,1";
  const read = (files: Record<string, string | Uint8Array>, keys: WrittenGroups = {}) =>
    load(
      { sizes: "n.csv", contacts: "c.csv", balance: false, ...keys },
      { "n.csv": sizes, "c.csv": contacts, ...files },
    );
  const expected = { names: ["0-19", "20+"], sizes: [5000, 1000], contacts: TWO.contacts };

  test.each([
    ["bare", contacts],
    ["with names", "age,0-19,20+\n0-19,2,0.3\n20+,4,1"],
    ["with spaces for dashes", "age,0 19,20+\n0 19,2,0.3\n20+,4,1"],
    ["with names above", "0-19,20+\n2,0.3\n4,1"],
    ["in another order", ",20+,0–19\n20+,1,4\n0–19,0.3,2"],
    ["with only its columns in another order", ",20+,0-19\n0-19,0.3,2\n20+,1,4"],
    ["as R writes it", '"","V1","V2"\n"1",2,0.3\n"2",4,1'],
    ["as pandas writes it", ",0,1\n0,2,0.3\n1,4,1"],
    ["as NumPy writes it", "2.0e+00 3.0e-01\n4.0e+00 1.0e+00"],
    ["with a title and decimal commas", "Kontakte\n\n;0-19;20+\n0-19;2;0,3\n20+;4;1\n"],
    [
      "in a workbook",
      workbook({
        All: [
          ["age", "0-19", "20+"],
          ["0-19", 2, 0.3],
          ["20+", 4, 1],
        ],
      }),
    ],
  ])("a matrix %s", async (_, content) => {
    expect((await read({ "c.csv": content })).groups).toMatchObject(expected);
  });

  test.each([
    ["with no header", "0-19,5000\n20+,1000", {}],
    ["with a total", `${sizes}\nTotal,6000`, {}],
    ["in thousands", "age,people\n0-19,5\n20+,1", { scale: 1000 }],
    ["by sex", "sex,age,n\nF,0-19,2400\nF,20+,600\nM,0-19,2600\nM,20+,400", { sum: true }],
    ["among others", "place,age,n\nA,0-19,5000\nA,20+,1000\nB,0-19,1", { where: { place: "A" } }],
  ])("sizes %s", async (_, content, keys) => {
    const study = await read({ "n.csv": content }, { sizes: { file: "n.csv", ...keys } });
    expect(study.groups).toMatchObject(expected);
  });

  test("names in a legacy code page come with a warning, unless it is named", async () => {
    const files = { "n.csv": Buffer.from('group,n\nélèves,5000\n"all\nothers",1000', "latin1") };
    const guessed = await read(files);
    expect(guessed.groups?.names).toEqual(["élèves", "all others"]);
    expect(guessed.warnings[0]).toMatch(/n\.csv is not in UTF-8, and was read as windows-1252/);
    const named = await read(files, { sizes: { file: "n.csv", encoding: "latin1" } });
    expect(named.warnings).toEqual(guessed.warnings.slice(1));
  });

  test("names put the rows of both files in their order", async () => {
    const study = await read(
      { "c.csv": ",0-19,20+\n0-19,2,0.3\n20+,4,1" },
      { names: ["20+", "0-19"] },
    );
    expect(study.groups).toMatchObject({
      sizes: [1000, 5000],
      contacts: [
        [1, 4],
        [0.3, 2],
      ],
    });
  });

  test("a matrix without names follows the names, whatever the order of the sizes", async () => {
    const study = await read(
      { "n.csv": "age,people\n20+,1000\n0-19,5000" },
      { names: expected.names },
    );
    expect(study.groups).toMatchObject(expected);
  });

  test.each([
    [{ "c.csv": "2,0.3\n,1" }, /c\.csv:2, column 1: This number of contacts is missing/],
    [{ "c.csv": "2,-0.3\n4,1" }, /c\.csv:1, column 2: Contacts cannot be below zero/],
    [{ "c.csv": "2,0.3,1\n4,1,1" }, /2 rows and 3 columns/],
    [{ "c.csv": "1,1,1\n1,1,1\n1,1,1" }, /groups is 2, but the number of rows of contacts is 3/],
    [{ "c.csv": ",20+,kids\n20+,1,4\nkids,0.3,2" }, /another order, and has none named "0-19"/],
    [{ "c.csv": ",0-59,60+\n0-59,2,0.3\n60+,4,1" }, /has "60\+" where the groups have "20\+"/],
    [{ "n.csv": "age,people\n0-19,\n20+,1000" }, /n\.csv:2.*size is missing/],
    [{ "n.csv": "age,people\n0-19,0\n20+,1000" }, /"0-19" has no people/],
    [{ "n.csv": `${sizes}\n20+,7` }, /2 rows for the group "20\+"/],
  ])("%j is refused", async (files, message) => {
    await expect(read(files)).rejects.toThrow(message);
  });
});

describe("bands", () => {
  const names = ["0-9", "10-19", "20+"];

  test("merging weights rows by population and adds columns", async () => {
    const contacts = [
      [8, 2, 4],
      [6, 10, 8],
      [1, 2, 5],
    ];
    const { groups } = await load({
      names,
      sizes: [300, 100, 600],
      contacts,
      bands: [0, 20],
      balance: false,
    });
    expect(groups).toMatchObject({ names: ["0-19", "20+"], sizes: [400, 600] });
    expect(groups?.contacts).toEqual(
      near([
        [11.5, 5],
        [3, 5],
      ]),
    );
    expect(groups?.ages?.[0]).toBe(7.5);
  });

  test.each([
    [
      ["0-59", "60+"],
      [30, 72.5],
    ],
    [
      ["<80", "80+"],
      [40, 85],
    ],
    [["young", "60+"], undefined],
  ])("the groups %j have the ages %j", async (names, ages) => {
    expect((await load({ ...TWO, names })).groups?.ages).toEqual(ages);
  });

  test("an open band has the same age, merged or not", async () => {
    const own = { names, sizes: [3, 1, 6], contacts: names.map(() => [3, 1, 6]) };
    expect((await load({ ...own, bands: [0, 10, 20] })).groups).toEqual((await load(own)).groups);
  });

  test("every person and contact is kept, and the result is reciprocal", async () => {
    const three = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 3, maxLength: 3 });
    const all = ({ sizes, contacts }: typeof TWO) =>
      contacts.reduce((sum, row, at) => sum + sizes[at] * row.reduce((a, b) => a + b), 0);
    const amounts = three(fc.integer({ min: 1, max: 50 }));
    await fc.assert(
      fc.asyncProperty(
        amounts,
        three(amounts),
        fc.constantFrom(10, 20),
        async (sizes, contacts, cut) => {
          const merged = (await load({ names, sizes, contacts, bands: [0, cut] })).groups!;
          expect(all(merged)).toBeCloseTo(all({ names, sizes, contacts }), 8);
          expect(merged.sizes[0] * merged.contacts[0][1]).toBeCloseTo(
            merged.sizes[1] * merged.contacts[1][0],
            8,
          );
        },
      ),
      { seed: 1, numRuns: 15 },
    );
  });

  test.each([
    [[0, 15], /No band can start at 15.*10 or 20/],
    [[10, 20], /must start at 0 and rise/],
    [[], /must start at 0 and rise/],
  ])("%j is refused", async (bands, message) => {
    const contacts = names.map(() => [1, 1, 1]);
    await expect(load({ names, sizes: [1, 1, 1], contacts, bands })).rejects.toThrow(message);
  });
});
