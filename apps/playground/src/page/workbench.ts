// One view: its form, its results, and the round trip between them.

import { spanText } from "../compute/geometry.ts";
import { FORMS } from "../state/forms.ts";
import type { Problem } from "../state/problem.ts";
import { element, fill } from "./dom.ts";
import type { Engine, Listener } from "./engine.ts";
import { ProblemForm } from "./form.ts";
import { Results } from "./results.ts";
import { takeaways } from "./takeaways.ts";
import { enableZoom } from "./zoom.ts";

const PAUSE_MS = 90;

/** `remember` records a problem in the address, and says whether it fitted. */
export function workbench(
  initial: Problem,
  engine: Engine,
  lifetime: AbortSignal,
  remember: (problem: Problem) => boolean,
): HTMLElement {
  const { title, purpose, isZoomable } = FORMS[initial.view];
  const root = element("div", { class: "workbench" });
  const form = new ProblemForm(initial, root, changed);
  const results = new Results(lifetime, cancel);
  const extras = element("section", { class: "takeaways panel", "aria-label": "Export", hidden: "" });
  let pause: ReturnType<typeof setTimeout> | undefined;

  let wasCancelled = false;

  const listener: Listener = (message) => {
    if (message.kind === "needs") return form.provide(message.needs);
    if (message.kind === "warnings") form.addWarnings(message.warnings);
    const isFaultShown = form.showFault(message.kind === "fault" ? message.fault : undefined);
    if (message.kind === "warnings") return;
    if (message.kind === "progress") return results.showProgress(message.label, message.fraction);
    if (message.kind === "draft") return results.show(message.answer);
    if (message.kind === "answer") {
      results.show(message.answer);
      results.settle();
      fill(extras, ...takeaways(message.answer, initial.view, remember(form.problem)));
      extras.hidden = false;
      extras.inert = false;
    } else if (message.kind === "cancelled") results.settle("Cancelled.");
    else
      results.settle(isFaultShown ? "No answer yet: see the message by the input." : message.fault.message);
    if (wasCancelled) results.offerRerun(changed);
  };

  function cancel(): void {
    wasCancelled = true;
    results.showProgress("Stopping");
    engine.cancel();
  }

  function start(): void {
    wasCancelled = false;
    remember(form.problem);
    engine.run(form.problem, listener);
  }

  function changed(): void {
    engine.abandon();
    form.clearWarnings();
    results.markStale();
    results.showProgress("Working");
    extras.inert = true;
    clearTimeout(pause);
    pause = setTimeout(start, PAUSE_MS);
  }

  if (isZoomable) {
    const tools = enableZoom(
      results.canvas,
      ({ x, y }) => form.enter({ x: spanText(x), y: spanText(y) }),
      () => form.enter({ x: initial.fields.x, y: initial.fields.y }),
    );
    results.chartTools.append(...tools);
  }
  // The editor has first claim on Escape, to close its list.
  const onKey = ({ key, defaultPrevented }: KeyboardEvent): void => {
    if (key === "Escape" && !defaultPrevented && results.isBusy) cancel();
  };
  addEventListener("keydown", onKey, { signal: lifetime });
  lifetime.addEventListener("abort", () => {
    clearTimeout(pause);
    form.destroy();
  });
  const heading = [element("h1", { tabindex: "-1" }, title), element("p", { class: "purpose" }, purpose)];
  root.append(element("section", { class: "inputs" }, ...heading, form.element), results.element, extras);
  results.showProgress("Working");
  start();
  return root;
}
