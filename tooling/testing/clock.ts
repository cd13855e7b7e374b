import { onTestFinished, vi } from "vitest";

/** Until the test ends, time passes only when the clock is read, and then by `step` milliseconds. */
export function tickClock(step: number): { after(milliseconds: number, action: () => void): () => void } {
  let now = 0;
  const alarms = new Map<() => void, number>();
  const clock = vi.spyOn(performance, "now").mockImplementation(() => {
    now += step;
    for (const [action, due] of alarms) if (now >= due && alarms.delete(action)) action();
    return now;
  });
  onTestFinished(() => clock.mockRestore());
  return {
    /** Runs the action once that much of this time has passed. Returns a function that calls it off. */
    after: (milliseconds, action) => {
      alarms.set(action, now + milliseconds);
      return () => alarms.delete(action);
    },
  };
}
