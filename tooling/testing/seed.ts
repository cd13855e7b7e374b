import fc from "fast-check";
import { CI_SEED } from "./soak.ts";

// Property tests repeat exactly. Set TIGHTBOUND_SEED to explore other inputs.
fc.configureGlobal({ seed: Number(process.env.TIGHTBOUND_SEED ?? CI_SEED) });
