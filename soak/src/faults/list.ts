// Faults that `npm run check:faults` plants, one at a time. Each can give a false result. docs/testing.md describes them.

import type { Fault } from "./fault.ts";
import { IN_APPROXIMATIONS } from "./in-approximations.ts";
import { IN_EVALUATION } from "./in-evaluation.ts";
import { IN_SEARCHES } from "./in-searches.ts";
import { RELEASED } from "./released.ts";

export const FAULTS: readonly Fault[] = [...RELEASED, ...IN_EVALUATION, ...IN_SEARCHES, ...IN_APPROXIMATIONS];
