import fc from "fast-check";

/** Quarters hit cuts, poles and equalities exactly, and 0.1 is next to a decimal bound. */
export const coordinate = fc.oneof(
  fc.integer({ min: -8, max: 8 }).map((k) => k / 4),
  fc.constantFrom(0.1, 0.09999999999999999, 0.3, 0.30000000000000004),
  fc.integer({ min: -2000, max: 2000 }).map((k) => k / 1000),
);

export const reach = fc.constantFrom(0, 0, 1e-9, 0.01, 0.25, 1, 3, Infinity);

export const boxAround = (point, reaches) =>
  Object.fromEntries(
    Object.entries(point).map(([name, v], k) => [
      name,
      { lo: v - reaches[2 * k], hi: v + reaches[2 * k + 1] },
    ]),
  );

export const holds = (box, point) =>
  box !== null && Object.entries(point).every(([name, v]) => box[name].lo <= v && v <= box[name].hi);
