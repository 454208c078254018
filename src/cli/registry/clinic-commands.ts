import type { Command } from "commander";
import { InputError } from "../../model/errors.js";
import { collect, oneOf } from "../flags.js";
import { does, subcommand } from "./define.js";

const clinic = (): Promise<typeof import("./clinic-actions.js")> => import("./clinic-actions.js");

const DATE_ORDERS = ["day-first", "month-first", "year-first"];

/** Taking only the last of several would quietly leave the others as they were. */
function onePerson(id: string, earlier?: string): string {
  if (earlier === undefined) return id;
  throw new InputError("This command takes one person.", "Run it for each.", { file: "--person" });
}

export function addClinicCommands(registry: Command): void {
  const byIssuer = (usage: string, summary: string, more?: string): Command =>
    subcommand(registry, usage, summary, more).requiredOption("--issuer <url>", "the clinic");
  const forOne = (name: string, summary: string, more?: string): Command =>
    byIssuer(name, summary, more).requiredOption("--person <id>", "a person_id", onePerson);
  const forSome = (name: string, summary: string): Command =>
    byIssuer(name, summary).requiredOption("--person <id>", "a person_id (repeats)", collect);

  does(
    byIssuer(
      "issue <file>",
      "record a table's doses, and write the cards",
      "The table (CSV or xlsx) has the columns person_id, given_name, family_name, birth_date, " +
        "vaccine_cvx, dose_date and lot. If any row is bad, nothing is recorded.",
    )
      .requiredOption("--out <folder>", "where to write the cards")
      .option("--no-images", "leave out the QR images and printable pages, which take far longer")
      .option("--date-order <order>", DATE_ORDERS.join(", "), oneOf("--date-order", DATE_ORDERS))
      .option("--encoding <name>", "such as windows-1252, where the file is not Unicode")
      .option("--sheet <name>", "the sheet, in a workbook with several"),
    async () => (await clinic()).issue,
  );
  does(
    forOne("card", "write a person's current card again")
      .requiredOption("--out <folder>", "where to write it")
      .option("--reinstate", "give a revoked person a new card; their old ones stay revoked"),
    async () => (await clinic()).card,
  );
  does(forSome("revoke", "revoke all of a person's cards"), async () => (await clinic()).revoke);
  does(
    forOne("hold", "revoke a person's cards, and make one that starts after isolation")
      .option("--until <date>", "when isolation ends (default: in 10 days)")
      .option("--out <folder>", "where to write the new card"),
    async () => (await clinic()).hold,
  );
  does(
    forSome("erase", "delete a person's records for good, and revoke their cards"),
    async () => (await clinic()).erase,
  );
  does(
    forOne("receipt", "write a proof that a person's doses are on the ledger").requiredOption(
      "--out <file>",
      "where to write it",
    ),
    async () => (await clinic()).receipt,
  );
}
