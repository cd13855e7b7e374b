// Which faults of Redis are worth waiting out, and how each is put to the user.

import type { Address } from "./address.ts";

export const NOT_REDIS = "the server does not answer as Redis does";

/** Replies of a Redis that is starting, busy, full of clients or changing its primary. Scripts put words before them. */
const PASSING_REPLY =
  /(^|-)(LOADING|BUSY|TRYAGAIN|ASK|CLUSTERDOWN|MASTERDOWN|NOREPLICAS|UNBLOCKED|NOSCRIPT) |max number of clients/;
const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/;
const BAD_CERTIFICATE = /CERT/;
const OTHER_PROTOCOL = /Please report this/;

const NO_CLIENT_CERTIFICATE = "Tightbound sends no client certificate, so Redis needs tls-auth-clients no";
/** The first pattern that matches an error's code and message gives the advice. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/NOAUTH|WRONGPASS/, "check the user and password, in the URL or in TIGHTBOUND_REDIS_PASSWORD"],
  [/NOPERM|user executing the script|ACL failure/, "the ACL must allow ~tightbound:* +@all -@dangerous"],
  [/unknown command/, "the queue needs Redis 5 or later, with scripting, and not a Sentinel"],
  [/\bOOM\b/, "Redis is out of memory: free some, or raise maxmemory"],
  [/\bREADONLY\b/, "give the address of the primary"],
  [/DB index|SELECT is not allowed/, "check the database number at the end of the URL"],
  [/\bMOVED\b/, "the cluster has moved the queue to another node, so start again"],
  [UNTRUSTED, "name the file of a private certificate authority in NODE_EXTRA_CA_CERTS"],
  [/CERTIFICATE_REQUIRED/, NO_CLIENT_CERTIFICATE],
];
/** All that a client may see when only one side uses TLS, or when the server wants a certificate from it. */
const MISMATCH_OF_TLS = /ECONNRESET|EPIPE|Connection is closed|no answer in|WRONG_VERSION|PACKET_LENGTH/;

function codeAndMessage(error: unknown): string {
  const { code = "", message = "" } = error as NodeJS.ErrnoException;
  return `${code} ${message}`;
}

const isReply = (error: unknown): boolean => (error as Error).name === "ReplyError";

export function isPassingReply(error: unknown): boolean {
  return isReply(error) && PASSING_REPLY.test((error as Error).message);
}

export function isFromReplica(error: unknown): boolean {
  return /\bREADONLY\b/.test(codeAndMessage(error));
}

/** Whether asking again would bring the same error. Those of the network would not. */
export function isLasting(error: unknown): boolean {
  if (isReply(error)) return !isPassingReply(error);
  const { code = "", message } = error as NodeJS.ErrnoException;
  return UNTRUSTED.test(code) || BAD_CERTIFICATE.test(code) || OTHER_PROTOCOL.test(message);
}

/** The cause and what to do about it, without the password. */
export function describeFault(error: unknown, { password, tls }: Address, isFirstContact = false): string {
  const { message, code, library, reason } = error as NodeJS.ErrnoException & Record<string, string>;
  if (OTHER_PROTOCOL.test(message)) return NOT_REDIS;
  // OpenSSL's own message is a line of its source. Redis quotes the start of an unknown command's arguments.
  const text = library ? `TLS: ${reason}` : message || code || String(error);
  const cause = (password ? text.replaceAll(password, "…") : text)
    .replace(/(, with args beginning with| script: [0-9a-f]{40}).*/s, "")
    .replace(/[.:\s]+$/, "");
  const signature = codeAndMessage(error);
  let advice = ADVICE.find(([pattern]) => pattern.test(signature))?.[1];
  if (isFirstContact && MISMATCH_OF_TLS.test(signature))
    advice ??= tls
      ? `a server without TLS needs redis://; ${NO_CLIENT_CERTIFICATE}`
      : "a server with TLS needs rediss://";
  return advice ? `${cause}; ${advice}` : cause;
}
