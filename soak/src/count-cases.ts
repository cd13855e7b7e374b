// Loaded into each test process, to tell the runner how many cases a test tried.

import fc from "fast-check";
import { afterEach } from "vitest";

let cases = 0;

fc.configureGlobal({
  ...fc.readConfigureGlobal(),
  // Vitest's JSON report leaves out an error's cause.
  includeErrorInReport: true,
  beforeEach: () => {
    cases++;
  },
});

afterEach(({ task }) => {
  Object.assign(task.meta, { cases });
  cases = 0;
});
