// How a user's text is quoted in a message.

/** An excerpt shows this many characters on either side of the start. */
export const CONTEXT = 40;

/** Control and direction characters, which would steer a terminal if a message repeated them. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/** The text with a space for each of them. */
export function blanked(text: string): string {
  return text.replace(UNPRINTABLE, " ");
}

/** Text on one line, with the middle left out if it is long. */
export function abridge(text: string): string {
  const short = text.length > 2 * CONTEXT ? `${text.slice(0, CONTEXT)}…${text.slice(1 - CONTEXT)}` : text;
  return blanked(short).replace(/\s+/g, " ");
}
