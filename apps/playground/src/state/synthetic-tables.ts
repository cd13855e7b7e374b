// Made-up tables for the gallery. Only + − × ÷ are used, so every engine writes the same ones.

import { lehmerRandom } from "@tightbound/interval/internal";

/** Roughly normal noise: a sum of draws from Lehmer's generator. */
function noiseFrom(seed: number): () => number {
  const uniform = lehmerRandom(seed - 1);
  return () => (uniform() + uniform() + uniform() - 1.5) * 2;
}

export function turbineTable(): string {
  const noise = noiseFrom(2024);
  const rows = Array.from({ length: 40 }, (_, at) => {
    const speed = 2 + at / 2;
    const cube = (speed * speed * speed) / 900;
    return `${speed.toFixed(1)},${((2000 * cube * cube) / (1 + cube * cube) + 60 + 35 * noise()).toFixed(0)}`;
  });
  return ["wind [m/s],power [kW]", ...rows].join("\n");
}

export function parcelTable(): string {
  const noise = noiseFrom(1788);
  const rows = Array.from({ length: 600 }, (_, at) => {
    const [mass, spread, distance] = at % 5 < 2 ? [3, 0.5, 900] : [7, 1.2, 1700];
    return `${(mass + spread * noise()).toFixed(2)},${(distance + 200 * noise()).toFixed(0)}`;
  });
  return ["mass [kg],distance [km]", ...rows].join("\n");
}
