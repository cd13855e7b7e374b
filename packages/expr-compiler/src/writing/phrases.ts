// Text for people, in which equal parts are one object, so that it grows with the graph and never exponentially.

/** How tightly a phrase holds together. */
export const Binding = { Comparison: 0, Sum: 1, Product: 2, Power: 3, Atom: 4 } as const;

export interface Phrase {
  readonly id: number;
  readonly binding: number;
  readonly pieces: readonly (string | Phrase)[];
  /** Of the text with nothing named. */
  readonly length: number;
  /** The indices of the sums around it that it uses. */
  readonly indices: readonly string[];
  /** An interval constant, which must be written only once to stay one unknown. */
  readonly isUnknown: boolean;
}

/** A shorter phrase is repeated, and not named. */
const LONGEST_REPEATED = 30;

export function bracketed(phrase: Phrase, least: number): (string | Phrase)[] {
  return phrase.binding >= least ? [phrase] : ["(", phrase, ")"];
}

export class PhraseBook {
  private readonly phrases = new Map<string, Phrase>();

  /** `unknown` tells one interval constant from another. */
  phrase(
    binding: number,
    pieces: readonly (string | Phrase)[],
    { uses, binds, unknown }: { uses?: string; binds?: string; unknown?: string } = {},
  ): Phrase {
    const key = `${pieces.map((piece) => (typeof piece === "string" ? piece : `#${piece.id}#`)).join("")}#${unknown}`;
    let phrase = this.phrases.get(key);
    if (phrase === undefined) {
      const used = pieces.flatMap((piece) => (typeof piece === "string" ? (uses ?? []) : piece.indices));
      phrase = {
        id: this.phrases.size,
        binding,
        pieces,
        length: pieces.reduce((total, piece) => total + piece.length, 0),
        indices: [...new Set(used)].filter((index) => index !== binds),
        isUnknown: unknown !== undefined,
      };
      this.phrases.set(key, phrase);
    }
    return phrase;
  }

  /** The formula, after a definition of each long phrase that it repeats. `isTaken` tells the names in use. */
  write(root: Phrase, isTaken: (name: string) => boolean): string {
    // A phrase is younger than its pieces.
    const all = [...this.phrases.values()].slice(0, root.id + 1);
    const uses = new Uint32Array(all.length);
    uses[root.id] = 1;
    for (const { id, pieces } of all.toReversed())
      if (uses[id] > 0) for (const piece of pieces) if (typeof piece !== "string") uses[piece.id]++;
    const isRepeated = new Uint8Array(all.length);
    for (const { id, pieces, length } of all.toReversed()) {
      isRepeated[id] |= uses[id] > 1 ? 1 : 0;
      if (isRepeated[id] && length <= LONGEST_REPEATED)
        for (const piece of pieces) if (typeof piece !== "string") isRepeated[piece.id] = 1;
    }
    const texts: string[] = [];
    const isNamed = new Uint8Array(all.length);
    let definitions = "";
    let count = 0;
    for (const { id, pieces, length, indices, isUnknown } of all) {
      if (uses[id] === 0) continue;
      let text = "";
      for (let k = 0; k < pieces.length; k++) {
        const piece = pieces[k];
        const next = pieces[k + 1];
        if (piece === "(" && typeof next === "object" && isNamed[next.id] && pieces[k + 2] === ")") {
          text += texts[next.id];
          k += 2;
        } else text += typeof piece === "string" ? piece : texts[piece.id];
      }
      texts[id] = text;
      if (!isRepeated[id] || (length <= LONGEST_REPEATED && !isUnknown)) continue;
      do count++;
      while (isTaken(`u${count}`));
      isNamed[id] = 1;
      texts[id] = indices.length > 0 ? `u${count}(${indices.join(", ")})` : `u${count}`;
      definitions += `${texts[id]} := ${text}; `;
    }
    return definitions + texts[root.id];
  }
}
