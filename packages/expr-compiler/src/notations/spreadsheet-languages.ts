// Spreadsheets in German and French, which have their own names for functions and a decimal comma.

import { tableOf } from "./latex-vocabulary.ts";

/** The English name of each function. */
export const TRANSLATED =
  /* @__PURE__ */ tableOf(`WURZEL:SQRT SUMME:SUM PRODUKT:PRODUCT MITTELWERT:AVERAGE QUADRATESUMME:SUMSQ WENN:IF UND:AND
  ODER:OR NICHT:NOT RUNDEN:ROUND AUFRUNDEN:ROUNDUP ABRUNDEN:ROUNDDOWN KÜRZEN:TRUNC GANZZAHL:INT REST:MOD POTENZ:POWER
  VORZEICHEN:SIGN FAKULTÄT:FACT BOGENMASS:RADIANS GRAD:DEGREES ARCSIN:ASIN ARCCOS:ACOS ARCTAN:ATAN ARCTAN2:ATAN2
  SINHYP:SINH COSHYP:COSH TANHYP:TANH OBERGRENZE:CEILING UNTERGRENZE:FLOOR VRUNDEN:MROUND RMZ:PMT
  RACINE:SQRT SOMME:SUM PRODUIT:PRODUCT MOYENNE:AVERAGE SI:IF ET:AND OU:OR NON:NOT ARRONDI:ROUND ARRONDI.SUP:ROUNDUP
  ARRONDI.INF:ROUNDDOWN TRONQUE:TRUNC ENT:INT PUISSANCE:POWER SIGNE:SIGN DEGRES:DEGREES PLAFOND:CEILING PLANCHER:FLOOR`);

/** A comma before three digits may group thousands, so it shows nothing. `ARCTAN` and its like are English slips too. */
const CLUE = /(?<![\p{L}\d_.$])(?:(?!arc)([\p{L}.]{2,20})\s?\(|(\d{1,99},(?!\d{3}(?!\d))\d))|[();]/giu;

/** Whether a formula has `;`, a translated function, or a comma in a number outside all brackets. */
export function isContinental(text: string, isOwnFunction: (name: string) => boolean): boolean {
  let depth = 0;
  for (const [clue, name, number] of text.matchAll(CLUE)) {
    if (clue === ";" || (number !== undefined && depth === 0)) return true;
    if (name !== undefined && TRANSLATED.has(name.toUpperCase()) && !isOwnFunction(name)) return true;
    if (number === undefined) depth += clue === ")" ? -1 : 1;
  }
  return false;
}
