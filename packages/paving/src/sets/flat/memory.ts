/** What the contractors of one binding share. It goes where the binding goes, so no other call can reach it. */
export class Memory {
  /** What was learnt under another stamp is void. */
  stamp = 0;
  readonly #objects = new Map<object, unknown>();

  /** The binding's owner calls this before it hands its contractors a new box. */
  beginBox(): void {
    this.stamp++;
  }

  /** The one object of this binding for the key. */
  objectFor<T>(key: object, create: () => T): T {
    if (!this.#objects.has(key)) this.#objects.set(key, create());
    return this.#objects.get(key) as T;
  }
}
