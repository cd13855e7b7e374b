import { defineConfig } from "vitest/config";
import shared from "../../tooling/vitest.config.ts";

// These tests read the history, which `npm test` must not need.
export default defineConfig({ ...shared, test: { ...shared.test, include: ["released/*.test.ts"] } });
