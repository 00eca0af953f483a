import { type Look } from '../looks/look.ts';
import { type Weight } from '../pages/page.ts';
import { type Paper } from '../pages/paper.ts';
import { SIGN_INSET } from '../looks/texts.ts';
import { POINTS_A_REM, rem } from './classes.ts';
import { rounded } from './markup.ts';

const PIXELS_A_POINT = 96 / 72;
/** In pixels: the least and the most that the page's type is scaled to, to fill the window. */
const [LEAST_TYPE, MOST_TYPE] = [8, 14];
/** A narrower window gets the lines and tables without their sheet. */
const PHONE = 700;
/** From this many pages, a browser lays out only those in view. */
const MANY_PAGES = 200;

export function fontFace(weight: Weight, url: string): string {
  const style = `font-weight:${weight.startsWith('bold') ? 600 : 400};font-style:${/italic/i.test(weight) ? 'italic' : 'normal'}`;
  return `@font-face{font-family:Report;${style};src:url(${url})}`;
}

/** Each row lies at its own height, and each of its texts has margins that place it and then go back to the left edge. */
function onSheets({ width, height, rowHeight }: Paper): string {
  return `@media print,(min-width:${PHONE}.1px){
.page{position:relative;width:${rem(width)};height:${rem(height)};overflow:hidden;line-height:${rem(rowHeight)}}
.page>svg,.row{position:absolute}
.row{display:block;left:0;width:100%;height:${rem(rowHeight)};white-space:pre;tab-size:0}
.row>*{display:inline-block;vertical-align:top;width:var(--w);margin:0 calc(0rem - var(--x) - var(--w)) 0 var(--x);padding:0}
.row>:empty{display:inline-block;--x:0rem;--w:0rem}
.row>.sign{padding-right:${SIGN_INSET}em}
.row>.tight{text-align:left}
.tight>span{display:inline-block;transform-origin:0 65%}
}`;
}

/** A table that has more to its right fades there. */
function onPhones({ texts, rules, shades, bars }: Look): string {
  const fill = (name: keyof Look['shades']): string => shades[name].fill ?? bars?.fill ?? 'none';
  return `@media screen and (max-width:${PHONE}px){
:root{--type:15px}
header{width:auto;padding:12px}
.page{padding:14px 12px;margin-bottom:10px;line-height:1.4}
.page>.paint{display:none}
.page>svg{display:block;max-width:100%;height:auto!important;margin:8px 0}
.line{display:flex;flex-wrap:wrap;align-items:baseline;column-gap:1em;overflow-wrap:anywhere}
.line>:last-child{flex:1 1 8em}
.line.gap{margin-top:.7em}
.line.joined,.line.joined>*{display:inline}
.line.joined::before{content:"";display:block}
.line.joined.gap::before{height:.7em}
.line.joined.runs-on::before{content:" ";display:inline}
.tight>span{scale:none!important}
.table{--type:14px;overflow-x:auto;margin:8px 0}
@supports (animation-timeline:scroll()){.table{animation:more steps(1) both;animation-timeline:scroll(self x);animation-range:0 98%}}
@keyframes more{0%{mask:linear-gradient(to left,#0000,#000 32px)}}
table{min-width:100%;border-collapse:collapse;font-size:var(--type)}
td,th{padding:2px 5px;white-space:pre}
tbody>:nth-child(even){background:${shades.stripe.fill ?? bars?.fill ?? '#f8f7f5'}}
thead{background:${fill('heading-shade')};border-bottom:1px solid ${texts.heading.colour}}
tbody>.total{background:${fill('subtotal-shade')}}
:not(.total)+.total{border-top:1px solid ${rules.rule.colour}}
}`;
}

/** All the page's style but its fonts and the classes of its texts. */
export function styleSheet(paper: Paper, look: Look, pages: number): string {
  const { width, height, fontSize } = paper;
  const root = (type: number): string => `${rounded((type / fontSize) * POINTS_A_REM)}px`;
  const fitting = `${rounded((96 * POINTS_A_REM) / width, 3)}vw`;
  const most = root(Math.min(MOST_TYPE, 1.25 * PIXELS_A_POINT * fontSize));
  const fallback = look.family === 'mono' ? 'ui-monospace,monospace' : 'system-ui,sans-serif';
  const lazily = `.page{content-visibility:auto;contain-intrinsic-size:auto ${rem(width)} auto ${rem(height)}}`;
  return `:root{--type:${rem(fontSize)};font-size:clamp(${root(LEAST_TYPE)},${fitting},${most});color-scheme:only light;-webkit-text-size-adjust:100%;text-size-adjust:100%}
*{box-sizing:border-box}
body{margin:0;background:#e4e8ee;color:#1c2129;font:15px/1.4 Report,${fallback};text-rendering:geometricPrecision}
header{width:${rem(width)};margin:auto;padding:14px 0 12px}
h1{display:inline;margin-right:.6em;font-size:18px;font-weight:600;overflow-wrap:anywhere;unicode-bidi:isolate}
summary{width:fit-content;padding:2px 0;cursor:pointer}
nav ol{margin:0;padding-left:1.2em;list-style:none}
nav details>ol{max-width:40em;max-height:60vh;margin-top:6px;padding:8px 12px;overflow:auto;background:#fff}
nav a{display:flex;justify-content:space-between;gap:1em;padding:2px 0;color:#1556b8;text-decoration:none}
nav a:hover{text-decoration:underline}
.page{margin:0 auto 16px;background:#fff;box-shadow:0 1px 4px #0003;font-size:var(--type);font-kerning:none;print-color-adjust:exact;-webkit-print-color-adjust:exact}
.page>svg{overflow:visible}
.paint{left:0;top:0;width:100%;height:100%}
.row{margin:0;font:inherit;scroll-margin-top:48px}
.row>*{unicode-bidi:plaintext}
th{font-weight:400}
${onSheets(paper)}
${onPhones(look)}
${pages < MANY_PAGES ? '' : `@media screen{${lazily}}`}
@page{size:${rounded(width)}pt ${rounded(height)}pt;margin:0}
@media print{
:root{font-size:${POINTS_A_REM}pt}
body{background:none}
header{display:none}
.page{height:${rem(height - 1)};margin:0;box-shadow:none}
.page+.page{break-before:page}
}`;
}
