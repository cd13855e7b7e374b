// Exact arithmetic on polynomials for the tests of roots. Coefficients run from the highest power down.

import {
  add,
  compare,
  encloses,
  fromDecimal,
  mul,
  ratio,
  reduce,
  sub,
} from "../../../tooling/testing/rational.ts";

export const complex = (re, im = ratio(0n)) => ({ re, im });
export const plus = (a, b) => complex(reduce(add(a.re, b.re)), reduce(add(a.im, b.im)));
export const times = (a, b) =>
  complex(sub(mul(a.re, b.re), mul(a.im, b.im)), add(mul(a.re, b.im), mul(a.im, b.re)));

export function withRoots(roots, lead = complex(ratio(1n))) {
  const zero = complex(ratio(0n));
  return roots.reduce(
    (p, root) => {
      const opposite = times(root, complex(ratio(-1n)));
      return p.concat(zero).map((a, k) => (k === 0 ? a : plus(a, times(opposite, p[k - 1]))));
    },
    [lead],
  );
}

export function signAt(coefficients, x) {
  return compare(
    coefficients.reduce((total, a) => add(mul(total, x), ratio(a)), ratio(0n)),
    0,
  );
}

export const holds = (root, z) => encloses(root.re, z.re) && encloses(root.im, z.im);

export const digitsHold = ({ digits }, z) =>
  ["re", "im"].every(
    (part) =>
      compare(fromDecimal(digits[part].lo), z[part]) <= 0 &&
      compare(fromDecimal(digits[part].hi), z[part]) >= 0,
  );

export function areApart(roots) {
  const meet = (a, b) => a.lo <= b.hi && b.lo <= a.hi;
  return roots.every((a, k) => roots.slice(0, k).every((b) => !meet(a.re, b.re) || !meet(a.im, b.im)));
}
