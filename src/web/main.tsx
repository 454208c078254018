import { render } from "preact";
import { App } from "./shell/app.js";
import { LiveRun } from "./state/live-run.js";

const root: HTMLElement | null = document.getElementById("app");
if (root) render(<App live={new LiveRun()} />, root);
