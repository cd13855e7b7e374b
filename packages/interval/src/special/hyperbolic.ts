// sech and csch, which both kinds of interval have already, in the form of the special functions.

import type { Interval } from "../core/interval.ts";
import * as doubles from "../elementary/hyperbolic.ts";
import * as precise from "../precise/hyperbolic.ts";
import type { PreciseInterval } from "../precise/interval.ts";
import { DOUBLES, type Precision, type Span } from "./spans.ts";

export const sechRange = (precision: Precision, x: Span): Span =>
  precision === DOUBLES ? doubles.sech(x as Interval) : precise.sech(x as PreciseInterval, precision);

export const cschRange = (precision: Precision, x: Span): Span =>
  precision === DOUBLES ? doubles.csch(x as Interval) : precise.csch(x as PreciseInterval, precision);
