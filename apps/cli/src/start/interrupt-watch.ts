// Hears Ctrl-C while the main thread is too busy to return to its event loop.
//
// Signals reach only that loop, but a script that `node:vm` runs with `breakOnSigint` is ended from outside. So a thread
// sleeps in such a script, and sets a shared flag when it is woken. A second Ctrl-C then ends the process.

import type { InterruptWatch } from "../host.ts";

const SLEEPER = `
const { parentPort, workerData: flag } = require("node:worker_threads");
globalThis.sleep = () => {
  parentPort.postMessage("ready");
  Atomics.wait(flag, 0, 0);
};
try {
  require("node:vm").runInThisContext("sleep()", { breakOnSigint: true });
} catch {
  Atomics.store(flag, 0, 1);
}`;

export function watchInterrupt(listener: () => void): InterruptWatch {
  // Loaded here, since it brings Node's streams with it, which a small run does without.
  const { Worker }: typeof import("node:worker_threads") = require("node:worker_threads");
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(SLEEPER, { eval: true, workerData: flag, execArgv: [], env: {} });
  const poll = (): void => {
    if (Atomics.compareExchange(flag, 0, 1, 2) === 1) listener();
  };
  // Without the thread, Ctrl-C still arrives by way of the event loop.
  worker.on("error", () => {}).on("exit", poll);
  return {
    poll,
    ready: new Promise((resolve) => worker.once("message", resolve).once("exit", () => resolve())),
    close: async () => void (await worker.terminate()),
  };
}
