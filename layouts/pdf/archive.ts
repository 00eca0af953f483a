// What PDF/A-2b asks for beyond what every PDF here has.
import { fault, grouped, type Path } from '../../core/index.ts';
import { type Painter } from '../looks/painter.ts';
import { type Paginated } from '../pages/draw.ts';
import { type PdfDocument, Syntax } from './document.ts';
import { type FontLoader } from './font-loader.ts';
import { MOST_BOOKMARKS } from './outline.ts';
import { countTags } from './tags/structure.ts';

const PROFILE = 'pdfkit/js/data/sRGB_IEC61966_2_1.icc';
const MOST_OBJECTS = 8_388_607;

/** Says that the file is PDF/A, and what its colours mean. pdfkit's own option cannot find its profile in a browser. */
export async function declareArchival(pdf: PdfDocument, loadFont: FontLoader): Promise<void> {
  const name = new Syntax('(sRGB IEC61966-2.1)');
  const DestOutputProfile = pdf.add({ N: 3 }, await loadFont.shipped(PROFILE));
  const intent = {
    Type: 'OutputIntent',
    S: 'GTS_PDFA1',
    Info: name,
    OutputConditionIdentifier: name,
    DestOutputProfile,
  };
  pdf.catalog.OutputIntents = [pdf.add(intent)];
  pdf.appendXML(
    '<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/">' +
      '<pdfaid:part>2</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance></rdf:Description>',
  );
}

/** Each tag is an object, and PDF/A limits those. They are counted only for a report that may be large enough. */
export function checkTagCount(pages: Paginated, painter: Painter, path: Path): void {
  const { rows, columns } = pages.layout.paper;
  const room = MOST_OBJECTS - MOST_BOOKMARKS - 4 * pages.count - 1000;
  if (pages.count * rows * (columns + 3) <= room) return;
  const count = countTags(pages, painter);
  if (count <= room) return;
  const message = `The report needs ${grouped(count)} tags, but a PDF/A may have only ${grouped(MOST_OBJECTS)} objects in all. Turn off pdf.tagged or pdf.pdfa, or select fewer records.`;
  throw fault('pdf-limit', message, { path });
}
