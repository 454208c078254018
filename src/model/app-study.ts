/** The model's million people take too long to follow a slider. */
const SMALL_NETWORK = `about: >-
  Individuals, each with their own contacts. Is it better to vaccinate most people beforehand, or
  the contacts of each case once an outbreak is under way?
set:
  population: 20000
  initial_exposed: 10
`;

/** The study with which the browser app opens a built-in model. */
export const appStudy = (model: string): { name: string; text: string } => ({
  name: `${model}-study.yaml`,
  text: `model: ${model}\n${model === "network" ? SMALL_NETWORK : ""}`,
});
