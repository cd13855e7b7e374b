// The part of saxen that we use. The package has no types of its own.

declare module "saxen" {
  export function decode(text: string): string;
  export class Parser {
    on(event: "openTag", listener: (name: string, attributes: () => Record<string, string>) => void): this;
    on(event: "closeTag" | "text" | "cdata", listener: (text: string) => void): this;
    on(event: "error" | "warn", listener: (error: Error) => void): this;
    parse(xml: string): void;
    stop(): void;
  }
}
