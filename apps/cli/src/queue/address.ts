// Where Redis is, and who asks. No message repeats the URL, which may hold a password.

import { isIP } from "node:net";
import { InputError } from "../errors.ts";

/** Options of the Redis client. */
export interface Address {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly username?: string;
  readonly password?: string;
  readonly tls?: { readonly servername?: string };
}

/** The name that TLS sends, and that the certificate must have. It may not be an IP address, nor end in a dot. */
function serverName(host: string): string | undefined {
  return isIP(host) ? undefined : host.replace(/\.$/, "");
}

export function readUrl(text: string): Address {
  try {
    const url = new URL(text);
    const host = url.hostname.replace(/^\[(.*)\]$/, "$1");
    const isPlain =
      /^rediss?:$/.test(url.protocol) && /^(\/\d*)?$/.test(url.pathname + url.search + url.hash);
    if (isPlain && host !== "")
      return {
        host,
        port: Number(url.port || 6379),
        db: Number(url.pathname.slice(1)),
        username: decodeURIComponent(url.username) || undefined,
        password: decodeURIComponent(url.password) || process.env.TIGHTBOUND_REDIS_PASSWORD || undefined,
        tls: url.protocol === "rediss:" ? { servername: serverName(host) } : undefined,
      };
  } catch {
    // The parser's error would quote the text.
  }
  throw new InputError(
    "--queue: expected redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss://… for TLS; " +
      "in a password, write / ? # % as %2F %3F %23 %25",
  );
}

/** The node that a cluster's MOVED reply names. With TLS it must have a certificate for the name in the URL. */
export function redirection(from: Address, reply: string): Address | undefined {
  const [, host, port] = /^MOVED \d+ (\S*):(\d+)$/.exec(reply) ?? [];
  return port === undefined ? undefined : { ...from, host: host || from.host, port: Number(port) };
}
