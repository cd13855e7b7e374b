// A ball is thrown from the ground at an uncertain speed and angle, and the air slows it. When and where does it land?
// Run `npx tsx thrown-ball.ts`, which writes thrown-ball.svg.
import { writeFileSync } from "node:fs";
import { integrate, verifiedIntegrate } from "@tightbound/approx/ode";
import { formatInterval } from "@tightbound/interval";
import { Figure, toSvg } from "@tightbound/paving/figure";

// The states are the place, the speed v and the direction a. The drag is k·v², in metres and seconds.
const flight = ["x' = v*cos(a)", "y' = v*sin(a)", "v' = -g*sin(a) - k*v^2", "a' = -g*cos(a)/v"];
const known = { x: 0, y: 0, g: "9.81", k: "0.02" };

const throws = verifiedIntegrate(
  flight,
  { ...known, v: "30±1", a: "[40, 45]*pi/180" },
  { to: 10, until: "y <= 0", always: "y < 15" },
);
const { met, time, states } = throws.event ?? {};
if (met !== "all" || !time || !states) throw new Error("not every throw is proved to land");
console.log("time", formatInterval(time, { digits: 4 }));
console.log("distance", formatInterval(states.x, { digits: 4 }));
console.log("stays below a roof at 15 m:", throws.always?.verdict);

const middle = integrate(flight, { ...known, v: 30, a: "42.5*pi/180" }, { to: time.hi });
const [x, y] = middle.trajectory.columns;
const figure = new Figure({
  title: "A ball thrown at 30 ± 1 m/s and 40° to 45°, with drag",
  aspect: "equal",
  x: { label: "distance (m)" },
  y: { label: "height (m)", range: [0, 20] },
})
  .tube(throws, { variables: ["x", "y"], label: "bounds at each time", color: "#a6cee6", fill: "#a6cee6" })
  .line(x, y, { label: "the middle throw", color: "#0072b2" })
  .line([states.x.lo, states.x.hi], [0, 0], { label: "proved landing zone", color: "#d55e00", lineWidth: 8 });
writeFileSync("thrown-ball.svg", toSvg(figure));
