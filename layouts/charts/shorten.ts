import { displayWidth, truncated } from '../cells/wrap.ts';

/** A label cut in its middle, since names that start alike tend to differ at their ends. */
export function shortened(label: string, width: number): string {
  if (displayWidth(label) <= width || width < 9) return truncated(label, width);
  let end = '';
  for (const character of (label.match(/\P{M}\p{M}*/gu) ?? []).reverse()) {
    if (displayWidth(character + end) > width / 3) break;
    end = character + end;
  }
  return truncated(label, width - displayWidth(end)) + end.trimStart();
}
