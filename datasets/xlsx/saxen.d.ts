// The part of saxen that we use; it ships no types.
declare module 'saxen' {
  export class Parser {
    on(event: 'openTag', listener: (name: string, attributes: () => Record<string, string>) => void): this;
    on(event: 'closeTag' | 'text' | 'cdata', listener: (nameOrText: string) => void): this;
    on(event: 'error' | 'warn', listener: (problem: Error) => void): this;
    write(xml: string): this;
    end(): void;
  }
}
