import { onTestFinished, vi } from "vitest";

/** Until the test ends, time passes only when the clock is read, and then by this many milliseconds. */
export function tickClock(step) {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += step));
  onTestFinished(() => clock.mockRestore());
}
