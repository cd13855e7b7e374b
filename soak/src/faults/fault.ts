export interface Edit {
  /** From the workspace's root. */
  readonly file: string;
  /** It must occur exactly once in the file. */
  readonly find: string;
  readonly replace: string;
}

export interface Fault {
  readonly name: string;
  readonly breaks: string;
  readonly edits: readonly Edit[];
  /** Each of these test files must fail. */
  readonly caughtBy: readonly string[];
}

export const edit = (file: string, find: string, replace: string): Edit => ({
  file: `packages/${file}`,
  find,
  replace,
});
