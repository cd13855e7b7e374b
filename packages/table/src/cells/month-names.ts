// Months by name, in English, German, French, Spanish, Italian, Portuguese and Dutch.

const MONTHS: readonly (readonly string[])[] = [
  ["january", "janner", "janvier", "enero", "gennaio", "janeiro", "januari"],
  ["february", "fevrier", "febrero", "febbraio", "fevereiro", "februari"],
  ["march", "marz", "mrz", "mars", "marzo", "marco", "maart", "mrt"],
  ["april", "avril", "abril", "aprile"],
  ["may", "mai", "mayo", "maggio", "maio", "mei"],
  ["june", "juni", "juin", "junio", "giugno", "junho"],
  ["july", "juli", "juillet", "julio", "luglio", "julho"],
  ["august", "aout", "agosto", "augustus"],
  ["september", "septembre", "septiembre", "settembre", "setembro"],
  ["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
  ["november", "novembre", "noviembre", "novembro"],
  ["december", "dezember", "decembre", "diciembre", "dicembre", "dezembro"],
];

/** From 1 to 12, for a name or at least its first three letters, if they fit one month only. */
export function monthNumber(word: string): number | undefined {
  if (word.length < 3) return undefined;
  const start = word.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const fits = (names: readonly string[]): boolean => names.some((name) => name.startsWith(start));
  const first = MONTHS.findIndex(fits);
  return first >= 0 && first === MONTHS.findLastIndex(fits) ? first + 1 : undefined;
}
