// Dates as exact numbers, in the Gregorian calendar and UTC. An instant is the nanoseconds since 1970-01-01.

/**
 * What the number of a date counts: days or seconds since 1970-01-01, or years since year 0.
 * In "years" all days of a year are equally long, and in "twelfths" all its months are.
 */
export type DateCount = "years" | "twelfths" | "days" | "seconds";

export const SECOND = 1_000_000_000n;
export const DAY = 86_400_000_000_000n;

/** The instant at which a day starts, unless the calendar has no such day. */
export function startOf(year: number, month: number, day: number): bigint | undefined {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 ? BigInt(date.getTime()) * 1_000_000n : undefined;
}

/** "n" if the quotient is whole, and otherwise "p/q" in lowest terms. The denominator is positive. */
export function fractionText(numerator: bigint, denominator: bigint): string {
  let [divisor, rest] = [denominator, (numerator < 0n ? -numerator : numerator) % denominator];
  while (rest > 0n) [divisor, rest] = [rest, divisor % rest];
  return divisor === denominator
    ? String(numerator / divisor)
    : `${numerator / divisor}/${denominator / divisor}`;
}

/** An instant as an exact whole number or fraction. */
export function dateNumber(instant: bigint, count: DateCount): string {
  if (count === "days" || count === "seconds") return fractionText(instant, count === "days" ? DAY : SECOND);
  const isBeforeMillisecond = instant % 1_000_000n < 0n;
  const date = new Date(Number(instant / 1_000_000n) - Number(isBeforeMillisecond));
  // The whole periods of so many months since year 0, and the share of the present one that has passed.
  const months = count === "years" ? 12 : 1;
  const period = Math.floor((12 * date.getUTCFullYear() + date.getUTCMonth()) / months);
  const [first, next] = [period * months, (period + 1) * months].map((month) => {
    const year = Math.floor(month / 12);
    return startOf(year, month - 12 * year + 1, 1) as bigint;
  });
  return fractionText(
    BigInt(period) * (next - first) + instant - first,
    BigInt(12 / months) * (next - first),
  );
}
