export const VIEWS = {
  explore: "Explore",
  edit: "Edit",
  analyse: "Analyse",
  share: "Share",
} as const;

export type View = keyof typeof VIEWS;

export const viewNamed = (name = ""): View =>
  Object.hasOwn(VIEWS, name) ? (name as View) : "explore";
