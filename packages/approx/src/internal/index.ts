// What our own apps need and users are not promised.

export { coverGraph, type Graph, type GraphCover, type Rectangle } from "../graph-cover.ts";
export { limitsOf, splitRange } from "../integral/ranges.ts";
export { dateCountOf, readTimeScales } from "../model/time-scale.ts";
