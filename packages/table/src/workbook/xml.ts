// XML as a run of events, with the prefixes of namespaces dropped.

/// <reference path="./saxen.d.ts" />

import { decode, Parser } from "saxen";
import { MAX_XML_DEPTH } from "../limits.ts";

/** The value of an attribute of the element that has just opened, by its name without a prefix. */
export type Attributes = (name: string) => string | undefined;

export interface XmlListener {
  /** The root has depth 1. */
  open(name: string, attribute: Attributes, depth: number): void;
  close?(name: string, depth: number): void;
  text?(text: string): void;
  /** Asked after each element. */
  isDone?(): boolean;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** saxen cuts a character's number to 16 bits, so those above are decoded first. */
function decoded(text: string): string {
  if (!text.includes("&")) return text;
  return decode(
    text.replace(/&#(x[\da-f]{5}|\d{5,6});/gi, (reference, digits) => {
      const point = Number(`0${digits}`);
      return point > 0xffff ? String.fromCodePoint(point) : reference;
    }),
  );
}

/** XML spells a boolean as a digit or as a word. */
export const isTrue = (value: string | undefined): boolean => value === "1" || value === "true";
export const isFalse = (value: string | undefined): boolean => value === "0" || value === "false";

/** @throws a plain `Error` if the XML is malformed. */
export function scanXml(bytes: Uint8Array, listener: XmlListener): void {
  let depth = 0;
  let attributes: () => Record<string, string>;
  const attribute: Attributes = (name) => {
    const all = attributes();
    if (all[name] !== undefined) return decoded(all[name]);
    for (const key in all) if (key.endsWith(name) && localName(key) === name) return decoded(all[key]);
    return undefined;
  };
  const fail = (error: Error): never => {
    throw error;
  };
  const parser = new Parser();
  parser.on("error", fail).on("warn", fail);
  parser.on("openTag", (name, lazyAttributes) => {
    if (++depth > MAX_XML_DEPTH) throw new Error(`elements are nested more than ${MAX_XML_DEPTH} deep`);
    attributes = lazyAttributes;
    listener.open(localName(name), attribute, depth);
  });
  parser.on("closeTag", (name) => {
    listener.close?.(localName(name), depth);
    depth--;
    if (listener.isDone?.()) parser.stop();
  });
  parser.on("text", (text) => listener.text?.(decoded(text)));
  parser.on("cdata", (text) => listener.text?.(text));
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  parser.parse(new TextDecoder(encoding).decode(bytes));
}
