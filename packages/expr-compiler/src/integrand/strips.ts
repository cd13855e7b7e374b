// Bounds on analytic functions over a region of the complex plane that is symmetric about the real axis.
//
// They feed an error bound that is later divided by a high power, so they are made to be cheap and not to be tight.
// A function that may not be analytic on its operand's region gives undefined.

import * as real from "@tightbound/interval";
import { widenChainUp as up } from "@tightbound/interval/internal";

/** Every value z has lo ≤ Re z ≤ hi, |Im z| ≤ im and least ≤ |z| ≤ most. */
export interface Strip {
  readonly lo: number;
  readonly hi: number;
  readonly im: number;
  readonly least: number;
  readonly most: number;
}

/** Above π/2. */
const QUARTER_TURN = 1.571;

function down(x: number): number {
  return -up(-x);
}

function atMost(x: number, bound: number): number {
  return Number.isNaN(x) ? bound : Math.min(x, bound);
}

function size({ lo, hi }: Strip): number {
  return Math.max(-lo, hi);
}

/** Lets the rectangle and the ring narrow each other. NaN, which comes of 0·∞ or ∞ − ∞, bounds nothing. */
export function strip(lo: number, hi: number, im: number, least = 0, most = Infinity): Strip {
  const across = Math.max(-lo, hi);
  const longer = Math.max(across, im);
  const ratio = Math.min(across, im) / longer;
  const corner = longer === 0 ? 0 : up(longer * Math.sqrt(1 + ratio * ratio));
  const radius = atMost(corner, atMost(most, Infinity));
  const from = -atMost(-lo, radius);
  const to = atMost(hi, radius);
  return {
    lo: from,
    hi: to,
    im: atMost(im, radius),
    least: Math.max(from, -to, least || 0, 0),
    most: radius,
  };
}

export function onAxis({ lo, hi }: Pick<Strip, "lo" | "hi">): Strip {
  return strip(lo, hi, 0);
}

export const ONE: Strip = { lo: 1, hi: 1, im: 0, least: 1, most: 1 };

export function neg(a: Strip): Strip {
  return { lo: -a.hi, hi: -a.lo, im: a.im, least: a.least, most: a.most };
}

export function add(a: Strip, b: Strip): Strip {
  const least = down(Math.max(a.least - b.most, b.least - a.most));
  return strip(down(a.lo + b.lo), up(a.hi + b.hi), up(a.im + b.im), least, up(a.most + b.most));
}

export function sub(a: Strip, b: Strip): Strip {
  return add(a, neg(b));
}

export function mul(a: Strip, b: Strip): Strip {
  const [p, q, r, s] = [a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi];
  const cross = up(a.im * b.im);
  return strip(
    down(down(Math.min(p, q, r, s)) - cross),
    up(up(Math.max(p, q, r, s)) + cross),
    up(size(a) * b.im + size(b) * a.im),
    down(a.least * b.least),
    up(a.most * b.most),
  );
}

export function sqr(a: Strip): Strip {
  const nearest = Math.max(a.lo, -a.hi, 0);
  const farthest = size(a);
  return strip(
    down(down(nearest * nearest) - up(a.im * a.im)),
    up(farthest * farthest),
    up(2 * farthest * a.im),
    down(a.least * a.least),
    up(a.most * a.most),
  );
}

/** 1/z is the conjugate of z, divided twice by |z|. */
export function recip(a: Strip): Strip | undefined {
  const { lo, hi, im, least, most } = a;
  if (!(least > 0)) return undefined;
  const [forLo, forHi] = [lo > 0 ? most : least, hi < 0 ? most : least];
  return strip(
    down(down(lo / forLo) / forLo),
    up(up(hi / forHi) / forHi),
    up(up(im / least) / least),
    down(1 / most),
    up(1 / least),
  );
}

export function div(a: Strip, b: Strip): Strip | undefined {
  const factor = recip(b);
  return factor && mul(a, factor);
}

export function pown(a: Strip, n: number): Strip | undefined {
  const base = n < 0 ? recip(a) : a;
  const power = (x: Strip, k: number): Strip =>
    k === 1 ? x : k % 2 === 0 ? sqr(power(x, k / 2)) : mul(x, power(x, k - 1));
  return base && (n === 0 ? ONE : power(base, Math.abs(n)));
}

/** In the right half-plane, Re √z = √((|z| + Re z)/2) ≥ √(Re z), and Im √z = Im z / (2·Re √z). */
export function sqrt({ lo, im, least, most }: Strip): Strip | undefined {
  if (!(lo > 0)) return undefined;
  const [root, radius] = [Math.sqrt(lo), up(Math.sqrt(most))];
  return strip(down(root), radius, up(im / (2 * root)), down(Math.sqrt(least)), radius);
}

/** In the right half-plane, the angle is at most its tangent. */
export function log({ lo, im, least, most }: Strip): Strip | undefined {
  if (!(lo > 0)) return undefined;
  const modulus = real.log(real.interval(least, most));
  return strip(modulus.lo, modulus.hi, Math.min(up(im / lo), QUARTER_TURN));
}

/** f(x)·cos y + i·g(x)·sin y for |g| ≤ `slope`, by cos y ≥ 1 − y²/2 and |sin y| ≤ |y|. */
function turned(f: real.Interval, slope: number, im: number, least: number, most: number): Strip {
  const cosine = Math.max(-1, down(1 - up((im * im) / 2)));
  const [p, q] = [f.lo * cosine, f.hi * cosine];
  const [lo, hi] = [down(Math.min(f.lo, p, q)), up(Math.max(f.hi, p, q))];
  return strip(lo, hi, up(slope * Math.min(im, 1)), least, most);
}

export function exp({ lo, hi, im }: Strip): Strip {
  const modulus = real.exp(real.interval(lo, hi));
  return turned(modulus, modulus.hi, im, modulus.lo, modulus.hi);
}

/** The moduli of both sinh z and cosh z lie from |sinh x| to cosh x. */
export function hyperbolic({ lo, hi, im }: Strip, isSine: boolean): Strip {
  const x = real.interval(lo, hi);
  const [sine, cosine] = [real.sinh(x), real.cosh(x)];
  const slope = isSine ? cosine.hi : real.mag(sine);
  return turned(isSine ? sine : cosine, slope, im, real.mig(sine), cosine.hi);
}

/** At least cosh y. It takes one exponential, since (E + 1/E)/2 rises with E ≥ 1. */
export function coshAbove(y: number): number {
  const growth = y < Infinity ? real.exp(y).hi : y;
  return up((growth + 1 / growth) / 2);
}

/** f(x)·cosh y ± i·√(1 − f(x)²)·sinh y for the sine or the cosine f, where sinh y ≤ min(y, 1)·cosh y. */
export function circular({ lo, hi, im }: Strip, isSine: boolean): Strip {
  const hasPeriod = hi - lo > 7;
  const f = hasPeriod ? real.interval(-1, 1) : (isSine ? real.sin : real.cos)(real.interval(lo, hi));
  const stretch = coshAbove(im);
  const nearest = real.mig(f);
  const slope = up(Math.sqrt(up(1 - down(nearest * nearest))));
  return strip(
    Math.min(f.lo, down(f.lo * stretch)),
    Math.max(f.hi, up(f.hi * stretch)),
    up(slope * up(Math.min(im, 1) * stretch)),
    0,
    stretch,
  );
}

/**
 * A function from its real values and its derivative, up to the sign: f(x + iy) = f(x) + i·∫ f′(x + is) ds.
 * That path stays in the rectangle, but may leave the ring, so the derivative is bounded on all the rectangle.
 */
export function bySlope(
  { lo, hi, im }: Strip,
  values: (x: real.Interval) => real.Interval,
  slopeOf: (z: Strip) => Strip | undefined,
): Strip | undefined {
  const slope = slopeOf(strip(lo, hi, im));
  const f = slope && values(real.interval(lo, hi));
  if (slope === undefined || f === undefined || real.isEmpty(f)) return undefined;
  const change = up(im * slope.im);
  return strip(down(f.lo - change), up(f.hi + change), up(im * size(slope)));
}

/** A radius about some real number that holds every value. */
export function radiusOf({ lo, hi, im, most }: Strip): number {
  const half = up((hi - lo) / 2);
  return Math.min(most, strip(-half, half, im).most);
}
