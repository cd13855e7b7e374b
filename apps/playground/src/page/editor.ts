// The formula editor.

import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  closeBrackets,
  closeBracketsKeymap,
  insertBracket,
  insertCompletionText,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  MatchDecorator,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import type { Fault } from "../compute/answer.ts";
import { element } from "./dom.ts";
import { CONSTANTS, FUNCTIONS } from "./vocabulary.ts";

const THEME = EditorView.theme({
  "&": {
    border: "1px solid var(--edge)",
    borderRadius: "6px",
    background: "var(--paper)",
    fontSize: "var(--input-size)",
  },
  "&.cm-focused": { outline: "2px solid var(--proved)", outlineOffset: "-1px" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55", maxHeight: "18em", overflow: "auto" },
  ".cm-content": { padding: "8px 4px", minHeight: "4.4em", caretColor: "var(--text)" },
  ".call": { color: "var(--proved)" },
  ".number": { color: "var(--second)" },
  ".comment": { color: "var(--muted)" },
  ".cm-lintRange-error": {
    backgroundImage: "none",
    textDecoration: "underline wavy var(--float)",
    textUnderlineOffset: "3px",
  },
  ".cm-lintRange-warning": {
    backgroundImage: "none",
    textDecoration: "underline wavy var(--doubt)",
    textUnderlineOffset: "3px",
  },
  ".cm-tooltip": {
    border: "1px solid var(--edge)",
    borderRadius: "6px",
    background: "var(--paper)",
    overflow: "hidden",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)", fontSize: "13px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "4px 8px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--inside)", color: "var(--text)" },
  ".cm-completionDetail": { fontStyle: "normal", opacity: "0.75" },
});

const TOKENS = new MatchDecorator({
  regexp: /(#.*)|(\p{L}[\p{L}\d_]*)(?=(\s*\()?)|\d[\d._]*(?:e[+-]?\d+)?/giu,
  decoration: ([, comment, name, call]) => {
    if (name && call === undefined) return null;
    return Decoration.mark({ class: comment ? "comment" : name ? "call" : "number" });
  },
});

const COLOURS = ViewPlugin.fromClass(
  class {
    marks: DecorationSet;
    constructor(view: EditorView) {
      this.marks = TOKENS.createDeco(view);
    }
    update(update: ViewUpdate): void {
      this.marks = TOKENS.updateDeco(update, this.marks);
    }
  },
  { decorations: ({ marks }) => marks },
);

/** The bracket goes in as if typed, so that typing its partner steps over the one that comes with it. */
function insertCall(view: EditorView, { label }: Completion, from: number, to: number): void {
  view.dispatch(insertCompletionText(view.state, label, from, to));
  const { head } = view.state.selection.main;
  if (view.state.sliceDoc(head, head + 1) === "(") return;
  const pair = insertBracket(view.state, "(");
  if (pair) view.dispatch(pair);
  else view.dispatch(view.state.replaceSelection("("));
}

const WORDS: readonly Completion[] = [
  ...FUNCTIONS.map(({ name, parameters, meaning }) => ({
    label: name,
    detail: `(${parameters}) ${meaning}`,
    apply: insertCall,
  })),
  ...CONSTANTS.map((label) => ({ label, detail: "constant" })),
];

function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(/[a-z_]\w*/i);
  // One letter is mostly a variable, and Enter after it should start a line.
  if (!context.explicit && (word?.text.length ?? 0) < 2) return null;
  const names = new Set(context.state.doc.toString().match(/\b[a-z_]\w*\b(?!\s*\()/gi));
  const variables = [...names].filter((name) => name !== word?.text && !CONSTANTS.includes(name));
  const defined = new Set(context.state.doc.toString().match(/\b[a-z_]\w*(?=\s*\([\w\s,]*\)\s*:=)/gi));
  const options = [
    ...variables.map((label) => ({ label, detail: "variable", boost: 1 })),
    ...[...defined].map((label) => ({ label, detail: "your function", boost: 1, apply: insertCall })),
    ...WORDS,
  ];
  return { from: word?.from ?? context.pos, options };
}

/** Left to itself, Chromium replaces coloured text in quadratic time, and writes styles that the policy forbids. */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  const { state } = view;
  if (inputType !== "insertText" || !data || state.selection.main.empty) return false;
  view.dispatch(
    insertBracket(state, data) ?? state.update(state.replaceSelection(data), { userEvent: "input.type" }),
  );
  return true;
}

export class Editor {
  readonly element = element("div", { class: "editor" });
  readonly #view: EditorView;

  constructor(label: string, text: string, onChange: (text: string) => void) {
    // In a shadow root CodeMirror adopts its style sheets. Elsewhere it would need inline styles in the policy.
    const root = this.element.attachShadow({ mode: "open" });
    const extensions = [
      history(),
      closeBrackets(),
      // A quote is a prime here, and a square bracket opens an interval.
      EditorState.languageData.of(() => [{ closeBrackets: { brackets: ["(", "["] } }]),
      autocompletion({ override: [complete], icons: false }),
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
      COLOURS,
      THEME,
    ];
    this.#view = new EditorView({ doc: text, extensions, root, parent: root });
  }

  underline(fault: Fault | undefined, warnings: readonly Fault[]): void {
    const { state } = this.#view;
    const diagnostics = [...(fault ? [fault] : []), ...warnings].flatMap((each) => {
      if (each.place === undefined) return [];
      const [start, end] = each.place;
      // A fault at the very end has no text of its own.
      const to = Math.min(Math.max(end, start + 1), state.doc.length);
      const severity = each === fault ? ("error" as const) : ("warning" as const);
      return { from: Math.max(Math.min(start, to - 1), 0), to, severity, message: each.message };
    });
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  replace([from, to]: readonly [number, number], insert: string): void {
    this.#view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + insert.length } });
    this.#view.focus();
  }

  destroy(): void {
    this.#view.destroy();
  }
}
