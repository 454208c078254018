import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished, test } from "vitest";
import { PROJECT, scratchFolder } from "../support/cli.js";

const PLATFORM = `${process.platform}-${process.arch === "x64" ? "amd64" : process.arch}`;
const ANVIL = join(PROJECT, `node_modules/@foundry-rs/anvil-${PLATFORM}/bin/anvil`);

/** `test` where anvil is; elsewhere it skips by name, and under CI=true it runs and fails. */
export const testWithAnvil = test.skipIf(!existsSync(ANVIL) && process.env.CI !== "true");

type Request = { id: number; method: string; params: never[] };

/**
 * Starts anvil on loopback, behind a relay that keeps its address while the node is stopped.
 * `intercept` may answer a request in the node's place.
 */
export async function startAnvil(...flags: string[]) {
  const state = join(scratchFolder(), "state.json");
  let child: ChildProcess | undefined;
  let address: string | undefined;
  const post = async (body: string) => {
    const headers = { "content-type": "application/json" };
    return (await fetch(`http://${address}`, { method: "POST", headers, body })).text();
  };
  const node = {
    rpc: "",
    intercept: undefined as ((request: Request) => Promise<object | undefined>) | undefined,
    async start({ forget = false } = {}) {
      const all = [
        "--host",
        "127.0.0.1",
        "--port",
        "0",
        ...flags,
        ...(forget ? [] : ["--state", state]),
      ];
      const started = (child = spawn(ANVIL, all, { stdio: ["ignore", "pipe", "inherit"] }));
      address = await new Promise((resolve, reject) => {
        started.on("error", reject).stdout.on("data", (output) => {
          const listening = /Listening on (\S+)/.exec(String(output));
          if (listening) resolve(listening[1]);
        });
      });
    },
    async stop(signal: NodeJS.Signals = "SIGTERM") {
      address = undefined;
      if (child?.kill(signal)) await once(child, "exit");
      child = undefined;
    },
    async call(method: string, ...params: unknown[]) {
      const answer = JSON.parse(
        await post(JSON.stringify({ jsonrpc: "2.0", id: 1, method, params })),
      );
      if (answer.error) throw new Error(answer.error.message);
      return answer.result;
    },
  };
  const relay = createServer(async (request, response) => {
    try {
      const body = await text(request);
      const asked = JSON.parse(body) as Request;
      const answer = await node.intercept?.(asked);
      if (!address) throw new Error("The node is stopped.");
      response.setHeader("content-type", "application/json");
      response.end(
        answer ? JSON.stringify({ jsonrpc: "2.0", id: asked.id, ...answer }) : await post(body),
      );
    } catch {
      request.socket.destroy();
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  node.rpc = `http://127.0.0.1:${(relay.address() as AddressInfo).port}`;
  onTestFinished(async () => {
    relay.close().closeAllConnections();
    await node.stop("SIGKILL");
  });
  await node.start();
  return node;
}
