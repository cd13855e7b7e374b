import { strToU8, zipSync } from "fflate";

export const number = (address, text) => `<c r="${address}"><v>${text}</v></c>`;
export const words = (address, text) => `<c r="${address}" t="inlineStr"><is><t>${text}</t></is></c>`;
export const row = (line, ...cells) => `<row r="${line}">${cells.join("")}</row>`;

/** `edit` may change the XML of each part, and `more` adds parts by their paths. */
export function workbook(sheets, edit = (xml) => xml, more = {}) {
  const each = (write) => Object.keys(sheets).map(write).join("");
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet";
  const parts = [
    [
      "xl/workbook.xml",
      `<workbook><sheets>${each((name, at) => `<sheet name="${name}" r:id="r${at}"/>`)}</sheets></workbook>`,
    ],
    [
      "xl/_rels/workbook.xml.rels",
      `<Relationships>${each((_, at) => `<Relationship Id="r${at}" Type="${type}" Target="s${at}.xml"/>`)}</Relationships>`,
    ],
    ...Object.values(sheets).map((rows, at) => [
      `xl/s${at}.xml`,
      `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`,
    ]),
    ...Object.entries(more),
  ];
  return zipSync(Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(edit(xml))])));
}

/** An .ods file with these tables, in which the style "hidden" hides a sheet. */
export function spreadsheet(tables, edit = (xml) => xml) {
  const styles =
    '<office:automatic-styles><style:style style:name="hidden"><style:table-properties table:display="false"/></style:style></office:automatic-styles>';
  const body = `<office:body><office:spreadsheet>${tables}</office:spreadsheet></office:body>`;
  return zipSync({
    "content.xml": strToU8(edit(`<office:document-content>${styles}${body}</office:document-content>`)),
  });
}

export const odsTable = (name, rows, style = "shown") =>
  `<table:table table:name="${name}" table:style-name="${style}">${rows.join("")}</table:table>`;
export const odsRow = (cells, count = 1) =>
  `<table:table-row table:number-rows-repeated="${count}">${cells.join("")}</table:table-row>`;
export const odsCell = (attributes, inside = "") =>
  `<table:table-cell ${attributes}>${inside}</table:table-cell>`;
export const odsNumber = (value, count = 1) =>
  odsCell(`table:number-columns-repeated="${count}" office:value-type="float" office:value="${value}"`);
