import type { Command } from "commander";

/** In the order that `vaxsim --help` lists them. */
export const COMMANDS: ((program: Command) => void)[] = [];
