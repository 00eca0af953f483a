import { escaped, MAIN_NAMESPACE, XML_HEAD } from './xml.ts';

/** Each kind of row as its font, fill and border, by their places in the lists below. */
const LOOKS = {
  plain: [0, 0, 0],
  overHeading: [1, 2, 0],
  heading: [1, 2, 1],
  subtotal: [1, 3, 0],
  total: [1, 2, 2],
  note: [2, 0, 0],
} as const;

export type Look = keyof typeof LOOKS;

export interface Style {
  readonly look: Look;
  /** A number format. `@` keeps a cell text even when it is edited. */
  readonly code?: string;
  readonly right?: boolean;
  readonly wraps?: boolean;
}

const font = (more: string): string => `<font>${more}<sz val="11"/><name val="Calibri"/><family val="2"/></font>`;
const fill = (colour: string): string =>
  `<fill><patternFill patternType="solid"><fgColor rgb="FF${colour}"/></patternFill></fill>`;
const edge = (side: string, has: boolean): string =>
  has ? `<${side} style="thin"><color rgb="FF44546A"/></${side}>` : `<${side}/>`;
const border = (top: boolean, bottom: boolean): string =>
  `<border><left/><right/>${edge('top', top)}${edge('bottom', bottom)}<diagonal/></border>`;
const list = (tag: string, items: readonly string[]): string =>
  items.length ? `<${tag} count="${items.length}">${items.join('')}</${tag}>` : '';

const BUILT_IN = new Map(Object.entries({ General: 0, '0': 1, '0.00': 2, '#,##0': 3, '#,##0.00': 4, '@': 49 }));
const FIRST_CUSTOM = 164;

/** The distinct cell styles of a workbook. */
export class Styles {
  private readonly codes = new Map<string, number>();
  private readonly styles = new Map([['<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>', 0]]);

  private codeId(code: string): number {
    const id = BUILT_IN.get(code) ?? this.codes.get(code) ?? FIRST_CUSTOM + this.codes.size;
    if (id >= FIRST_CUSTOM) this.codes.set(code, id);
    return id;
  }

  /** The number that a cell names it by. */
  of({ look, code = 'General', right, wraps }: Style): number {
    const [fontId, fillId, borderId] = LOOKS[look];
    // The indent keeps a text off the number to its left.
    const side = right ? ' horizontal="right"' : code === '@' ? ' horizontal="left" indent="1"' : '';
    const alignment = `${side} vertical="${look === 'heading' ? 'bottom' : 'top'}"${wraps ? ' wrapText="1"' : ''}`;
    const applied = ['NumberFormat', 'Font', 'Fill', 'Border', 'Alignment'].map((part) => ` apply${part}="1"`).join('');
    const xml = `<xf numFmtId="${this.codeId(code)}" fontId="${fontId}" fillId="${fillId}" borderId="${borderId}" xfId="0"${applied}><alignment${alignment}/></xf>`;
    const id = this.styles.get(xml) ?? this.styles.size;
    this.styles.set(xml, id);
    return id;
  }

  xml(): string {
    const codes = Array.from(this.codes, ([code, id]) => `<numFmt numFmtId="${id}" formatCode="${escaped(code)}"/>`);
    // The format reserves the first two fills.
    const reserved = ['none', 'gray125'].map((type) => `<fill><patternFill patternType="${type}"/></fill>`);
    const styles = [...this.styles.keys()];
    return [
      `${XML_HEAD}<styleSheet ${MAIN_NAMESPACE}>`,
      list('numFmts', codes),
      list('fonts', ['', '<b/>', '<i/>'].map(font)),
      list('fills', [...reserved, fill('DCE4EE'), fill('F1F4F8')]),
      list('borders', [border(false, false), border(false, true), border(true, false)]),
      list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list('cellXfs', styles),
      list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
      '</styleSheet>',
    ].join('');
  }
}
