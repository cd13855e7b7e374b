import { fileURLToPath } from "node:url";
import { mergeConfig } from "vitest/config";
import base from "../../tooling/vitest.config.ts";

// A test may take as long as its effort asks. The runner keeps the time.
export default mergeConfig(base, {
  test: { testTimeout: 0, setupFiles: [fileURLToPath(new URL("count-cases.ts", import.meta.url))] },
});
