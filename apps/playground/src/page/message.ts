import { messageParts, type Setting, settingLabel } from "../state/message-parts.ts";
import { button, type Child, element } from "./dom.ts";

/** A message in which each option is a button, named as the form names it. */
export function messageNodes(message: string, onSetting: (setting: Setting) => void): Child[] {
  return messageParts(message).map((part) => {
    if (typeof part === "string") return part;
    if ("code" in part) return element("code", {}, part.code);
    const node = button(settingLabel(part), () => onSetting(part));
    node.className = "setting";
    return node;
  });
}
