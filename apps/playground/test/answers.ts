import { problemOf } from "../src/state/problem.ts";
import { compute } from "../src/worker/compute.ts";

/** What the worker would send for a problem, computed in Node. */
export async function outcomeOf(problem, signal = new AbortController().signal, onReport = () => {}) {
  const reports = [];
  const report = (message) => {
    reports.push(message);
    onReport(message);
  };
  return { ...(await compute({ ...problem, signal, report })), reports };
}

export async function answerOf(problem) {
  const { answer, fault } = await outcomeOf(problem);
  if (fault) throw new Error(`${fault.field}: ${fault.message}`);
  return answer;
}

export function ask(view, fields, values) {
  return answerOf(problemOf(view, fields, values));
}

export function columnsOf(answer) {
  return Object.fromEntries(answer.data.map(([name, cells]) => [name, Array.from(cells)]));
}

export function textOf(row) {
  return row.value.map(({ text }) => text).join("");
}

/** The warnings that the form is told of. */
export async function warningsOf(problem, signal) {
  return (await outcomeOf(problem, signal)).reports.flatMap((report) => report.warnings ?? []);
}
