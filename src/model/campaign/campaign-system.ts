import type { NodeId } from "../system/graph.js";

/** A campaign with its values resolved. */
export interface CampaignSystem {
  start: NodeId;
}
