import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { workspacePackages, workspaceRoot } from "../../tooling/workspace.ts";

/** Every Markdown page of the manual, by its path from the root. */
export function pages(root = workspaceRoot) {
  const packages = workspacePackages(root).map(({ directory }) => relative(root, directory));
  return [".", "docs", "examples", ...packages]
    .flatMap((folder) => readdirSync(join(root, folder)).map((name) => join(folder, name)))
    .filter((path) => path.endsWith(".md") && !path.endsWith("CHANGELOG.md"))
    .map((path) => ({ path, text: readFileSync(join(root, path), "utf8") }));
}

export function codeBlocks(text, language) {
  return Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms")), (match) => ({
    code: match[1],
    line: text.slice(0, match.index).split("\n").length,
  }));
}

/** The commands of a page's `console` blocks. One exits with 0 unless an `echo $?` after it shows otherwise. */
export function documentedCommands(text) {
  const entries = codeBlocks(text, "console")
    .flatMap(({ code }) => code.split(/^\$ /m).slice(1))
    .map((entry) => entry.trimEnd().split("\n"));
  return entries
    .map(([command, ...lines], index) => {
      const [next, shown] = entries[index + 1] ?? [];
      return { command, lines, status: next === "echo $?" ? Number(shown) : 0 };
    })
    .filter(({ command }) => command !== "echo $?");
}
