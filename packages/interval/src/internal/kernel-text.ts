// The text in which the build embeds a kernel. Equal bytes give equal text, nearly always one character, so gzip shrinks
// it as well as the binary itself: to a third less than base64.
//
// It starts with all 256 bytes in hexadecimal, the commonest first. Then each byte is written as its place in that list:
// one of the first `DIGITS` as a digit, and a later one as a mark for its run of `DIGITS` and a digit.

const FIRST_DIGIT = 35;
const DIGITS = 90;

export function packKernel(binary: Uint8Array): string {
  const counts = new Array<number>(256).fill(0);
  for (const byte of binary) counts[byte]++;
  const order = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const codes: string[] = [];
  for (const [place, byte] of order.entries()) {
    const mark =
      place < DIGITS ? "" : String.fromCharCode(FIRST_DIGIT + DIGITS - 1 + Math.floor(place / DIGITS));
    codes[byte] = mark + String.fromCharCode(FIRST_DIGIT + (place % DIGITS));
  }
  const list = order.map((byte) => byte.toString(16).padStart(2, "0"));
  return list.join("") + Array.from(binary, (byte) => codes[byte]).join("");
}

export function unpackKernel(text: string): Uint8Array<ArrayBuffer> {
  const order = new Uint8Array(256).map((_, place) =>
    Number.parseInt(text.slice(2 * place, 2 * place + 2), 16),
  );
  const binary = new Uint8Array(text.length);
  let length = 0;
  for (let at = 512; at < text.length; at++) {
    let place = text.charCodeAt(at) - FIRST_DIGIT;
    if (place >= DIGITS) place = DIGITS * (place - DIGITS + 1) + text.charCodeAt(++at) - FIRST_DIGIT;
    binary[length++] = order[place];
  }
  return binary.subarray(0, length);
}
