// The worker's end of page/engine.ts. It is sent a problem only when idle, and answers each with one outcome.

import type { Report } from "../compute/answer.ts";
import type { Problem } from "../state/problem.ts";
import { compute } from "./compute.ts";

let controller = new AbortController();

addEventListener("message", async ({ data }: MessageEvent<Problem | "stop">): Promise<void> => {
  if (data === "stop") return controller.abort();
  controller = new AbortController();
  const report = (message: Report): void => postMessage(message);
  postMessage(await compute({ ...data, signal: controller.signal, report }));
});
