import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { sourceAliases } from "../../tooling/workspace.ts";

// The libraries are bundled from their sources, so this build waits for none of theirs and needs no workspace links.
export default defineConfig({
  root: fileURLToPath(new URL(".", import.meta.url)),
  base: "./",
  logLevel: "warn",
  resolve: { alias: sourceAliases() },
  build: {
    // The command's build copies all of dist, which gives it a folder named playground.
    outDir: "dist/playground",
    emptyOutDir: true,
    target: "es2022",
    modulePreload: false,
    license: { fileName: "licenses.txt" },
    reportCompressedSize: false,
    // One script holds the worker too, so that a loaded page never needs its server again.
    chunkSizeWarningLimit: 3000,
  },
});
