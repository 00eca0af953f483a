// The package's entry also loads converters for formats that are not needed here. Its parts have no types of their own.
declare module 'fonteditor-core/lib/ttf/ttfreader' {
  import { type TTF } from 'fonteditor-core';
  type Reader = new (options: { subset: number[]; compound2simple: boolean }) => {
    read(file: ArrayBuffer): TTF.TTFObject;
  };
  const exported: Reader | { default: Reader };
  export default exported;
}

declare module 'fonteditor-core/lib/ttf/ttfwriter' {
  import { type TTF } from 'fonteditor-core';
  type Writer = new () => { write(font: TTF.TTFObject): ArrayBuffer };
  const exported: Writer | { default: Writer };
  export default exported;
}
