// The inputs of a view, built from its description.

import type { Fault, Needs } from "../compute/answer.ts";
import { type Field, FORMS } from "../state/forms.ts";
import type { Setting } from "../state/message-parts.ts";
import { DEFAULT_VALUE, type Problem, valueField } from "../state/problem.ts";
import { button, element, fill } from "./dom.ts";
import { Editor } from "./editor.ts";
import { messageNodes } from "./message.ts";
import { tableDrop } from "./table-drop.ts";

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const MAX_SHOWN_SUGGESTION = 60;
const PLAIN_TEXT = { spellcheck: "false", autocomplete: "off", autocapitalize: "off" };

function offer(
  select: Control,
  choices: readonly (readonly [value: string, label: string])[],
  chosen: string,
): void {
  fill(select, ...choices.map(([value, label]) => element("option", { value }, label)));
  select.value = chosen;
}

export class ProblemForm {
  readonly element = element("div", { class: "form" });
  #problem: Problem;
  readonly #onChange: () => void;
  readonly #fields: readonly Field[];
  /** By field name, those of variables included. */
  readonly #rows = new Map<string, { row: HTMLElement; control?: Control }>();
  readonly #variables = element("fieldset", { class: "variables", hidden: "" });
  readonly #options = element("details", { class: "wide" });
  readonly #message = element("p", { class: "fault", id: "fault", role: "alert" });
  #shownVariables: readonly string[] = [];
  /** Values outlive a variable's absence, which may be one keystroke long. */
  readonly #remembered: Map<string, string>;
  #editor?: Editor;
  #warnings: readonly Fault[] = [];

  constructor(problem: Problem, dropTarget: HTMLElement, onChange: () => void) {
    this.#problem = problem;
    this.#onChange = onChange;
    this.#remembered = new Map(problem.values);
    this.#fields = FORMS[problem.view].fields;
    const rowOf = (field: Field): HTMLElement => this.#fieldRow(field, dropTarget);
    const [first, ...rest] = this.#fields.filter(({ option }) => !option).map(rowOf);
    this.element.append(first, this.#variables, ...rest);
    const options = this.#fields.filter(({ option }) => option);
    if (options.length === 0) return;
    const summary = element("summary", {}, "How the table is read");
    fill(this.#options, summary, element("div", { class: "form" }, ...options.map(rowOf)));
    this.#options.open = options.some(({ name }) => problem.fields[name] !== "");
    this.element.append(this.#options);
  }

  get problem(): Problem {
    return this.#problem;
  }

  /** As if the user had typed it. */
  enter(fields: Readonly<Record<string, string>>): void {
    for (const [name, text] of Object.entries(fields))
      (this.#rows.get(name)?.control as Control).value = text;
    this.#change({ fields: { ...this.#problem.fields, ...fields } });
  }

  provide({ variables, columns }: Needs): void {
    if (variables) this.#showVariables(variables);
    for (const field of this.#fields)
      if (columns && field.kind === "column") this.#offerColumns(field, columns);
  }

  /** Shows the control that a message names, and enters the value that the message proposes. */
  #apply({ field: { name }, value }: Setting): void {
    this.#options.open = true;
    if (value !== undefined) this.enter({ [name]: value });
    this.#rows.get(name)?.control?.focus({ preventScroll: value !== undefined });
  }

  /** Shows the message under its field. Returns false if there is no such field. */
  showFault(fault: Fault | undefined): boolean {
    for (const { control } of this.#rows.values()) control?.removeAttribute("aria-invalid");
    this.#editor?.underline(
      fault?.field === "formula" ? fault : undefined,
      this.#warnings.filter(({ field }) => field === "formula"),
    );
    const found = this.#rows.get(fault?.field ?? "");
    if (!fault || !found) {
      this.#message.remove();
      return false;
    }
    this.#explain(this.#message, fault);
    found.control?.setAttribute("aria-invalid", "true");
    found.row.append(this.#message);
    return true;
  }

  /** Shows each under its field until the input changes. The next `showFault` underlines them. */
  addWarnings(warnings: readonly Fault[]): void {
    this.#warnings = [...this.#warnings, ...warnings];
    for (const warning of warnings) {
      const note = element("p", { class: "warning", role: "status" });
      this.#explain(note, warning);
      this.#rows.get(warning.field ?? "")?.row.append(note);
    }
  }

  clearWarnings(): void {
    this.#warnings = [];
    for (const note of this.element.querySelectorAll(".field > .warning")) note.remove();
  }

  #explain(paragraph: HTMLElement, fault: Fault): void {
    fill(
      paragraph,
      ...messageNodes(fault.message, (setting) => this.#apply(setting)),
      this.#mendButton(fault),
    );
  }

  #mendButton({ field = "", place, suggestion, action }: Fault): HTMLElement | false {
    if (place === undefined || suggestion === undefined) return false;
    const { control } = this.#rows.get(field) ?? {};
    const shown =
      suggestion.length > MAX_SHOWN_SUGGESTION ? `${suggestion.slice(0, MAX_SHOWN_SUGGESTION)}…` : suggestion;
    const node = button(action ?? `Use ${shown}`, () => {
      if (!(control instanceof HTMLInputElement)) return this.#editor?.replace(place, suggestion);
      control.setRangeText(suggestion, ...place, "end");
      control.focus();
      control.dispatchEvent(new Event("input"));
    });
    node.className = "mend";
    return node;
  }

  destroy(): void {
    this.#editor?.destroy();
  }

  #change(changes: Partial<Problem>): void {
    this.#problem = { ...this.#problem, ...changes, values: new Map(this.#remembered) };
    // Its offsets are those of the old text.
    this.#message.querySelector(".mend")?.remove();
    this.#onChange();
  }

  #row(name: string, label: string, control: Control, onInput: (text: string) => void): HTMLElement {
    control.id = `field-${name}`;
    control.setAttribute("aria-errormessage", "fault");
    control.addEventListener("input", () => onInput(control.value));
    const row = element("div", { class: "field" }, element("label", { for: control.id }, label), control);
    this.#rows.set(name, { row, control });
    return row;
  }

  #fieldRow(field: Field, dropTarget: HTMLElement): HTMLElement {
    const { name, label, kind, blank, choices } = field;
    const text = this.#problem.fields[name];
    const onInput = (entered: string): void =>
      this.#change({ fields: { ...this.#problem.fields, [name]: entered } });
    if (kind === "formula") {
      this.#editor = new Editor(label, text, onInput);
      const row = element(
        "div",
        { class: "field wide" },
        element("span", { class: "label" }, label),
        this.#editor.element,
      );
      this.#rows.set(name, { row });
      return row;
    }
    if (kind === "choice" || kind === "column") {
      const select = element("select");
      const row = this.#row(name, label, select, onInput);
      if (choices) offer(select, Object.entries(choices), text);
      else this.#offerColumns(field, []);
      row.classList.toggle("wide", kind === "choice" && !field.option);
      return row;
    }
    const control =
      kind === "line"
        ? element("input", { ...PLAIN_TEXT, placeholder: blank })
        : element("textarea", {
            ...PLAIN_TEXT,
            placeholder: blank,
            wrap: "off",
            rows: kind === "table" ? "9" : "5",
          });
    control.value = text;
    const row = this.#row(name, label, control, onInput);
    row.classList.toggle("wide", kind !== "line");
    if (kind === "line") return row;
    const onFile = (file: File | undefined): void => {
      this.#change({ files: { ...this.#problem.files, [name]: file } });
      if (kind === "table") this.#forgetColumns();
    };
    if (kind === "table") control.addEventListener("paste", () => this.#forgetColumns());
    const target = field === this.#fields[0] ? dropTarget : row;
    row.append(tableDrop(target, control, this.#problem.files?.[name], onFile));
    return row;
  }

  /** Another table has other columns, and is read in its own way. */
  #forgetColumns(): void {
    this.#problem = { ...this.#problem, hasFirstDefaults: false };
    this.enter(
      Object.fromEntries(
        this.#fields.filter(({ kind, option }) => kind === "column" || option).map(({ name }) => [name, ""]),
      ),
    );
  }

  #offerColumns({ name, blank = "" }: Field, columns: readonly string[]): void {
    const chosen = this.#problem.fields[name];
    const choices = [...new Set(["", ...columns, chosen])].map(
      (column) => [column, column || blank] as const,
    );
    offer(this.#rows.get(name)?.control as Control, choices, chosen);
  }

  #showVariables(variables: readonly string[]): void {
    const values = new Map(variables.map((name) => [name, this.#remembered.get(name) ?? DEFAULT_VALUE]));
    this.#problem = { ...this.#problem, values };
    // Rebuilding them would take the focus from the one being typed in.
    if (variables.join() === this.#shownVariables.join()) return;
    for (const name of this.#shownVariables) this.#rows.delete(valueField(name));
    this.#shownVariables = variables;
    const rows = Array.from(values, ([name, value]) =>
      this.#row(valueField(name), name, element("input", { ...PLAIN_TEXT, value }), (text) => {
        this.#remembered.set(name, text);
        this.#change({});
      }),
    );
    const hint = element("p", { class: "hint" }, "Exact as written, or a range: 2+-0.1, [0, pi]");
    fill(this.#variables, element("legend", {}, "Values"), ...rows, hint);
    this.#variables.hidden = variables.length === 0;
  }
}
