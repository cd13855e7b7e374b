import { TightboundError } from "@tightbound/interval";
import type { Answer, Job, Outcome } from "../compute/answer.ts";
import { FieldError } from "../compute/inputs.ts";
import type { ViewName } from "../state/forms.ts";
import { evaluateView } from "../views/evaluate.ts";
import { fitView } from "../views/fit.ts";
import { histogramView } from "../views/histogram.ts";
import { linearView } from "../views/linear.ts";
import { odeView } from "../views/ode.ts";
import { plotView } from "../views/plot.ts";
import { regionView } from "../views/region.ts";
import { rootsView } from "../views/roots.ts";

const VIEWS: Readonly<Record<ViewName, (job: Job) => Answer | Promise<Answer>>> = {
  evaluate: evaluateView,
  plot: plotView,
  roots: rootsView,
  region: regionView,
  fit: fitView,
  histogram: histogramView,
  ode: odeView,
  linear: linearView,
};

/** Never throws: the page must hear of every ending. */
export async function compute(job: Job): Promise<Outcome> {
  try {
    return { kind: "answer", answer: await VIEWS[job.view](job) };
  } catch (error) {
    if (error instanceof FieldError) return { kind: "fault", fault: error.fault };
    const message = error instanceof TightboundError ? error.message : `A fault in Tightbound: ${error}`;
    return { kind: "fault", fault: { message } };
  }
}
