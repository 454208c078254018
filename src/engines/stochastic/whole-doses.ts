import type { CampaignSystem } from "../../model/campaign/campaign-system.js";
import { DURING_RUN } from "../../model/system/graph.js";
import { Program, setTime } from "../../model/system/program.js";
import type { System } from "../../model/system/system.js";
import { hashKeys } from "../random/hash.js";
import type { Division } from "../system/division.js";
import { Dosing } from "../system/dosing.js";
import { binomial, hypergeometric } from "./counts.js";
import type { Draws } from "./draws.js";
import type { Headcount } from "./headcount.js";

const DOSING = hashKeys(["doses"]);

/** Gives a campaign's doses to whole people, picked by lot. */
export class WholeDoses {
  private readonly division: Division;
  private readonly dosing: Dosing;
  private readonly offer: Program;
  private hasStarted = false;

  constructor(
    private readonly system: System,
    private readonly campaign: CampaignSystem,
    private readonly values: Float64Array,
    private readonly headcount: Headcount,
    private readonly draws: Draws,
  ) {
    this.division = {
      whole: true,
      draw: (amount, pool, total) => hypergeometric(draws, amount, pool, total),
      share: (amount, chance) => binomial(draws, amount, chance),
    };
    this.dosing = new Dosing(system, campaign, values, headcount, this.division);
    this.offer = new Program(system.graph, [campaign.dosesPerDay], DURING_RUN);
  }

  begin(): void {
    this.hasStarted = false;
    this.dosing.begin();
  }

  give(day: number): void {
    if (this.dosing.nextDay(day) !== day) return;
    this.draws.for(DOSING);
    if (!this.hasStarted) {
      setTime(this.system.graph, this.values, day);
      this.offer.run(this.values);
      if (this.values[this.campaign.dosesPerDay] === 0) return;
      this.headcount.setApartRefusers(this.values, this.division);
      this.hasStarted = true;
    }
    this.dosing.give(day);
  }
}
