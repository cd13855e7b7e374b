import { InvalidArgumentError } from "@tightbound/interval";
import { type Random, requireInteger, requireRecord, seededRandom } from "@tightbound/interval/internal";
import type { SeedOptions } from "../../seed-options.ts";
import { roughDot } from "./rows.ts";
import { type ConvexSet, isWhole, requireSet } from "./set.ts";

/** Options of `sample`. */
export interface SampleOptions extends SeedOptions {
  /** Take ξ on the sphere, or on the faces of the cube. Default: false. */
  readonly boundary?: boolean;
}

const MAX_SAMPLES = 10_000_000;

/** Independent normal coordinates (Box and Muller) point in a uniform direction. */
function inBall(dimension: number, isOnBoundary: boolean, random: Random): number[] {
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const direction = Array.from({ length: dimension }, normal);
  const radius = isOnBoundary ? 1 : random() ** (1 / dimension);
  const size = Math.sqrt(roughDot(direction, direction)) || 1;
  return direction.map((entry) => (radius * entry) / size);
}

function inCube(dimension: number, isOnBoundary: boolean, random: Random): number[] {
  const point = Array.from({ length: dimension }, () => 2 * random() - 1);
  if (isOnBoundary) point[Math.floor(random() * dimension)] = random() < 0.5 ? -1 : 1;
  return point;
}

/**
 * Random points center + generators·ξ with ξ uniform, which makes them uniform in a set with as many generators as
 * axes. They are computed in floating point, so one may be a rounding error outside.
 */
export function sample(set: ConvexSet, count: number, options: SampleOptions = {}): number[][] {
  requireSet("set", set);
  if (isWhole(set)) throw new InvalidArgumentError("set: the whole space cannot be sampled");
  const { seed, boundary = false } = requireRecord("options", options);
  const [random, draw] = [seededRandom(seed), set.kind === "ellipsoid" ? inBall : inCube];
  return Array.from({ length: requireInteger("count", count, 0, MAX_SAMPLES) }, () => {
    const coordinates = draw(set.generators[0].length, boundary, random);
    return set.generators.map((row, axis) => set.center[axis] + roughDot(row, coordinates));
  });
}
