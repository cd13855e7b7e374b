/**
 * Of jobs, results and checkpoints. Raise it whenever the fields or the order of the numbers change, and when a
 * wrong answer is mended, so that no worker with the fault takes part in a run.
 *
 * Version 1 was written by code that could lose solutions of formulas with branches. Version 3 added integers
 * to the problem, and to the optimiser's boxes one for each step of a formula.
 */
export const FORMAT_VERSION = 3;
