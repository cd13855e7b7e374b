// Long files as people save them, with every kind of odd line after the rows from which the layout is learnt.
import fc from "fast-check";
import { SAMPLE_LINES } from "../src/limits.ts";

const list = (...texts) => texts.join("¦").split("¦");
const PLAIN = list("1¦0¦-0¦-3¦+2¦0.5¦-12.75¦1.234¦-98.760¦0.125¦2.5e-3¦1E5¦007.50¦980");
const LONG = list("0.12345678901234567¦123456789012345678901234.5¦0.1000000000000000055511151231257827");
const EXTREME = list("1e-320¦1e400¦-1e-400¦0e999¦1e308¦5.¦.5¦1.e2¦123456789012345.6¦12345678901234.5");
const MISSING = list("¦¦NA¦n/a¦NaN¦inf¦e¦-¦#N/A¦?¦1e¦1.2.3¦--1¦1 2¦.¦+");
const SPELLED = list("1.5±0.1¦[1,2]¦[1;2]¦1/3¦0x10¦'5¦−3¦５¦5%¦(5)¦1 234¦5-¦1d2");
const WORDS = list(
  "a¦Oslo¦two words¦2024-03-01¦2024-03-01T10:00:00Z¦01.02.2024¦naïve¦東京¦😀¦a\\b",
  "=1+1¦+x¦-x¦@home¦-5¦-1,5¦1,5¦1.234,5¦1.234¦1,5e3¦a;=b¦a; -x¦a; b¦a;-1",
  'x,y¦a|b¦5" disk¦"¦"q" r¦ "q¦(a)¦(open¦shut)¦[a¦b]¦f(x¦¦ ¦ pad ',
  "＝1¦\u00a0x¦x\u00a0¦1\u202f000¦x\u3000¦a\ufeffb¦a\tb¦a\x1ab¦a\x7f¦a\u2028b",
  "Total¦TOTAL:¦Sub-total Général¦ИТОГО¦合计¦Summer¦name¦x¦#7¦%¦//¦```¦---",
  "two\nlines¦one\n1,2,3\n4;5;6\nend¦cr\r\nlf¦a long remark that takes more than two vectors; =truly",
);
const LINES = list("¦ ¦# note¦# 1,2,3¦\t# 1¦-----¦Total,1,2¦Source: us¦```¦1¦,,¦\x1a");

const pick = (...lists) => fc.constantFrom(...lists.flat());
const rarely = (usual, rare, weight) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });

const style = fc.record({
  delimiter: pick([",", ",", ";", "\t", "|", " "]),
  lineEnd: pick(["\n", "\n", "\r\n"]),
  hasCommas: fc.boolean(),
  quotes: pick(["needed", "needed", "text", "all"]),
  names: pick([
    ["x", "y"],
    ["id", "x", "y"],
    ["name", "x", "y"],
    ["x", "name", "y", "note"],
    ["", "x", "", "y", ""],
    ["name", "2024", "x", "y"],
  ]),
  // Only 1.234 leaves the decimal mark open.
  usual: pick(["1.5", "1.5", "7", "1.234"]),
  start: pick(["", "\ufeff", "# made today\n"]),
  hasLastEnd: fc.boolean(),
  hasNextTable: rarely(fc.constant(false), fc.constant(true), 3),
});

const row = fc.record({
  numbers: fc.array(rarely(pick(PLAIN), pick(LONG, EXTREME, MISSING, SPELLED), 4), {
    minLength: 2,
    maxLength: 2,
  }),
  words: fc.array(rarely(pick(["a", "b7"]), pick(WORDS), 1), { minLength: 2, maxLength: 2 }),
  form: rarely(
    fc.constant(""),
    pick(["short", "long", "points", "points", "padded", "bare", "header", "cr", "latin1", "line"]),
    5,
  ),
  line: pick(LINES),
  // A line among other odd ones would go their way, whatever it holds.
  usualAfter: pick([0, 1, 3, 3, 3, 3]),
  repeats: rarely(fc.constant(1), fc.integer({ min: 2, max: 50 }), 15),
});

function fileOf(
  { delimiter, lineEnd, hasCommas, quotes, names, usual, start, hasLastEnd, hasNextTable },
  rows,
) {
  const isSpaced = delimiter === " ";
  const shown = isSpaced ? names.filter(Boolean) : names;
  const marked = (number) => (hasCommas && !isSpaced ? number.replace(/(?<=\d)\.(?=\d)/, ",") : number);
  const quoted = (cell, isText) => {
    const isNeeded = cell.includes(delimiter) || /["\n]/.test(cell);
    const isAsked = !isSpaced && (quotes === "all" || (quotes === "text" && isText));
    return isNeeded || isAsked ? `"${cell.replaceAll('"', '""')}"` : cell;
  };
  const header = shown.map((name) => quoted(name, true)).join(delimiter);
  const lineOf = ({ numbers, words, form, line }, id) => {
    if (form === "line" || form === "header") return form === "line" ? line : header;
    const given = {
      x: form === "points" ? numbers[0] : marked(numbers[0]),
      y: marked(numbers[1]),
      name: words[0],
      note: words[1],
      id,
      2024: "2024",
    };
    const cells = shown.map((name) => {
      const cell = String(given[name] ?? "");
      return form === "bare" && !cell.includes('"') ? cell : quoted(cell, name.startsWith("n"));
    });
    if (form === "short") cells.pop();
    if (form === "long") cells.push(words[1].replaceAll('"', ""));
    return cells.join(form === "padded" ? ` ${delimiter} ` : delimiter);
  };
  const first = { numbers: [hasCommas && usual === "1.234" ? "1.5" : usual, "2"], words: ["a", "b"] };
  const pieces = [Buffer.from(start + header + lineEnd)];
  for (let id = 0; id < SAMPLE_LINES; id++) pieces.push(Buffer.from(lineOf(first, id) + lineEnd));
  const head = Buffer.concat(pieces.splice(0));
  for (const [id, each] of rows.entries()) {
    const text = lineOf(each, id) + (each.form === "cr" ? "\r" : lineEnd);
    const isLegacy = each.form === "latin1" && /^[ -ÿ\s]*$/.test(text) && !/[\u0100-\uffff]/.test(text);
    pieces.push(Buffer.from(text.repeat(each.repeats), isLegacy ? "latin1" : "utf8"));
    pieces.push(Buffer.from((lineOf(first, id) + lineEnd).repeat(each.usualAfter)));
  }
  const next = ["", "Second", ["p", "q", "r"].join(delimiter), ...Array(40).fill([1, 2, 3].join(delimiter))];
  pieces.push(
    Buffer.from((hasNextTable ? next.join(lineEnd) : lineOf(first, 1)) + (hasLastEnd ? lineEnd : "")),
  );
  return { head, tail: Buffer.concat(pieces) };
}

/** The chunks of such a file, which has the columns x and y. */
export const nastyFile = fc
  .tuple(
    fc.noBias(style),
    fc.noBias(fc.array(row, { minLength: 1, maxLength: 1200, size: "max" })),
    fc.array(pick([1, 2, 7, 100, 1000, 5000, 100_000]), { minLength: 1, maxLength: 4 }),
  )
  .map(([chosen, rows, sizes]) => {
    const { head, tail } = fileOf(chosen, rows);
    const chunks = [head];
    for (let at = 0, k = 0; at < tail.length; at += chunks.at(-1).length)
      chunks.push(tail.subarray(at, at + (k++ < 300 ? sizes[k % sizes.length] : 5000)));
    return { chunks, [fc.toStringMethod]: () => JSON.stringify([chosen, sizes, tail.toString()]) };
  });

/** Files that each hold every odd cell and line once, which a few random files would not. */
export function thoroughFiles() {
  const usual = { numbers: ["1", "2"], words: ["a", "b"], form: "", repeats: 1, usualAfter: 3 };
  const rows = [
    ...[...PLAIN, ...LONG, ...EXTREME, ...MISSING, ...SPELLED].flatMap((number) =>
      ["", "points"].map((form) => ({ ...usual, form, numbers: [number, "2"] })),
    ),
    ...WORDS.flatMap((word) => ["", "bare"].map((form) => ({ ...usual, form, words: [word, word] }))),
    ...LINES.map((line) => ({ ...usual, form: "line", line })),
    ...["short", "long", "padded", "header", "cr"].map((form) => ({ ...usual, form })),
    { ...usual, form: "latin1", words: ["é", "ü"] },
  ];
  const plain = { lineEnd: "\n", quotes: "needed", usual: "1.5", start: "", hasLastEnd: true };
  const styles = [
    { ...plain, delimiter: ",", names: ["name", "2024", "x", "y"], hasNextTable: true },
    { ...plain, delimiter: ";", names: ["x", "name", "", "y", "note"], hasCommas: true, lineEnd: "\r\n" },
    { ...plain, delimiter: " ", names: ["name", "x", "y"] },
  ];
  return styles.map((each) => ({ chunks: Object.values(fileOf(each, rows)) }));
}
