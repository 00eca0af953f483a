// A short PDF from a running server, against a running browser that prints Fanfold's HTML of the same report.
import { basename, join } from 'node:path';
import { launchBrowser } from '../../browser/chromium.js';
import { ROUNDS } from '../compare.js';
import { needPoppler, readBack } from '../pdf-figures.js';
import { salesFile } from '../sales.js';
import { post, startProcess } from '../server/processes.js';
import { CALCULATION, DETAIL, LEAST, leastAt, notebookText } from '../work.js';

const [PAGES, RECORDS] = [5, 215];
const TURNS = { warming: 4 * ROUNDS, rounds: 4 * ROUNDS + 1 };
/** With a total for each product, most lines of so short a report would be totals. */
const REPORT = {
  worksheet: [...DETAIL.map((row) => (row.sort === 'C2' ? { ...row, sort: 'S2' } : row)), LEAST],
  selection: `ID > LEAST AND ID <= LEAST + ${RECORDS}`,
  calculation: CALCULATION,
};

function figuresOf(bytes) {
  const { figures, pages } = readBack(bytes);
  if (pages !== PAGES) throw new Error(`A PDF has ${pages} pages, and not ${PAGES}.`);
  return figures;
}

async function startServer(folder) {
  const notebook = notebookText(basename(salesFile(folder, 2000)), REPORT);
  const { url, stop } = await startProcess('serve', '--home', join(folder, 'pdf-home'), '--data', folder);
  const render = async (format, turn) => {
    const reply = await post(`${url}/api/v1/render?strict&format=${format}&input.LEAST=${leastAt(turn)}`, notebook);
    if (reply.status !== 200) throw new Error(`The server answered ${reply.status}: ${reply.bytes}`);
    return reply;
  };
  return { render, stop };
}

/** Each turn's HTML, from a server of its own, so that the timed one has seen none of the inputs. */
async function htmlOfTurns(folder) {
  const [server, pages] = [await startServer(folder), []];
  try {
    while (pages.length < TURNS.warming + TURNS.rounds)
      pages.push((await server.render('html', pages.length)).bytes.toString());
  } finally {
    await server.stop();
  }
  return pages;
}

async function fanfold(folder) {
  const server = await startServer(folder);
  let reply;
  return {
    run: async (turn) => ({ wall: (reply = await server.render('pdf', turn)).ms, cpu: NaN }),
    figures: () => figuresOf(reply.bytes),
    finish: async () => void (await server.stop()),
  };
}

/** One page stays open. Its time runs from being given the HTML until the PDF's last byte. */
async function chromium(htmls) {
  const browser = await launchBrowser();
  const page = await browser.newPage();
  let bytes;
  return {
    async run(turn) {
      const start = performance.now();
      await page.setContent(htmls[turn]);
      bytes = await page.pdf({ preferCSSPageSize: true, printBackground: true });
      return { wall: performance.now() - start, cpu: NaN };
    },
    figures: () => figuresOf(bytes),
    finish: () => browser.close(),
  };
}

export default {
  name: 'warm server: five-page PDF',
  peer: 'Chromium',
  atMost: 1 / 10,
  turns: TURNS,
  async prepare(folder) {
    needPoppler();
    const theirs = await chromium(await htmlOfTurns(folder));
    return [await fanfold(folder), theirs];
  },
};
