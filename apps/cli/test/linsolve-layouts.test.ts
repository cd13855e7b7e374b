import { expect, test } from "vitest";
import { encloses, ratio } from "../../../tooling/testing/rational.ts";
import { tightbound } from "./in-process.ts";

const linsolve = (files, ...args) =>
  tightbound(["linsolve", ...Object.keys(files), "--json", ...args], { files });

/** 4x + y = 1 and x + 3y = 2. */
function expectElevenths({ stdout }) {
  const { x } = JSON.parse(stdout);
  expect(x.map((entry, at) => encloses(entry.re ?? entry, ratio([1n, 7n][at], 11n)))).toEqual([true, true]);
}

const [PLAIN_A, PLAIN_B, LABELLED_A] = ["4,1\n1,3\n", "1\n2\n", "r,a,b\nfirst,4,1\nsecond,1,3\n"];

test.each([
  [LABELLED_A, "r,v\nsecond,2\nfirst,1\n"],
  [LABELLED_A, "Second,2\nFIRST,1\n"],
  ["a,b,r\n4,1,first\n1,3,second\n", "r,v,remarks\nsecond,2,checked\nfirst,1,\n"],
  [LABELLED_A, "second,first\n2,1\n"],
  [",a,b\n0,4,1\n1,1,3\n", PLAIN_B],
  [",a,b\n0,4,1\n1,1,3\n", ",v\n1,2\n0,1\n"],
  [",0,1\n0,4,1\n1,1,3\n", ",0\n0,1\n1,2\n"],
  ['"","V1","V2"\n"1",4,1\n"2",1,3\n', PLAIN_B],
  ['"","V1","V2"\n"1",4,1\n"2",1,3\n', ",v\n0,1\n1,2\n"],
  [PLAIN_A, '"","x"\n"1",1\n"2",2\n'],
  ["id,a,b\n17,4,1\n5,1,3\n", "id,v\n5,2\n17,1\n"],
  ["[[4,1],[1,3]]\n", PLAIN_B],
  ["[[4. 1.]\n [1. 3.]]\n", "[1. 2.]\n"],
  ["array([[4, 1],\n       [1, 3]], dtype=int32)\n", "array([1, 2])"],
  ["[[4. +0.j 1.+0.j]\n [1.+0.j 3.+0.j]]", "[[1]\n [2]]"],
  ['[\r\n [\r\n  "4",\r\n  1\r\n ],\r\n [1, 3]\r\n]\r\n', "[\n 1,\n 2\n]\n"],
  ["{{4, 1}, {1, 0.3*^1}}", "{1, 4/2}"],
  ["% stiffness\nA = [4, 1; 1, 3];\n", "b = [1 2]';\n"],
  ["[4 1\n 1 3]", "[1;2]"],
  [PLAIN_A, "[1] 1 2\n"],
  ["A =\n\n Common scale factor is 1000\n\n 0.004 0.001\n 0.001 0.003\n", PLAIN_B],
  ["[4,1;1,3]", "[1,2]"],
  ["4 1; 1 3\n", "1; 2\n"],
  ["4 1;\n1 3;\n", PLAIN_B],
  ["A =\n\n   1.0e+03 *\n\n    0.0040    0.0010\n    0.0010    0.0030\n", PLAIN_B],
  ["     [,1] [,2]\n[1,]    4    1\n[2,]    1    3\n", PLAIN_B],
  [Buffer.from("\ufeff[[4,1],[1,3]]", "utf16le"), PLAIN_B],
  ["%%MatrixMarket matrix array unsigned-integer symmetric\n2 2\n4\n1\n3\n", PLAIN_B],
  ["Units: [kN]\n4.0,1\n1,3.0\n", PLAIN_B],
  [",a,b\n,-,-\np,4,1\nq,1,3\n", "v\n-\n1\n2\n"],
  ["r,a,b\n1a,4,1\n1b,1,3\n", "r,v\n1b,2\n1a,1\n"],
  ["kr1,4,1\nkr2,1,3\n", "kr2,2\nkr1,1\n"],
  ["```csv\n4,1\n1,3\n```\n", "```\n1\n2\n```\n"],
  ["```python\n[[4,1],[1,3]]\n```\n", "~~~\n[1, 2]\n~~~"],
  ["4,1,1\n1,3,2\n"],
  [",a,b,v\n0,4,1,1\n1,1,3,2\n"],
  ["4 1 | 1\n1 3 | 2\n"],
  ["[4 1 | 1; 1 3 | 2]"],
  ["[[4,1,1],[1,3,2]]"],
])("%j and %j are read without a word", async (A, B) => {
  const result = await linsolve(typeof B === "string" ? { A, B } : { A });
  expect(result.stderr).toBe("");
  expectElevenths(result);
});

test("a matrix may be typed in place of a file's name", async () => {
  expectElevenths(await tightbound(["linsolve", "-4 -1; 1 3", "-1 2", "--json"]));
});

test("names that R wrote without a corner cell belong to the numbers", async () => {
  const result = await linsolve({ A: '"a" "b"\n"p" 4 1\n"q" 1 3\n', B: PLAIN_B });
  expectElevenths(result);
  expect(JSON.parse(result.stdout).unknowns).toEqual(["a", "b"]);
});

test.each([
  [LABELLED_A, "p,1\nq,2\n", 'B: row 1 is labelled "p", where A has "first"; rows are paired by position'],
  ["a,b\n4,1\n1,3\n", "b,1\na,2\n", 'where A has "a" in its header'],
  ["0,4,1\n1,1,3\n", "1,2\n0,1\n", "B: the first column is taken for row numbers"],
  ["0,1\n4,1\n1,3\n", "0\n1\n2\n", "A: the first row is taken for column numbers"],
])("%j and %j are read with a warning", async (A, B, message) => {
  const result = await linsolve({ A, B });
  expect(result.stderr).toContain(message);
  expectElevenths(result);
});

test.each([
  ["2\n", "[2,4]\n", [1n, 2n]],
  ["2 0\n0 1\n", "[2,4]\n[0,1]\n", [1n, 2n]],
  ["2 0\n0 1\n", "1 200; 3 400\n", [600n]],
])("%j and %j are still tables", async (A, B, values) => {
  const [first] = JSON.parse((await linsolve({ A, B })).stdout).x;
  for (const value of values) expect(encloses(first, ratio(value))).toBe(true);
});

test.each([
  [{ A: LABELLED_A, B: "second,2\nthird,1\n" }, "give each row a label of its own"],
  [{ A: "[[4,1],[1]]", B: PLAIN_B }, "A: row 2 has the length 1, but row 1 has 2"],
  [{ A: PLAIN_A, B: "u,v\n1,NaN\n2,NaN\n" }, '"NaN" is not a number'],
  [{ A: "[[4,1],[1,3]", B: PLAIN_B }, "is never closed"],
  [{ A: "[[4,,1],[1,3]]", B: PLAIN_B }, "a number is missing"],
  [{ A: "[[4 ... 1]\n [1 ... 3]]", B: PLAIN_B }, "numbers that were left out"],
  [{ A: "[[4,1],[1,3x]]", B: PLAIN_B }, 'A: row 2, column 2: "3x" is not a number'],
  [{ A: "[[4,1],[1,3]]\n[[1,0],[0,1]]", B: PLAIN_B }, "expected one matrix"],
  [{ A: "4,1,1\n7,3,2\n", B: PLAIN_B }, "give no B"],
  [{ A: ",a,b\n0,4,1\n1,1,3\n" }, "give the right-hand side as a second file"],
])("%j is refused", async (files, message) => {
  expect(await linsolve(files)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("a column id of B is a right-hand side, unless it counts the rows", async () => {
  const run = (b) => tightbound(["linsolve", "A.csv", "b.csv"], { files: { "A.csv": PLAIN_A, "b.csv": b } });
  const currents = await run("id,iq\n5,1\n7,2\n");
  expect(currents).toMatchObject({
    stderr: "",
    stdout: expect.stringMatching(/id +x1 +0\.727.*iq +x1 +0\.0909/s),
  });
  const counted = await run("id,iq\n1,1\n2,2\n");
  expect(counted.stderr).toMatch(/b\.csv: the column "id" is taken for row numbers; rename it/);
  expect(counted.stdout).not.toContain("side");
  expect(await run("d,iq\n1,1\n2,2\n")).toMatchObject({
    stderr: "",
    stdout: expect.stringMatching(/^d +x1/m),
  });
});
