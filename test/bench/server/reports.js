// The report that the servers' cases ask for, and what it must hold.
import { checkAgreement } from '../compare.js';
import { printedFigures } from '../printed-figures.js';
import { salesColumns } from '../sales.js';
import { CALCULATION, DETAIL, notebookText } from '../work.js';

export const SMALL_ROWS = 2000;

/** The sorted detail of the records up to the input LAST. */
export function detailNotebook(path) {
  const notebook = JSON.parse(
    notebookText(path, { worksheet: DETAIL, selection: 'ID <= LAST', calculation: CALCULATION }),
  );
  notebook.transactions[0].worksheet.push({ field: 'LAST', define: 'N7', input: true });
  return JSON.stringify(notebook);
}

/** From 100 to 299 records, so that a reply which belongs to a neighbour is wrong. */
export const lastOf = (n) => 100 + (n % 200);

/** Gives a check of every record and total of a report, down to the grand total, against the generator's columns. */
export function reportCheck(rows) {
  const { REGION, PRODUCT, DAY, PRICE, QTY, DISCOUNT } = salesColumns(rows);
  const money = (cents) => (cents / 100).toFixed(2);
  return (text, last) => {
    const order = Array.from({ length: last }, (_, row) => row).sort(
      (a, b) => REGION[a] - REGION[b] || PRODUCT[a] - PRODUCT[b] || DAY[a] - DAY[b] || a - b,
    );
    const [figures, sums] = [[], [0, 0, 0]];
    for (const [at, row] of order.entries()) {
      const [net, next] = [Math.floor((PRICE[row] * QTY[row] * (100 - DISCOUNT[row]) + 50) / 100), order[at + 1]];
      figures.push(`${row + 1} ${money(net)}`);
      for (const level of sums.keys()) sums[level] += net;
      const ended = next === undefined ? 3 : REGION[next] !== REGION[row] ? 2 : Number(PRODUCT[next] !== PRODUCT[row]);
      figures.push(...sums.slice(0, ended).map(money));
      sums.fill(0, 0, ended);
    }
    checkAgreement(printedFigures(text), figures);
  };
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

export function target(value, atMost) {
  return `<= ${atMost} ${value <= atMost ? 'met' : 'MISSED'}`;
}
