// The structure of an .xlsx workbook (ECMA-376): its list of sheets, and the strings and formats that they share.

import { quoted } from "../errors.ts";
import { MAX_SHEETS, MAX_WORKBOOK_CELLS } from "../limits.ts";
import { type Archive, damaged, partKey, tooLarge } from "./archive.ts";
import { CellBudget, Grid, type Sheet } from "./grid.ts";
import { builtInFormat, formatOfCode, type TimeFormat } from "./times.ts";
import { RichText, type SheetContext, WorksheetReader } from "./xlsx-sheet.ts";
import { isFalse, isTrue } from "./xml.ts";

interface Relationship {
  /** The last word of its type, such as "worksheet". */
  readonly kind: string;
  readonly path: string;
}

function resolved(folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of (target.startsWith("/") ? target : folder + target).split("/")) {
    if (step === "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

/** The parts that a part refers to, by their identifiers. The empty path stands for the archive itself. */
function relationshipsOf(archive: Archive, part: string): Map<string | undefined, Relationship> {
  const folder = part.slice(0, part.lastIndexOf("/") + 1);
  const list = `${folder}_rels/${part.slice(folder.length)}.rels`;
  const found = new Map<string | undefined, Relationship>();
  if (!archive.has(list)) return found;
  archive.scan(list, {
    open(name, attribute): void {
      if (name !== "Relationship") return;
      const type = attribute("Type") ?? "";
      const kind = type.slice(type.lastIndexOf("/") + 1);
      found.set(attribute("Id"), { kind, path: resolved(folder, attribute("Target") ?? "") });
    },
  });
  return found;
}

function pathOf(relationships: Map<unknown, Relationship>, wanted: string, usual: string): string {
  return [...relationships.values()].find(({ kind }) => kind === wanted)?.path ?? usual;
}

function readStrings(archive: Archive, path: string): string[] {
  const strings: string[] = [];
  if (!archive.has(path)) return strings;
  const rich = new RichText();
  archive.scan(path, {
    open: (name) => rich.mark(name, true),
    text: (text) => rich.add(text),
    close(name): void {
      if (name !== "si") rich.mark(name, false);
      else if (strings.push(rich.take()) > MAX_WORKBOOK_CELLS) throw tooLarge(`${MAX_WORKBOOK_CELLS} cells`);
    },
  });
  return strings;
}

function readFormats(archive: Archive, path: string): (TimeFormat | undefined)[] {
  if (!archive.has(path)) return [];
  const defined = new Map<number, TimeFormat | undefined>();
  const used: number[] = [];
  // Named styles and conditional formats have elements of the same names, in other sections.
  let section = "";
  archive.scan(path, {
    open(name, attribute, depth): void {
      if (depth === 2) section = name;
      else if (name === "xf" && section === "cellXfs") used.push(Number(attribute("numFmtId")));
      else if (name === "numFmt" && section === "numFmts")
        defined.set(Number(attribute("numFmtId")), formatOfCode(attribute("formatCode") ?? ""));
    },
  });
  return used.map((id) => (defined.has(id) ? defined.get(id) : builtInFormat(id)));
}

function readWorkbookPart(archive: Archive, path: string) {
  const listed: { name: string; isHidden: boolean; id?: string }[] = [];
  let isFrom1904 = false;
  let calculation = "done" as SheetContext["calculation"];
  archive.scan(path, {
    open(name, attribute, depth): void {
      // An extension has a `workbookPr` of its own, further down.
      if (name === "workbookPr" && depth === 2) isFrom1904 = isTrue(attribute("date1904"));
      else if (name === "calcPr") {
        const isManual = attribute("calcMode") === "manual" && isFalse(attribute("calcOnSave"));
        // XlsxWriter leaves out the request in manual mode, but always names this engine.
        const isRequested =
          isTrue(attribute("fullCalcOnLoad")) || (isManual && attribute("calcId") === "124519");
        if (isRequested) calculation = "requested";
        else if (isManual || isFalse(attribute("calcCompleted"))) calculation = "skipped";
      } else if (name === "sheet" && depth === 3) {
        const isHidden = /hidden/i.test(attribute("state") ?? "");
        listed.push({ name: attribute("name") ?? "", isHidden, id: attribute("id") });
        if (listed.length > MAX_SHEETS) throw tooLarge(`${MAX_SHEETS} sheets`);
      }
    },
  });
  return { listed, isFrom1904, calculation };
}

/** Undefined if the archive is no .xlsx workbook. */
export function xlsxSheets(archive: Archive): Sheet[] | undefined {
  const main = pathOf(relationshipsOf(archive, ""), "officeDocument", "xl/workbook.xml");
  if (!archive.has(main)) return undefined;
  const { listed, ...settings } = readWorkbookPart(archive, main);
  if (listed.length === 0) return undefined;
  const related = relationshipsOf(archive, main);
  const context: SheetContext = {
    ...settings,
    strings: readStrings(archive, pathOf(related, "sharedStrings", "xl/sharedStrings.xml")),
    formats: readFormats(archive, pathOf(related, "styles", "xl/styles.xml")),
    budget: new CellBudget(),
  };
  const taken = new Set<string>();
  return listed.map(({ name, isHidden, id }) => ({
    name,
    isHidden,
    read(extent): Grid {
      const part = related.get(id);
      if (part === undefined) throw damaged(`the sheet ${quoted(name)} is missing`);
      // Charts, dialogues and macros are listed as sheets too.
      if (part.kind !== "worksheet") return new Grid(context.budget);
      // Otherwise a small file could have one large part parsed thousands of times.
      if (taken.has(partKey(part.path))) throw damaged(`two sheets are stored in ${quoted(part.path)}`);
      taken.add(partKey(part.path));
      const reader = new WorksheetReader(context, extent === "until a number");
      archive.scan(part.path, reader);
      if (!reader.isSheet) throw damaged(`${quoted(part.path)} holds no sheet`);
      return reader.finish();
    },
  }));
}
