import { strToU8, zipSync } from "fflate";

export const number = (address, text) => `<c r="${address}"><v>${text}</v></c>`;
export const words = (address, text) => `<c r="${address}" t="inlineStr"><is><t>${text}</t></is></c>`;
export const row = (line, ...cells) => `<row r="${line}">${cells.join("")}</row>`;

/** `edit` may change the XML of each part. */
export function workbook(sheets, edit = (xml) => xml) {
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
  ];
  return zipSync(Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(edit(xml))])));
}
