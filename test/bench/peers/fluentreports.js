// The detail report in fluentreports. It uses the built-in Helvetica, so it has no font to embed.
import { readFileSync } from 'node:fs';
import { Report } from 'fluentreports';

const [data, output, least] = process.argv.slice(2);
const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const hundredths = (text) => Math.round(100 * Number(text));
const amounts = new Intl.NumberFormat('en-US', { minimumFractionDigits: 2 });

const records = readFileSync(data, 'utf8')
  .split('\n')
  .slice(1, -1)
  .map((line) => {
    const [id, day, region, product, customer, qty, price, discount] = line.split(',');
    const net = Math.round((hundredths(price) * Number(qty) * (100 - hundredths(discount))) / 100);
    return { id, day, region, product, customer, qty, price, net };
  })
  .filter(({ id }) => Number(id) > Number(least))
  .sort((a, b) => order(a.region, b.region) || order(a.product, b.product) || order(a.day, b.day));

const [LEFT, RIGHT] = [1, 3];
const WIDTHS = [60, 70, 70, 50, 80, 40, 60, 90];
const ALIGNS = [LEFT, LEFT, LEFT, RIGHT, RIGHT, RIGHT, RIGHT, RIGHT];
const cells = (texts) => texts.map((text, i) => ({ data: text, width: WIDTHS[i], align: ALIGNS[i] }));
const total = (label) => (page, record) =>
  page.band(
    [
      { data: label(record), width: 430 },
      { data: amounts.format(page.totals.net / 100), width: 90, align: RIGHT },
    ],
    { fontBold: true },
  );

const report = new Report(output, { paper: 'A4', fontSize: 8, margins: 36 })
  .data(records)
  .pageHeader((page) => {
    page.print('Sales');
    page.band(cells(['Region', 'Product', 'Customer', 'Id', 'Day', 'Qty', 'Price', 'Net']), { fontBold: true });
  })
  .detail((page, { region, product, customer, id, day, qty, price, net }) =>
    page.band(cells([region, product, customer, id, day, qty, price, amounts.format(net / 100)])),
  )
  .sum('net')
  .finalSummary(total(() => 'Grand total'));
report
  .groupBy('region')
  .sum('net')
  .footer(total(({ region }) => `Sum for ${region}`))
  .groupBy('product')
  .sum('net')
  .footer(total(({ product }) => `Sum for ${product}`));
await report.render();
