// Everything that goes to standard error: warnings, errors and the progress bar.

import type { Warning } from "@tightbound/interval";
import { counted } from "../errors.ts";
import type { OutputStream } from "../host.ts";
import { printable } from "./printable.ts";

const WARNINGS_SHOWN_PER_KIND = 10;
/** The bar first appears after this long, so quick runs never show one, and is redrawn as often. */
const REDRAW_MILLISECONDS = 200;
const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

export class Messages {
  private readonly stream: OutputStream;
  private readonly counts = new Map<string, number>();
  private readonly passed = new Set<string>();
  private drawnAt = performance.now();
  private showsBar = false;
  private lastWord: string | undefined;
  private held: Parameters<Messages["warn"]>[] | undefined;

  constructor(stream: OutputStream) {
    this.stream = stream;
  }

  /** Shows the first few warnings of each kind and counts the rest. A costly message can be given as a function. */
  warn(kind: string, message: string | (() => string)): void {
    if (this.held !== undefined) {
      this.held.push([kind, message]);
      return;
    }
    const count = (this.counts.get(kind) ?? 0) + 1;
    this.counts.set(kind, count);
    if (count > WARNINGS_SHOWN_PER_KIND) return;
    this.print(`warning: ${typeof message === "string" ? message : message()}`);
  }

  /** Shows the warnings of a library's result. A result repeats those of its formulas, which are shown once. */
  pass({ warnings }: { readonly warnings: readonly Warning[] }): void {
    for (const { code, message } of warnings) {
      if (!this.passed.has(message)) this.warn(code, message);
      this.passed.add(message);
    }
  }

  /** Keeps back the warnings from now until `end`. `show` gives them later. */
  hold(): { end(): void; show(): void } {
    const held: typeof this.held = [];
    this.held = held;
    return {
      end: () => {
        this.held = undefined;
      },
      show: () => {
        for (const warning of held) this.warn(...warning);
      },
    };
  }

  /** Says why there is no full answer, or what went wrong. */
  error(message: string): void {
    this.print(`error: ${message}`);
  }

  /** An error to show after the results, where a long answer does not push it out of sight. */
  errorAtEnd(message: string): void {
    this.lastWord = message;
  }

  /** Accounts for the warnings that were not shown, and shows the error that was kept for the end. */
  summarise(): void {
    for (const [kind, count] of this.counts) {
      const hidden = count - WARNINGS_SHOWN_PER_KIND;
      if (hidden > 0)
        this.print(`warning: ${counted(hidden, `more "${kind}" warning`)} not shown, of ${count}`);
    }
    if (this.lastWord !== undefined) this.error(this.lastWord);
  }

  /** On a terminal only. `fraction` runs from 0 to 1, and is left out when the end is not known. */
  progress(label: string, fraction?: number): void {
    const now = performance.now();
    if (!this.stream.isTTY || now - this.drawnAt < REDRAW_MILLISECONDS) return;
    const line = fraction === undefined ? label : `${bar(Math.min(fraction, 1))} ${label}`;
    // A line that wraps could not be erased.
    this.stream.write(CLEAR_LINE + printable(line).slice(0, (this.stream.columns || 80) - 1));
    this.drawnAt = now;
    this.showsBar = true;
  }

  clearProgress(): void {
    if (this.showsBar) this.stream.write(CLEAR_LINE);
    this.showsBar = false;
  }

  private print(message: string): void {
    this.clearProgress();
    this.stream.write(`${printable(message)}\n`);
  }
}

function bar(fraction: number): string {
  const filled = "█".repeat(Math.round(fraction * BAR_WIDTH));
  return `${filled.padEnd(BAR_WIDTH, "░")} ${String(Math.floor(100 * fraction)).padStart(3)}%`;
}
