export const CHART_HELP = {
  title: 'Chart',
  text: "A chart draws one of the figures of a summary or a table, after the report's last total. It needs a control field with a function, such as a sum. A second control field, or a table's across field, gives the colours. Point at the chart, or go into it with Tab and use the arrow keys, to read its values. Plain text shows bars of characters in its place.",
  examples: [
    ['Bars', 'Compare groups, side by side'],
    ['Stacked', 'A whole and its parts, for sums and counts'],
    ['Lines', 'A course over time'],
    ['Largest only 10', 'The ten largest bars, in order of size'],
  ],
} as const;
