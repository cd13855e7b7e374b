import { button, element, fill } from "./dom.ts";

/** Lets a file take the place of a text area: chosen with a button, or dropped anywhere on `target`. */
export function tableDrop(
  target: HTMLElement,
  text: HTMLElement,
  initial: File | undefined,
  onChange: (file: File | undefined) => void,
): HTMLElement {
  const bar = element("div", { class: "file-bar" });
  const picker = element("input", { type: "file", hidden: "" });
  const chooser = button("Open a file…", () => picker.click());
  const show = (file: File | undefined): void => {
    text.hidden = file !== undefined;
    const remove = file && button("×", () => choose(undefined), "Remove the file");
    fill(
      bar,
      picker,
      chooser,
      element("span", {}, file?.name ?? "or drop CSV, xlsx, ods, Parquet, Arrow or JSON"),
      remove,
    );
  };
  const choose = (file: File | undefined): void => {
    picker.value = "";
    show(file);
    chooser.focus();
    onChange(file);
  };
  picker.addEventListener("change", () => picker.files?.[0] && choose(picker.files[0]));
  target.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    target.classList.add("dropping");
  });
  target.addEventListener("dragleave", () => target.classList.remove("dropping"));
  target.addEventListener("drop", (event) => {
    target.classList.remove("dropping");
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    // The target of one field may lie within that of another.
    event.stopPropagation();
    choose(file);
  });
  show(initial);
  return bar;
}
