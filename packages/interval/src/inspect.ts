// How values show themselves in `console.log`. Node, Deno and Bun look for this key; nothing is imported from them.

/** The key of a method that returns the text to show, or another value to show in this one's place. */
export const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/** Gives a plain object or a function that method. It is not enumerable, so copies, JSON and deep equality ignore it. */
export function printAs<T extends object>(value: T, show: (value: T) => unknown): T {
  return Object.defineProperty(value, INSPECT, { value: () => show(value), configurable: true });
}

/** The same for a whole class, from its constructor. Bundlers never drop a class that names the key itself. */
export function printInstancesAs<T extends object>(instance: T, show: (instance: T) => unknown): void {
  if (INSPECT in instance) return;
  function value(this: T): unknown {
    return show(this);
  }
  Object.defineProperty(Object.getPrototypeOf(instance), INSPECT, { value, configurable: true });
}
