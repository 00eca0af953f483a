// The part of @sealsystems/ipp that we use; it ships no types.
declare module '@sealsystems/ipp' {
  type Attributes = Partial<Record<string, unknown>>;

  export interface Message {
    readonly version?: string;
    readonly operation?: string;
    readonly statusCode?: string;
    readonly id?: number;
    readonly 'operation-attributes-tag'?: Attributes;
    readonly 'job-attributes-tag'?: Attributes;
    readonly 'printer-attributes-tag'?: Attributes;
    readonly 'unsupported-attributes-tag'?: Attributes;
  }

  const ipp: { serialize(message: Message): Buffer; parse(bytes: Buffer): Message };
  export default ipp;
}
