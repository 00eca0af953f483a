/** A shape of a vector picture, in points from the picture's top left. Colours are `#rrggbb`. */
export type Mark =
  | {
      readonly mark: 'rect';
      readonly x: number;
      readonly y: number;
      readonly width: number;
      readonly height: number;
      readonly fill: string;
    }
  | {
      readonly mark: 'line';
      readonly points: readonly (readonly [x: number, y: number])[];
      readonly stroke: string;
      readonly thickness: number;
    }
  | { readonly mark: 'dot'; readonly x: number; readonly y: number; readonly radius: number; readonly fill: string }
  | {
      readonly mark: 'text';
      /** Of its anchor, on its baseline. */
      readonly x: number;
      readonly y: number;
      readonly text: string;
      readonly anchor: 'start' | 'middle' | 'end';
      readonly size: number;
      readonly fill: string;
      readonly bold?: boolean;
      /** Degrees clockwise round its anchor. */
      readonly rotate?: number;
    };

/** What fills some rows of the grid on paper and on screen. An image keeps its proportions inside them. */
export type Picture = { readonly rows: number; readonly description: string } & (
  | {
      readonly kind: 'image';
      readonly type: 'image/png' | 'image/jpeg';
      readonly bytes: Uint8Array;
      readonly width: number;
      readonly height: number;
    }
  | { readonly kind: 'vector'; readonly marks: (width: number, height: number, fontSize: number) => readonly Mark[] }
);
